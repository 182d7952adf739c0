/* ssfit: fits a model to a trace, and writes it with its report. */
#include "cli/cli.h"

#include <errno.h>
#include <fcntl.h>
#include <selfsim/fit.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *type_column, *report_file, *ends;

static const cli_option options[] = {
    {0, "type", "COLUMN", CLI_TEXT, &type_column,
     "the column of frame types, or none; else it is found"},
    {0, "report", "FILE", CLI_TEXT, &report_file,
     "write a table of the trace beside its twins, for ssplot"},
    {0, "ends", "A,B", CLI_TEXT, &ends,
     "the columns of each flow's two hosts, or none; else they are found"},
    CLI_SERVICE_OPTIONS,
    {0},
};

static const cli_program program = {
    .name = "ssfit",
    .summary = "Fit a model to a series, packets or flows, for sstwin, ssloss and ssflow.",
    .operands = "[file]",
    .example = "ssgen-fgn -n 2^14 -b | ssmarg gamma:shape=2,scale=500 -b | ssfit -o model",
    .column_advice = "if each row is a packet, give -c TIMES --weight SIZES",
    .most_used = "output column slot weight report",
    .groups = CLI_READS | CLI_READS_EVENTS,
    .options = options,
    .memory_advice = "a fit holds it all; give -n",
    .common = ss_fit_method,
    .omitted = "width duration end duration-unit origin max-empty drop-last",
};

/* The letter for a frame type as encoders and Evalvid name it, or 0. */
static char letter_of(const char *text)
{
    static const char *const key_frames[] = {"IDR", "CRA", "SI"};
    const char *gop = cli_get(&cli.settings, "gop");
    for (size_t i = 0; i < sizeof key_frames / sizeof *key_frames; i++)
        if (strcasecmp(text, key_frames[i]) == 0)
            return 'I';
    if (strcmp(text, "H") == 0 && !(gop && strchr(gop, 'H')))
        return 'I';
    if (strcasecmp(text, "SP") == 0)
        return 'P';
    return (char)(strlen(text) == 1 ? *text : 0);
}

/* The result is past the last column if there is none. */
static size_t find_types(ss_reader *reader)
{
    size_t column = 0;
    const char *sizes = cli_get(&cli.reader, "column");
    if (type_column && strcmp(type_column, "none") != 0) {
        cli_check(ss_reader_find_column(reader, type_column, &column, &cli_error));
        return column;
    }
    for (; column < ss_reader_columns(reader); column++) {
        char letter = letter_of(ss_reader_text(reader, column));
        if (!type_column && letter && strchr("IPBipb", letter) && sizes &&
            strcmp(sizes, "all") != 0)
            break;
    }
    return column;
}

static char read_type(ss_reader *reader, size_t column)
{
    const char *text = ss_reader_text(reader, column);
    if (!letter_of(text))
        cli_fail(CLI_FAILURE,
                 "%s:%" PRIu64 ": a frame type is one letter or IDR, not '%.20s'; see --type",
                 cli_input_name(), ss_reader_line(reader), text);
    return letter_of(text);
}

static bool mentions(const char *heading, const char *word)
{
    while (*heading && strncasecmp(heading, word, strlen(word)) != 0)
        heading++;
    return *heading;
}

/* Nearly all video has P frames, or a heading that says what its letters are, or no heading. */
static bool are_states(const char *heading, const char *letters, size_t n)
{
    return *heading && !mentions(heading, "type") && !mentions(heading, "frame") &&
           !memchr(letters, 'P', n) && !memchr(letters, 'p', n);
}

static double *read_table(ss_reader *reader, size_t column, char **types, size_t *n)
{
    size_t sizes;
    bool found;
    double *x = NULL, value;
    cli_check(ss_reader_find_column(reader, NULL, &sizes, &cli_error));
    cli_check(ss_reader_next_row(reader, &found, &cli_error));
    for (*n = 0; found && cli_room(1); cli_check(ss_reader_next_row(reader, &found, &cli_error))) {
        cli_check(ss_reader_number(reader, sizes, &value, &cli_error));
        if (isnan(value))
            continue;
        cli_check_held(*n + 1);
        *types = cli_grow(*types, *n, 1);
        (*types)[*n] = read_type(reader, column);
        x = cli_grow(x, *n, sizeof *x);
        x[(*n)++] = value;
        cli_advance(1);
    }
    cli_advance(0);
    if (*types && !type_column && are_states(ss_reader_column_name(reader, column), *types, *n)) {
        cli_inform("the letters in column %zu are not taken for frame types; --type %zu says that "
                   "they are",
                   column + 1, column + 1);
        free(*types);
        *types = NULL;
    }
    return x;
}

