#include "cli/cli.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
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

static const char *name, *zone_in_use;
static int input;
static ss_reader *reader;
static ss_trace *events;
static uint64_t samples;
static double most_held;

static ss_axis axis;
static bool has_axis, is_binned;
static double total, duration; /* of what has been read, if a person is to be told */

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

struct tm cli_calendar(double seconds)
{
    struct tm date = {0};
    const char *zone = zone_in_use;
    int hours = 0, minutes = 0;
    if (zone && strchr("+-", *zone)) {
        char *end;
        hours = abs((int)strtol(zone, &end, 10));
        minutes = *end == ':' ? (int)strtol(end + 1, NULL, 10) : 0;
        seconds += (*zone == '-' ? -60 : 60) *
                   (hours >= 100 ? hours / 100 * 60 + hours % 100 : 60 * hours + minutes);
    }
    time_t time = (time_t)floor(seconds);
    (zone && strcmp(zone, "local") == 0 ? localtime_r : gmtime_r)(&time, &date);
    return date;
}

void cli_check_calendar(void)
{
    const char *missing = cli_get(&cli.reader, "missing");
    if (missing && strcmp(missing, "skip") == 0)
        cli_fail(CLI_FAILURE, "--missing skip closes up the calendar that growth is measured on; "
                              "give --missing previous");
}

static double length_of_input(void)
{
    return events && !is_binned ? duration : (double)samples * axis.slot;
}

double cli_input_end(void)
{
    return axis.start + length_of_input();
}

static const char *column_name(void)
{
    size_t column;
    const char *chosen = cli_get(&cli.events, "weight");
    bool is_known =
        ss_reader_find_column(reader, chosen, &column, NULL) == SS_OK && (chosen || !events);
    return is_known ? ss_reader_column_name(reader, column) : "";
}

static const char *describe_input(void)
{
    static char line[512];
    char what[200] = "", heading[64];
    double n = (double)samples, length = length_of_input();
    if (!has_axis)
        return NULL;
    cli_copy_printable(heading, sizeof heading, column_name());
    if (events && !is_binned)
        snprintf(what, sizeof what, "%s of %.0f events", cli_time_words(length).text, n);
    else if (isnan(length))
        snprintf(what, sizeof what, *heading ? "%.0f samples of '%s'" : "%.0f samples", n, heading);
    else
        snprintf(what, sizeof what, *heading ? "%s of '%s' in %s of %s" : "%s%s in %s of %s",
                 cli_time_words(length).text, heading, is_binned ? "bins" : "slots",
                 cli_time_words(axis.slot).text);
    if (cli_service_column) {
        snprintf(line, sizeof line, "%.200s: %s; mean service %s", name, what,
                 cli_time_words(total / n).text);
        return line;
    }
    ss_axis of_mean = axis;
    of_mean.slot = length / n;
    snprintf(line, sizeof line, "%.200s: %s; mean %s", name, what,
             cli_rate_words(total / n, &of_mean).text);
    return line;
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
    events = NULL;
    has_axis = is_binned = false;
    if (!cli_given("window"))
        cli_head_report(describe_input);
    /* The columns that tell the rows of a report apart. */
    cli_set(&cli.reader, "keys", 0, "metric,method,buffer,statistic");
    cli_settings settings = with_local_zone(cli.reader);
    zone_in_use = cli_get(&settings, "time-zone");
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
    return cli_open_table(cli_given("weight") ? 2 : 0);
}

const char *cli_input_name(void)
{
    return name;
}

/* Where there may be marks, unnamed columns are in the order that sstwin writes. Events that have
 * nothing but a time count 1 each. */
static void choose_sizes(cli_event_columns wanted)
{
    static char number[SS_NUMBER_SIZE];
    size_t columns = ss_reader_columns(reader), size = 1;
    bool is_in_order = !*ss_reader_column_name(reader, 0) && (columns == 2 || wanted == CLI_MARKS);
    if (is_in_order && !cli_given("column") && !ss_reader_has_packets(reader))
        ss_reader_select(reader, 0);
    if (cli_get(&cli.events, "weight"))
        return;
    if (is_in_order || ss_reader_find_sizes(reader, &size) ||
        (columns == 2 && !ss_reader_has_events(reader))) {
        snprintf(number, sizeof number, "%zu", is_in_order ? 2 : size + 1);
        cli_set(&cli.events, "weight", 0, number);
    } else if (wanted != CLI_ANY_SIZES && (columns > 1 || !ss_reader_has_events(reader))) {
        cli_fail(CLI_FAILURE, "%s: there are %zu columns; choose that of the sizes with --weight%s",
                 name, columns,
                 wanted == CLI_SIZES ? ", or of service times with --service-column" : "");
    }
}

ss_trace *cli_open_events(cli_event_columns wanted)
{
    bool is_chosen =
        cli_given("column") || cli_given("weight") || cli_given("gaps") || cli_service_column;
    if (wanted <= CLI_ANY_SIZES && !is_chosen && ss_reader_columns(reader) > 1 &&
        !ss_reader_has_events(reader))
        cli_fail(CLI_FAILURE,
                 "%s: this table is no plain list of events; give the columns of their times and "
                 "sizes with -c and --weight, or coarsen a series with ssbin --sum",
                 name);
    if (wanted != CLI_TIMES)
        choose_sizes(wanted);
    cli_check(ss_trace_new(&events, reader, cli.events.item, &cli_error));
    return events;
}

