#include "cli/input.h"

#include "cli/advice.h"
#include "cli/messages.h"
#include "cli/options.h"
#include "cli/progress.h"
#include "cli/zones.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *name;
static int input;
static ss_reader *reader;
static ss_trace *trace;
static uint64_t samples;
static double most_held;

int cli_open_file(const char *path)
{
    int fd = strcmp(path, "-") == 0 ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        cli_fail(CLI_FAILURE, "%s: cannot open: %s", path, strerror(errno));
    return fd;
}

static void close_input(void)
{
    ss_trace_free(trace);
    ss_reader_free(reader);
    if (input != STDIN_FILENO)
        close(input);
}

static double sample_limit(void)
{
    const char *given = cli_get(&cli.reader, "max-samples");
    const ss_param *param = ss_reader_method()->params;
    while (strcmp(param->name, "max-samples") != 0)
        param++;
    return cli_to_number("--max-samples", given ? given : param->fallback);
}

ss_reader *cli_open_next_input(const char *path)
{
    if (!path && isatty(STDIN_FILENO))
        cli_fail(CLI_USAGE, "no input; name a file, pipe one in, or give - to type it; see --help");
    if (reader)
        close_input();
    else
        atexit(close_input);
    input = cli_open_file(path ? path : "-");
    name = input == STDIN_FILENO ? "stdin" : path;
    samples = 0;
    /* The columns that tell the rows of a report apart. */
    cli_set(&cli.reader, "keys", 0, "metric,method,buffer,statistic");
    cli_settings settings = cli_with_local_zone(cli.reader);
    cli_check(ss_reader_new(&reader, input, name, settings.item, &cli_error));
    cli_reading = reader;
    most_held = sample_limit();
    return reader;
}

static void open_reader(void)
{
    const char *path = cli_operand();
    cli_end_operands();
    cli_open_next_input(path);
}

ss_reader *cli_open_input(void)
{
    cli_refuse("time-unit", "is only for timed events");
    open_reader();
    return reader;
}

const char *cli_input_name(void)
{
    return name;
}

/* Columns with these names need no option, in whatever order they come. */
static void take_time_and_size(void)
{
    size_t time, size;
    if (ss_reader_has_packets(reader) ||
        ss_reader_find_column(reader, "time", &time, NULL) != SS_OK)
        return;
    bool is_named = ss_reader_find_column(reader, "size", &size, NULL) == SS_OK;
    if (!cli_get(&cli.trace, "weight") &&
        (is_named || (time == 1 && ss_reader_columns(reader) == 2)))
        cli_set(&cli.trace, "weight", 0, is_named ? "size" : "1");
    if (!cli_get(&cli.reader, "column"))
        ss_reader_select(reader, time);
}

ss_trace *cli_open_trace(bool sized)
{
    bool weighted = cli_get(&cli.trace, "weight");
    const char *format = cli_get(&cli.reader, "from");
    cli_set(&cli.reader, "columns", sized || weighted ? 2 : 1, NULL);
    open_reader();
    if (sized)
        take_time_and_size();
    if (sized && !cli_get(&cli.trace, "weight")) {
        if (ss_reader_columns(reader) > 2 && !(format && strcmp(format, "ns3") == 0))
            cli_fail(CLI_FAILURE,
                     "%s: there are %zu columns; choose that of the sizes with --weight", name,
                     ss_reader_columns(reader));
        cli_set(&cli.trace, "weight", 0, "2");
    }
    cli_check(ss_trace_new(&trace, reader, cli.trace.item, &cli_error));
    return trace;
}

ss_trace *cli_open_packets_or_series(ss_reader **series)
{
    const char *column = cli_get(&cli.reader, "column");
    if (cli_get(&cli.trace, "weight"))
        return cli_open_trace(true);
    open_reader();
    *series = reader;
    if (!ss_reader_has_packets(reader) || column)
        return NULL;
    cli_set(&cli.trace, "weight", 0, "size");
    cli_check(ss_trace_new(&trace, reader, cli.trace.item, &cli_error));
    return trace;
}

ss_trace *cli_open_packet_list(const char *mark)
{
    cli_set(&cli.reader, "columns", 2, NULL);
    open_reader();
    bool has_names = ss_reader_columns(reader) > 0 && *ss_reader_column_name(reader, 0);
    take_time_and_size();
    if (!cli_get(&cli.trace, "weight"))
        cli_set(&cli.trace, "weight", 0, has_names && ss_reader_columns(reader) > 2 ? "size" : "2");
    if (!cli_get(&cli.reader, "column") && !ss_reader_has_packets(reader) && !has_names)
        ss_reader_select(reader, 0);
    if (mark && !cli_get(&cli.trace, "marks"))
        cli_set(&cli.trace, "marks", 0, !has_names && ss_reader_columns(reader) == 3 ? "3" : mark);
    cli_check(ss_trace_new(&trace, reader, cli.trace.item, &cli_error));
    return trace;
}

size_t cli_read_packets(const ss_packet **packets)
{
    enum { PACKETS = 1 << 10 };
    static ss_packet block[PACKETS];
    size_t n = cli_room(PACKETS);
    if (n > 0)
        cli_check(ss_trace_read_packets(trace, block, n, &n, &cli_error));
    cli_advance(n);
    *packets = block;
    return n;
}

size_t cli_room(size_t wanted)
{
    return cli.count > 0 && cli.count - samples < wanted ? (size_t)(cli.count - samples) : wanted;
}

void cli_advance(size_t n)
{
    samples += n;
    cli_progress_set(samples);
    if (cli_room(1) == 0)
        ss_reader_conclude(reader);
    cli_pass_reader_warnings(reader, &cli.reader);
}

size_t cli_read(double **x)
{
    static _Alignas(64) double block[CLI_BLOCK];
    size_t n = cli_room(CLI_BLOCK);
    if (n > 0)
        cli_check(ss_reader_read(reader, block, n, &n, &cli_error));
    cli_advance(n);
    *x = block;
    return n;
}

bool cli_next_row(void)
{
    bool found = false;
    if (cli_room(1))
        cli_check(ss_reader_next_row(reader, &found, &cli_error));
    cli_advance(found);
    return found;
}

void cli_warn_if_times(const double *x, size_t n)
{
    enum { EVIDENCE = 100 };
    static size_t seen, rises, falls;
    static double last;
    for (size_t i = 0; i < n && seen < EVIDENCE; i++) {
        rises += seen > 0 && x[i] > last;
        falls += seen > 0 && x[i] < last;
        last = x[i];
        if (++seen == EVIDENCE && falls == 0 && rises >= EVIDENCE / 4)
            cli_warn(
                "%s never falls; if these are times, pass them through ssbin --width or --gaps",
                name);
    }
}

void cli_check_held(size_t n)
{
    if ((double)n > most_held)
        cli_fail(CLI_FAILURE, "%s: the input is longer than --max-samples, %.0f; %s", name,
                 most_held, cli.program->memory_advice);
}

double *cli_read_all(size_t *n)
{
    double *x;
    ss_status status = ss_reader_read_all(reader, cli.count, &x, n, &cli_error);
    cli_check_at(status == SS_NO_MEMORY ? name : NULL, status);
    cli_advance(*n);
    return x;
}

void cli_check_data(ss_status status)
{
    cli_check_at(name, status);
}