static void pass_axis(void)
{
    cli_pass_axis();
    if (cli_axis()->slot_is_assumed)
        cli_inform("the times are taken to be seconds; if they are not, give --slot");
    const double hour = 3600; /* a model keeps no exact time unless it is told one */
    if (!cli_given("start") && cli_axis()->start > 0)
        cli_set(&cli.settings, "start", hour * round(cli_axis()->start / hour), NULL);
}

/* The report goes below the model as comments, and its summary to the user if the model is not in
 * sight. */
static void write_model(const ss_fit *fit)
{
    char *text;
    cli_check(ss_model_format(ss_fit_model(fit), &text, &cli_error));
    cli_write_bytes(text, strlen(text));
    free(text);
    for (const char *line = ss_fit_report(fit); *line;) {
        size_t length = strcspn(line, "\n");
        cli_write_bytes("# ", 2);
        cli_write_bytes(line, length);
        cli_write_bytes("\n", 1);
        if (!cli_output_is_terminal() && (cli.verbose || line >= ss_fit_summary(fit)))
            cli_inform("%.*s", (int)length, line);
        line += length + (line[length] != '\0');
    }
}

/* A device, such as /dev/null, takes both. */
static bool is_same_file(const char *a, const char *b)
{
    struct stat x, y;
    if (stat(a, &x) != 0 || stat(b, &y) != 0)
        return strcmp(a, b) == 0;
    return S_ISREG(x.st_mode) && x.st_dev == y.st_dev && x.st_ino == y.st_ino;
}

