#include "cli/cli.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

/* The C library takes a name that it does not know for UTC, without a word. */
static bool is_installed(const char *zone)
{
    const char *folder = getenv("TZDIR");
    char path[4096], mark[4];
    snprintf(path, sizeof path, "%s/%s", folder && *folder ? folder : "/usr/share/zoneinfo", zone);
    FILE *file = fopen(path, "rb");
    bool found =
        file && fread(mark, sizeof mark, 1, file) == 1 && !memcmp(mark, "TZif", sizeof mark);
    if (file)
        fclose(file);
    return found;
}

/* Returns a reader's settings. If they name a zone that the system has, such as Europe/Berlin, that
 * becomes the zone of the process, and the result calls it local.
 * Under some names, such as GMT+1, the sign is the opposite of an offset's. */
static cli_settings with_local_zone(cli_settings settings)
{
    const char *zone = cli_get(&settings, "time-zone");
    if (!zone || strcmp(zone, "UTC") == 0 || strncmp(zone, "GMT", 3) == 0 || !is_installed(zone))
        return settings;
    if (setenv("TZ", zone, 1) != 0)
        cli_fail(CLI_FAILURE, "not enough memory to set the time zone");
    cli_set(&settings, "time-zone", 0, "local");
    return settings;
}

static const char *name;
static int input;
static ss_reader *reader;
static ss_trace *events;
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
    ss_trace_free(events);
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
    cli_settings settings = with_local_zone(cli.reader);
    cli_check(ss_reader_new(&reader, input, name, settings.item, &cli_error));
    cli_reading = reader;
    most_held = sample_limit();
    return reader;
}

ss_reader *cli_open_table(size_t columns)
{
    const char *path = cli_operand();
    cli_end_operands();
    if (columns > 0)
        cli_set(&cli.reader, "columns", (double)columns, NULL);
    return cli_open_next_input(path);
}

ss_reader *cli_open_input(void)
{
    cli_refuse("time-unit", "is only for timed events");
    return cli_open_table(0);
}

const char *cli_input_name(void)
{
    return name;
}

static bool has_column(const char *heading, size_t *column)
{
    return ss_reader_find_column(reader, heading, column, NULL) == SS_OK;
}

/* Columns named time and size need no option, in whatever order they come, and neither does the
 * other of two. Where there may be marks, unnamed columns are in the order that sstwin writes. */
static void choose_sizes(cli_event_columns wanted)
{
    size_t columns = ss_reader_columns(reader), time = 0, size;
    bool is_named = *ss_reader_column_name(reader, 0);
    bool has_time = has_column("time", &time) || (wanted == CLI_MARKS && !is_named);
    if (has_time && !cli_get(&cli.reader, "column"))
        ss_reader_select(reader, time);
    if (cli_get(&cli.events, "weight"))
        return;
    if (has_column("size", &size))
        cli_set(&cli.events, "weight", 0, "size");
    else if (columns <= 2 || (wanted == CLI_MARKS && !is_named))
        cli_set(&cli.events, "weight", 0, time == 1 ? "1" : "2");
    else
        cli_fail(CLI_FAILURE, "%s: there are %zu columns; choose that of the sizes with --weight",
                 name, columns);
}

ss_trace *cli_open_events(cli_event_columns wanted)
{
    if (wanted != CLI_TIMES && !ss_reader_has_packets(reader))
        choose_sizes(wanted);
    else if (wanted != CLI_TIMES && !cli_get(&cli.events, "weight"))
        cli_set(&cli.events, "weight", 0, "size");
    cli_check(ss_trace_new(&events, reader, cli.events.item, &cli_error));
    return events;
}

size_t cli_read_packets(const ss_packet **packets)
{
    enum { PACKETS = 1 << 10 };
    static ss_packet block[PACKETS];
    size_t n = cli_room(PACKETS);
    if (n > 0)
        cli_check(ss_trace_read_packets(events, block, n, &n, &cli_error));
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