const char *cli_service_column, *cli_service_unit;

bool cli_has_sizes_beside(const char *column)
{
    size_t sizes, other;
    return ss_reader_find_sizes(reader, &sizes) &&
           ss_reader_find_column(reader, column, &other, NULL) == SS_OK && sizes != other;
}

const char *cli_find_service(void)
{
    static char number[SS_NUMBER_SIZE];
    size_t column;
    if (cli_service_column || cli_given("weight") || !ss_reader_find_service(reader, &column))
        return cli_service_column;
    snprintf(number, sizeof number, "%zu", column + 1);
    return number;
}

void cli_read_service(void)
{
    double unit;
    cli_check(
        ss_trace_set_service(events, cli_service_column, cli_service_unit, &unit, &cli_error));
    if (unit > 0)
        cli_inform("%s: column %s is taken for service times, in units of %s; see --service-unit",
                   name, cli_service_column, cli_time_words(unit).text);
}

double cli_spread_events(void)
{
    double tick;
    cli_check(ss_trace_spread(events, &tick, &cli_error));
    if (tick > 0)
        cli_inform("%s: the times are kept only to %s, so the events are spread within that", name,
                   cli_time_words(tick).text);
    return tick;
}

bool cli_has_events(void)
{
    return cli_given("weight") || cli_given("width") || cli_given("gaps") ||
           cli_given("duration") || cli_given("end") ||
           (ss_reader_has_events(reader) && !cli_given("column"));
}

const ss_axis *cli_bin_events(cli_event_columns wanted)
{
    cli_refuse("slot", "is for a series; events take --width");
    cli_check(ss_trace_axis(cli_open_events(wanted), &axis, &cli_error));
    is_binned = has_axis = true;
    return &axis;
}

static void settle_axis(void)
{
    if (cli.program->groups & CLI_BINS && cli_has_events()) {
        cli_set(&cli.events, "drop-last", 1, NULL);
        cli_bin_events(CLI_ANY_SIZES);
        if (!cli_given("width") && !cli_reports_to_person())
            cli_inform("%s: the %s are in bins of %s; --width gives others", name,
                       ss_axis_counts_events(&axis) ? "counts of events" : "sizes of the events",
                       cli_time_words(axis.slot).text);
    } else if (events) {
        cli_check(ss_trace_weight_unit(events, &axis, &cli_error));
    } else {
        cli_refuse("time-unit duration-unit reorder", "is only for timed events");
        cli_check(ss_reader_axis(reader, &axis, &cli_error));
        if (isnan(axis.slot)) /* a flaw may be the cause, and then says more */
            cli_pass_reader_warnings(reader, &cli.reader);
    }
}

const ss_axis *cli_axis(void)
{
    if (!has_axis)
        settle_axis();
    has_axis = true;
    return &axis;
}

void cli_pass_axis(void)
{
    if (!isnan(cli_axis()->slot))
        cli_set(&cli.settings, "slot", axis.slot, NULL);
    if (*axis.unit)
        cli_set(&cli.settings, "sample-unit", 0, axis.unit);
}

static void add_up(double *sum, const double *x, size_t n)
{
    for (size_t i = 0, end = cli_reports_to_person() ? n : 0; i < end; i++)
        *sum += x[i];
}

void cli_count_events(const double *gap, const double *size, size_t n)
{
    add_up(&duration, gap, n);
    add_up(&total, size, n);
    cli_advance(n);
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

static size_t read_some(double *x, size_t n)
{
    if (n > 0 && is_binned)
        cli_check(ss_trace_read_bins(events, x, n, &n, &cli_error));
    else if (n > 0)
        cli_check(ss_reader_read(reader, x, n, &n, &cli_error));
    return n;
}

/* The first block takes all that comes promptly, so that most flaws are seen before any output. */
size_t cli_read(double **x)
{
    enum { MOST_READS = 16, PROMPT = 20 /* ms */ };
    static _Alignas(64) double block[CLI_BLOCK];
    struct pollfd more = {input, POLLIN, 0};
    size_t room = cli_room(CLI_BLOCK), n = 0, got, reads = 0;
    cli_axis();
    do
        n += got = read_some(block + n, room - n);
    while (samples == 0 && got > 0 && n < room && ++reads < MOST_READS &&
           poll(&more, 1, PROMPT) > 0);
    add_up(&total, block, n);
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

void cli_check_held(size_t n)
{
    if ((double)n > most_held)
        cli_fail(CLI_FAILURE, "%s: the input is longer than --max-samples, %.0f; %s", name,
                 most_held, cli.program->memory_advice);
}

double *cli_read_all(size_t *n)
{
    double *x = NULL, *more;
    cli_axis();
    for (size_t count = *n = 0; is_binned && (count = cli_read(&more)); *n += count) {
        cli_check_held(*n + count);
        x = cli_resize(x, *n + count, sizeof *x);
        memcpy(x + *n, more, count * sizeof *x);
    }
    if (is_binned)
        return x;
    ss_status status = ss_reader_read_all(reader, cli.count, &x, n, &cli_error);
    cli_check_at(status == SS_NO_MEMORY ? name : NULL, status);
    add_up(&total, x, *n);
    cli_advance(*n);
    return x;
}

void cli_check_data(ss_status status)
{
    cli_check_at(name, status);
}