static int open_table(void)
{
    if (strcmp(report_file, "-") == 0)
        return STDOUT_FILENO;
    int table = open(report_file, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (table < 0)
        cli_fail_to_write(report_file);
    return table;
}

/* An earlier table is emptied only now that there is a new one. A device cannot be emptied. */
static void write_table(const ss_fit *fit, int table)
{
    const ss_comparison *c;
    if (table != STDOUT_FILENO && ftruncate(table, 0) != 0 && errno != EINVAL)
        cli_fail_to_write(report_file);
    cli_report_to(table, report_file, 6);
    cli_columns("panel buffer loss x trace twin lo hi");
    for (size_t i = 0; (c = ss_fit_comparison_at(fit, i)); i++) {
        cli_text(c->panel);
        CLI_NUMBERS(c->buffer, c->loss, c->x, c->trace, c->twin, c->lo, c->hi);
    }
    cli_end_report();
    if (table != STDOUT_FILENO && close(table) != 0)
        cli_fail_to_write(report_file);
}

static const ss_watcher watcher = {.tell = cli_progress_share};

static ss_fit *fit_series(ss_reader *reader)
{
    cli_refuse("marks gaps reorder time-unit", "is for packets, whose sizes need --weight");
    size_t column = find_types(reader);
    char *types = NULL;
    size_t n;
    double *x = column < ss_reader_columns(reader) ? read_table(reader, column, &types, &n)
                                                   : cli_read_all(&n);
    pass_axis();
    ss_fit *fit;
    cli_progress_share(NULL, NAN);
    cli_check_data(ss_fit_watched(&fit, x, types, n, cli.settings.item, &watcher, &cli_error));
    free(x);
    free(types);
    return fit;
}

static void pass_unit_of_sizes(bool has_sizes)
{
    cli_refuse("type", "is for a series, and not for packets");
    const ss_axis *axis = cli_axis();
    bool is_size = !ss_axis_counts_events(axis) && strcmp(axis->unit, SS_UNKNOWN_UNIT) != 0;
    cli_set(&cli.settings, "sample-unit", 0, is_size ? "B" : axis->unit);
    if (!has_sizes)
        cli_set(&cli.settings, "sample-unit", 0, SS_UNKNOWN_UNIT);
}

/* Zeek, nfdump and Argus also count the bytes of the reply, which go the other way. */
static bool weighs_replies(ss_reader *reader)
{
    size_t column;
    const char *weight = cli_get(&cli.events, "weight");
    return weight && ss_reader_find_column(reader, weight, &column, NULL) == SS_OK &&
           cli_is_among(ss_reader_column_name(reader, column),
                        "resp_bytes resp_ip_bytes obyt DstBytes");
}

static bool has_flows(ss_reader *reader)
{
    static char found[2 * SS_NUMBER_SIZE];
    size_t column[2];
    if (ends)
        return strcmp(ends, "none") != 0;
    bool asks_for_series = !cli_has_events() && (cli_given("column") || cli_given("where"));
    if (cli_given("marks") || cli_service_column || asks_for_series ||
        !ss_reader_find_ends(reader, column))
        return false;
    size_t sender = weighs_replies(reader);
    snprintf(found, sizeof found, "%zu,%zu", column[sender] + 1, column[!sender] + 1);
    ends = found;
    return true;
}

static ss_fit *fit_flows(void)
{
    enum { FLOWS = 1 << 12 };
    cli_refuse("marks service-column", "is not used with --ends");
    ss_trace *trace = cli_open_events(CLI_MARKS);
    cli_check(ss_trace_set_ends(trace, ends, &cli_error));
    cli_spread_events();
    pass_unit_of_sizes(true);
    ss_flow *flows = NULL;
    size_t n = 0;
    for (size_t count, capacity = 0; (count = cli_room(FLOWS)); cli_advance(count)) {
        if (n + count > capacity)
            flows = cli_resize(flows, capacity = 2 * (n + count), sizeof *flows);
        cli_check(ss_trace_read_flows(trace, flows + n, count, &count, &cli_error));
        if (count == 0)
            break;
        cli_check_held(n += count);
    }
    cli_advance(0);
    ss_fit *fit;
    cli_progress_share(NULL, NAN);
    cli_check_data(ss_fit_flows(&fit, flows, n, cli.settings.item, ss_trace_start(trace), &watcher,
                                &cli_error));
    free(flows);
    return fit;
}

/* Requests that have no sizes are fitted by the work that they bring to a server. */
static ss_fit *fit_packets(void)
{
    bool has_sizes =
        !cli_service_column || cli_given("weight") || cli_has_sizes_beside(cli_service_column);
    ss_trace *trace = cli_open_events(has_sizes ? CLI_SIZES : CLI_TIMES);
    if (cli_service_column)
        cli_read_service();
    pass_unit_of_sizes(has_sizes);
    ss_packet_log *log;
    const ss_packet *packets;
    cli_check(ss_packet_log_new(&log, cli.settings.item, &cli_error));
    double slot = 0;
    int64_t first = -1;
    if (cli_given("slot"))
        cli_check(ss_time_parse(cli_get(&cli.settings, "slot"), &slot, &cli_error));
    for (size_t n; (n = cli_read_packets(&packets));) {
        first = first < 0 ? packets->time : first;
        if (slot > 0)
            cli_check_held((size_t)(1e-9 * (double)(packets[n - 1].time - first) / slot));
        cli_check_data(ss_packet_log_add(log, packets, n, ss_trace_marks(trace), &cli_error));
    }
    ss_fit *fit;
    cli_progress_share(NULL, NAN);
    cli_check_data(ss_fit_packets(&fit, log, ss_trace_start(trace), &watcher, &cli_error));
    ss_packet_log_free(log);
    return fit;
}

int main(int argc, char **argv)
{
    cli_parse(&program, argc, argv);
    cli_set(&cli.reader, "meaning", 0, "work");
    cli_set(&cli.settings, "threads", (double)cli.threads, NULL);
    if (report_file && cli.output && strcmp(report_file, "-") != 0 &&
        is_same_file(report_file, cli.output))
        cli_fail(CLI_USAGE, "--report and -o name one file, so the model would replace the table");
    cli_open_output();
    int table = report_file ? open_table() : -1;
    ss_reader *reader = cli_open_input();
    const char *service = cli_given("column") ? NULL : cli_find_service();
    if (service && (cli_has_events() ||
                    ss_reader_find_column(reader, SS_SERVICE_MARK, &(size_t){0}, NULL) == SS_OK))
        cli_service_column = service;
    if (!cli_service_column)
        cli_refuse("service-unit", "needs --service-column");
    ss_fit *fit;
    if (has_flows(reader))
        fit = fit_flows();
    else
        fit = cli_service_column || cli_has_events() ? fit_packets() : fit_series(reader);
    if (ss_fit_has_trend(fit))
        cli_check_calendar();
    if (table != STDOUT_FILENO || cli.output)
        write_model(fit);
    if (report_file)
        write_table(fit, table);
    for (size_t i = 0; ss_fit_warning(fit, i); i++)
        cli_pass_warning("", ss_fit_warning(fit, i));
    ss_fit_free(fit);
    return cli_finish();
}
