/* ssqueue: runs a series through queues, and reports on them or writes their state. */
#include "cli/cli.h"

/* Under long memory a precision may never be reached. */
#define DEFAULT_CAP 1000000000

static const char *service;
static uint64_t window;

static const cli_option options[] = {
    {0, "service", "DIST", CLI_TEXT, &service,
     "the service time of a packet, or the capacity of a slot"},
    {0, "window", "N", CLI_COUNT, &window,
     "start an empty queue for each N samples, and report each"},
    {0},
};

static const cli_program program = {
    .name = "ssqueue",
    .summary = "Run a series through single-server queues, for loss, delay and capacity.",
    .operands = "[file]",
    .example = "ssgen-seq -n 1e5 -b | ssmarg gamma:mean=1e4,sd=6e3 -b |\n"
               "      ssqueue --slot 10ms --target-loss 1e-3 --buffer 100ms --units Mbit/s",
    .most_used = "target-loss rate buffer next slot units only column",
    .groups = CLI_READS | CLI_READS_EVENTS | CLI_WRITES | CLI_REPORTS | CLI_SEEDED,
    .options = options,
    .memory_advice = "--load and --target-loss hold it all; give --rate or --mean to stream, or -n",
    .methods = ss_queue_method,
    .omitted = (const char *const[]){"width", "origin", "max-empty", "drop-last", "marks", NULL},
};

static ss_queue *queue;
static ss_queue_spec spec;

static ss_trace *events;
static uint64_t fed;

/* The first queue was made so that a wrong option does not wait for input. The one that is fed
 * knows the axis of the series too. */
static void open_arrivals(void)
{
    if (cli.method && strcmp(cli.method, "trace") == 0) {
        cli_open_table(2);
        events = cli_open_events(CLI_SIZES);
        return;
    }
    cli_refuse("weight gaps reorder", "needs -m trace");
    ss_reader *reader = cli_open_input();
    if (!cli_uses_bytes())
        return;
    cli_default_unit(reader, true);
    const ss_row_clock *clock = ss_reader_clock(reader);
    if (ss_reader_unit(reader)->rate > 0 && clock && !clock->unit_is_assumed)
        cli_default_slot(clock->step, "the times of the rows are");
    ss_queue_free(queue);
    cli_check(ss_queue_new(&queue, &spec, &cli_error));
}

static ss_arrivals read_arrivals(void)
{
    static double gap[CLI_BLOCK], size[CLI_BLOCK];
    double *x;
    size_t n;
    if (!events) {
        n = cli_read(&x);

        return (ss_arrivals){x, NULL, n};
    }
    cli_check(ss_trace_read_events(events, gap, size, cli_room(CLI_BLOCK), &n, &cli_error));
    cli_advance(n);
    return (ss_arrivals){gap, size, n};
}

static ss_arrivals part_of(ss_arrivals all, size_t first, size_t most)
{
    return (ss_arrivals){.x = all.x + first,
                         .size = all.size ? all.size + first : NULL,
                         .n = all.n - first < most ? all.n - first : most};
}

static void report(void)
{
    cli_check(ss_queue_finish(queue, &cli_error));
    const ss_queue_result *r;
    for (size_t i = 0; !cli_given("series") && (r = ss_queue_result_at(queue, i)); i++)
        cli_queue_row(r, (double)(fed - window));
}

static void feed(ss_arrivals arrivals)
{
    static double series[CLI_BLOCK];
    if (!events)
        cli_warn_if_times(arrivals.x, arrivals.n);
    for (size_t first = 0, made; first < arrivals.n;) {
        uint64_t room = window ? window - fed % window : CLI_BLOCK;
        ss_arrivals part = part_of(arrivals, first, room < CLI_BLOCK ? room : CLI_BLOCK);
        if (ss_queue_needs_preview(queue))
            cli_check_data(ss_queue_preview(queue, part_of(arrivals, first, window), &cli_error));
        cli_check_data(ss_queue_feed(queue, part, series, &made, &cli_error));
        if (made > 0)
            cli_write_series(series, made);
        first += part.n;
        fed += part.n;
        if (!window || fed % window != 0)
            continue;
        report();
        if (!cli_given("series"))
            cli_flush_report();
        cli_check(ss_queue_restart(queue, &cli_error));
    }
}

/* A load is that of all the windows together, while each needs a capacity of its own. */
static void preview_and_feed(void)
{
    size_t n = 0;
    double *size = NULL, *x = events ? NULL : cli_read_all(&n);

    for (ss_arrivals more; events && (more = read_arrivals()).n > 0; n += more.n) {
        cli_check_held(n + more.n);
        x = cli_resize(x, n + more.n, sizeof *x);
        size = cli_resize(size, n + more.n, sizeof *size);
        memcpy(x + n, more.x, more.n * sizeof *x);
        memcpy(size + n, more.size, more.n * sizeof *size);
    }
    ss_arrivals whole = {.x = x, .size = size, .n = window ? n - n % window : n};
    if (whole.n > 0 && (!window || cli_given("load")))
        cli_check_data(ss_queue_preview(queue, whole, &cli_error));
    feed(whole);
    fed = n;
    free(x);
    free(size);
}

static void run(void)
{
    open_arrivals();
    if (cli_given("precision") && cli.count == 0 && !ss_queue_needs_preview(queue))
        cli.count = DEFAULT_CAP;
    if (ss_queue_needs_preview(queue))
        preview_and_feed();
    else
        for (ss_arrivals more; !ss_queue_is_done(queue) && (more = read_arrivals()).n > 0;)
            feed(more);
    if (fed < window)
        cli_fail(CLI_FAILURE, "%s: %" PRIu64 " samples do not fill one window", cli_input_name(),
                 fed);
    if (window && fed % window > 0)
        cli_warn("the last %" PRIu64 " samples do not fill a window, and are not reported",
                 fed % window);
}

int main(int argc, char **argv)
{
    cli_parse(&program, argc, argv);
    bool series = cli_given("series");
    cli_refuse(series ? "json" : "binary to",
               series ? "is not used with --series" : "needs --series");
    if (cli_given("window") && window == 0)
        cli_fail(CLI_USAGE, "--window must be at least 1");
    if (window)
        cli_refuse("precision theory-only", "is not used with --window");
    ss_dist *dist = service ? cli_load_dist(service) : NULL;
    spec = (ss_queue_spec){
        .method = cli.method, .settings = cli.settings.item, .service = dist, .seed = cli.seed};
    cli_check(ss_queue_new(&queue, &spec, &cli_error));
    cli_say("%s", ss_queue_describe(queue));
    if (series)
        cli_open_series(0);
    else
        cli_open_report(10);
    cli_queue_columns(window > 0, ss_queue_needs_preview(queue));
    if (!ss_queue_is_done(queue))
        run();
    cli_end_operands();
    if (!window)
        report();
    for (size_t i = 0; ss_queue_warning(queue, i); i++)
        cli_pass_warning("", ss_queue_warning(queue, i));

    ss_queue_free(queue);
    ss_dist_free(dist);
    return series ? cli_finish() : cli_finish_report();
}
