/* ssqueue: runs a series or events through queues, and reports on them or writes their state. */
#include "cli/cli.h"

#include <ctype.h>
#include <selfsim/queue.h>

/* Under long memory a precision may never be reached. */
#define DEFAULT_CAP 1000000000

enum { MOST_QUEUES = 64 };

static const char *service, *burst;
static uint64_t window;

static const cli_option options[] = {
    {0, "service", "DIST", CLI_TEXT, &service,
     "the service time of a packet or a request, or the capacity of a slot"},
    CLI_SERVICE_OPTIONS,
    {0, "burst", "LIST", CLI_TEXT, &burst, "the size of a token bucket, which is its buffer"},
    {0, "window", "N", CLI_COUNT, &window,
     "start an empty queue for each N samples, and report each"},
    {0},
};

static const cli_program program = {
    .name = "ssqueue",
    .summary = "Find the capacity, servers or burst that traffic needs, or its loss and delay.\n"
               "With no option it gives the capacity for some usual losses and buffers.",
    .operands = "[file]",
    .example = "ssgen-seq -n 1e5 -b | ssmarg gamma:mean=1e4,sd=6e3 -b |\n"
               "      ssqueue --slot 10ms --target-loss 1e-3 --buffer 100ms",
    .most_used = "target-loss target-delay next run-out rate servers buffer column",
    .groups = CLI_READS | CLI_READS_EVENTS | CLI_WRITES | CLI_REPORTS | CLI_SEEDED,
    .options = options,
    .memory_advice = "--load and a target hold it all; give --rate or --mean to stream, or -n",
    .methods = ss_queue_method,
    .lists = "rate servers target-loss target-delay",
    .omitted = "width duration end duration-unit origin max-empty drop-last marks",
};

/* There is a queue for each value of the option that is varied, and all are fed alike. */
static ss_queue *queue[MOST_QUEUES];
static const char *varied, *value[MOST_QUEUES];
static size_t queues = 1;
static ss_queue_spec spec;
static ss_trace *events;
static uint64_t fed;
static bool counts_events; /* whatever sizes they have */

static void split_list(const char *option)
{
    static char list[4096];
    const char *given = cli_get(&cli.settings, option);
    if (!given || !strchr(given, ','))
        return;
    if (varied)
        cli_fail(CLI_USAGE, "only one of --%s and --%s can be a list", varied, option);
    cli_refuse("series", "needs a single rate or target");
    char *rest = list;
    bool fits = (size_t)snprintf(list, sizeof list, "%s", given) < sizeof list;
    for (queues = 0; rest && queues < MOST_QUEUES;)
        value[queues++] = strsep(&rest, ",");
    if (rest || !fits)
        cli_fail(CLI_USAGE, "--%s takes at most %d values", option, MOST_QUEUES);
    varied = option;
}

static ss_status make_queues(const char *method)
{
    ss_status status = SS_OK;
    spec.method = method;
    for (size_t i = 0; i < queues && status == SS_OK; i++) {
        if (varied)
            cli_set(&cli.settings, varied, 0, value[i]);
        ss_queue_free(queue[i]);
        status = ss_queue_new(&queue[i], &spec, &cli_error);
    }
    return status;
}

static bool is_method(const char *names)
{
    return cli.method && cli_is_among(cli.method, names);
}

/* A rate that may run out is sought all the same. */
static bool knows_rate(void)
{
    return cli_given("rate") && !cli_given("run-out");
}

static bool is_pool(void)
{
    bool seeks_servers = knows_rate() && (cli_given("target-loss") || cli_given("target-delay"));
    return cli_given("servers") || cli_given("waiting") || cli_service_column ||
           (service && cli_given("target-delay")) ||
           (events && is_method("trace") && (service || seeks_servers));
}

static bool needs_buffers(void)
{
    return cli_get(&cli.settings, "target-loss") && !cli_get(&cli.settings, "buffer") &&
           !knows_rate() && !cli_given("series") && !is_pool() && !is_method("shared");
}

/* A wrong option must not wait for input. So it is tried on a series of any slot, and on events. */
static void check_options(void)
{
    cli_settings given = cli.settings;
    bool is_slotted = !cli.method || is_method("fluid frame");
    if (is_pool() && is_method("trace shared") && !service)
        cli_set(&cli.settings, "service-times", 1, NULL);
    if (counts_events && !is_method("packet") && !cli_given("sample-unit"))
        cli_set(&cli.settings, "sample-unit", 0, SS_COUNTS);
    if (is_method("trace bucket") && needs_buffers())
        cli_set(&cli.settings, "buffer", 0, "1s");
    if (cli.method || make_queues("trace") != SS_OK) {
        if (is_slotted && !cli_given("slot") && !cli_given("theory-only"))
            cli_set(&cli.settings, "slot", 1, NULL);
        bool is_series = is_method("bucket") && cli_given("slot");
        cli_check(make_queues(is_series ? NULL : cli.method));
    }
    cli.settings = given;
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
    cli_count_events(gap, size, n);
    return (ss_arrivals){gap, size, n};
}

static ss_arrivals read_all(void)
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
    return (ss_arrivals){x, size, n};
}

static ss_arrivals part_of(ss_arrivals all, size_t first, size_t most)
{
    return (ss_arrivals){.x = all.x + first,
                         .size = all.size ? all.size + first : NULL,
                         .n = all.n - first < most ? all.n - first : most};
}

/* Besides no buffer, a series gets the first two times that its slots can show. With no slot, it
 * gets the work of one slot and of ten. */
static void choose_buffers(ss_arrivals all)
{
    static const double times[] = {1e-3, 1e-2, 0.1,      1,     10,       60,
                                   600,  3600, 6 * 3600, 86400, 7 * 86400};
    static char list[3 * SS_NUMBER_SIZE];
    double mean = 0, slot = cli_axis()->slot;
    size_t first = 0;
    for (size_t i = 0; i < all.n; i++)
        mean += fabs(all.x[i]) / (double)all.n;
    while (first + 2 < sizeof times / sizeof *times && times[first] < (events ? mean : slot))
        first++;
    if (events)
        snprintf(list, sizeof list, "%gs,%gs", times[first + (first == 0)],
                 times[first + 1 + (first == 0)]);
    else if (isnan(slot))
        snprintf(list, sizeof list, "0,%.2g,%.2g", mean, 10 * mean);
    else
        snprintf(list, sizeof list, "0,%gs,%gs", times[first], times[first + 1]);
    cli_set(&cli.settings, "buffer", 0, list);
}

/* A buffer of so many bytes holds 16 of the largest frames that a card joins. A percentile counts
 * the frames, whatever the buffer. */
static void check_joined_frames(const ss_queue_result *r)
{
    const double ample = cli_given("target-delay") ? NAN : 16 * 65536;
    bool has_target = cli_get(&cli.settings, "target-loss") || cli_given("target-delay");
    bool is_loss = cli_is_among(r->metric, "loss work-loss lost dropped") && r->value > 0;
    bool is_need = cli_is_among(r->metric, "capacity next-capacity run-out burst next-burst");
    if (cli_has_joined_frames && events && (has_target ? is_need : is_loss) &&
        !(r->buffer >= ample) && !cli_given("as-is"))
        cli_refuse_flaw("frames that the network card joined decide the answer",
                        "give the rate of the captured link, as in --split-frames 1Gbit/s");
}

static void report(void)
{
    const ss_queue_result *r;
    double series[SS_QUEUE_DRAINED];
    for (size_t made = cli_given("series"); made > 0;) {
        cli_check(ss_queue_drain(*queue, series, &made, &cli_error));
        cli_write_series(series, made);
    }
    for (size_t q = 0; q < queues; q++) {
        cli_check(ss_queue_finish(queue[q], &cli_error));
        for (size_t i = 0; !cli_given("series") && (r = ss_queue_result_at(queue[q], i)); i++) {
            check_joined_frames(r);
            if (cli_given("run-out") || (r->kind == SS_METRIC_GROWTH &&
                                         r->remark != SS_REMARK_NO_GROWTH && !isnan(r->value)))
                cli_check_calendar();
        }
        for (size_t i = 0; !cli_given("series") && (r = ss_queue_result_at(queue[q], i)); i++)
            cli_queue_row(r, (double)(fed - window), value[q]);
    }
}

static void feed(ss_arrivals arrivals)
{
    static double series[CLI_BLOCK];
    for (size_t first = 0, made; first < arrivals.n;) {
        uint64_t room = window ? window - fed % window : CLI_BLOCK;
        ss_arrivals part = part_of(arrivals, first, room < CLI_BLOCK ? room : CLI_BLOCK);
        for (size_t q = 0; q < queues; q++) {
            if (ss_queue_needs_preview(queue[q]))
                cli_check_data(
                    ss_queue_preview(queue[q], part_of(arrivals, first, window), &cli_error));
            cli_check_data(ss_queue_feed(queue[q], part, series, &made, &cli_error));
            if (made > 0)
                cli_write_series(series, made);
        }
        first += part.n;
        fed += part.n;
        if (!window || fed % window != 0)
            continue;
        report();
        if (!cli_given("series"))
            cli_flush_report();
        for (size_t q = 0; q < queues; q++)
            cli_check(ss_queue_restart(queue[q], &cli_error));
    }
}

/* A load is that of all the windows together, while each needs a capacity of its own. */
static void preview_and_feed(ss_arrivals all)
{
    ss_arrivals whole = part_of(all, 0, window ? all.n - all.n % window : all.n);
    for (size_t q = 0; q < queues && whole.n > 0 && (!window || cli_given("load")); q++)
        cli_check_data(ss_queue_preview(queue[q], whole, &cli_error));
    feed(whole);
    fed = all.n;
}

static bool are_done(void)
{
    size_t q = 0;
    while (q < queues && ss_queue_is_done(queue[q]))
        q++;
    return q == queues;
}

static void run(ss_arrivals all)
{
    if (cli_given("precision") && cli.count == 0 && !ss_queue_needs_preview(*queue))
        cli.count = DEFAULT_CAP;
    if (ss_queue_needs_preview(*queue)) {
        all = all.x ? all : read_all();
        preview_and_feed(all);
        free((void *)all.x);
        free((void *)all.size);
    } else {
        for (ss_arrivals more; !are_done() && (more = read_arrivals()).n > 0;)
            feed(more);
    }
    if (fed < window)
        cli_fail(CLI_FAILURE, "%s: %" PRIu64 " samples do not fill one window", cli_input_name(),
                 fed);
    if (window && fed % window > 0)
        cli_warn("the last %" PRIu64 " samples do not fill a window, and are not reported",
                 fed % window);
}

/* Service times are the work, unless sizes are there too and a link is asked about. */
static void notice_service(void)
{
    bool is_link = cli_given("rate") || cli_given("load") || is_method("shared bucket");
    bool may_guess = cli.method ? (is_pool() && is_method("trace")) || is_method("shared bucket")
                                : !cli_given("column") && !cli_given("slot");
    const char *column = may_guess && !service && !counts_events ? cli_find_service() : NULL;
    if (!column || (is_link && cli_has_sizes_beside(column)))
        return;
    counts_events = is_method("bucket") && !cli_given("unit");
    cli_service_column = is_method("bucket") ? NULL : column;
}

/* A token bucket for a series is a fluid queue. */
static bool has_events(void)
{
    notice_service();
    if (!is_method("bucket") || cli_has_events() || ss_reader_has_events(cli_reading) ||
        cli_given("unit"))
        return cli.method ? is_method("trace shared bucket")
                          : cli_has_events() || cli_service_column;
    if (counts_events && !ss_axis_counts_events(cli_axis()))
        cli_fail(CLI_FAILURE,
                 "%s: if each row is a request, give --unit packets, and -c for its time; if it is "
                 "a number of them, give --sample-unit count",
                 cli_input_name());
    cli.method = "fluid";
    return false;
}

/* The work of an event is its service time, its size, or 1. */
static void open_events(void)
{
    bool is_timed = cli_service_column;
    cli.method = cli.method ? cli.method : "trace";
    bool is_link = is_method("trace bucket") && !is_timed && !service && !counts_events &&
                   !cli_given("servers");
    if (is_link && ss_reader_has_flows(cli_reading) && !cli_given("as-is"))
        cli_refuse_flaw(
            "these flows did not bring all their bytes at once, as a queue takes events to",
            "spread them over their lives with ssbin --width TIME --weight BYTES -b, and queue "
            "that; or give -m shared");
    if (is_timed) {
        cli_set(&cli.events, "weight", 0, cli_service_column);
        cli_set(&cli.settings, "service-times", 1, NULL);
    } else {
        cli_refuse("service-unit", "needs --service-column");
    }
    events = cli_open_events(!is_timed && (service || counts_events) ? CLI_TIMES : CLI_SIZES);
    if (is_timed)
        cli_read_service();
}

/* Returns the axis of the queue's work and time. */
static ss_axis open_arrivals(void)
{
    bool needs_sizes = is_method("trace shared") && !service && !counts_events;
    cli_open_table(needs_sizes || cli_given("weight") ? 2 : 0);
    if (!has_events()) {
        cli_refuse("weight gaps reorder service-column service-unit",
                   "is for events, and so needs -m trace");
        if (is_method("packet"))
            return ss_unknown_axis();
        cli_pass_axis();
        return *cli_axis();
    }
    open_events();
    ss_axis axis = *cli_axis();
    if (cli_service_column || service)
        strcpy(axis.unit, SS_UNKNOWN_UNIT);
    if (*axis.unit && !service)
        cli_set(&cli.settings, "sample-unit", 0,
                cli_service_column ? SS_UNKNOWN_UNIT : cli_axis()->unit);
    double tick = cli_spread_events();
    if (tick > 0)
        cli_set(&cli.settings, "tick", tick, NULL);
    axis.slot = 1;
    return axis;
}

static void open_report(ss_axis axis)
{
    const char *unit = cli_get(&cli.settings, "unit"), *buffer = cli_get(&cli.settings, "buffer");
    bool in_packets = unit ? strcmp(unit, "packets") == 0
                           : !buffer || !strpbrk(buffer, is_pool() ? "Bb" : "Bbsmhd");
    cli_queue_columns((cli_queue_report){
        axis, "this trace", varied, window > 0, ss_queue_needs_preview(*queue),
        is_method("shared") || (is_method("packet trace") && in_packets), ss_queue_answer(*queue)});
}

/* Several queues may have the same warning. */
static void pass_warnings(size_t q)
{
    for (size_t i = 0; ss_queue_warning(queue[q], i); i++) {
        const char *warning = ss_queue_warning(queue[q], i);
        bool is_new = true;
        for (size_t earlier = 0; earlier < q; earlier++)
            for (size_t k = 0; ss_queue_warning(queue[earlier], k); k++)
                is_new &= strcmp(warning, ss_queue_warning(queue[earlier], k)) != 0;
        if (is_new)
            cli_pass_warning("", warning);
    }
}

/* Such as 50/s. */
static bool is_frequency(const char *rate)
{
    const char *slash = rate ? strrchr(rate, '/') : NULL;
    return slash && isalpha((unsigned char)slash[1]) && !strpbrk(rate, "Bb");
}

/* Fills in what the options leave open. Returns whether they ask nothing. */
static bool settle_question(void)
{
    cli_refuse(is_method("bucket") ? "service service-column" : "burst",
               is_method("bucket") ? "is not used with -m bucket" : "needs -m bucket");
    if (burst) {
        cli_refuse("buffer", "is another name for --burst");
        cli_set(&cli.settings, "buffer", 0, burst);
    }
    if (cli_service_column)
        cli_refuse("service weight", "is not used with --service-column");
    if (is_pool() && !cli.method)
        cli.method = "trace";
    const char *unit = is_method("bucket") ? cli_take(&cli.settings, "unit") : NULL;
    if (unit && !cli_is_among(unit, "packets bytes"))
        cli_fail(CLI_USAGE, "--unit must be packets or bytes");
    bool has_target = cli_given("target-loss") || cli_given("target-delay"),
         may_count = has_target || is_pool() || is_method("bucket shared");
    counts_events =
        !cli_given("weight") &&
        (unit ? *unit == 'p' : may_count && is_frequency(cli_get(&cli.settings, "rate")));
    bool has_speed = cli_given("rate") || cli_given("load") || cli_given("servers") || service;
    bool asks_nothing = !(has_speed || has_target || cli_given("series") || is_method("shared"));
    if (asks_nothing)
        cli_set(&cli.settings, "target-loss", 0, "0.01,0.001,0.0001");
    if (is_method("bucket") && knows_rate() && !cli_get(&cli.settings, "buffer") && !has_target)
        cli_set(&cli.settings, "target-loss", 0, "0");
    split_list("rate");
    split_list("servers");
    split_list("target-loss");
    split_list("target-delay");
    if (cli_given("target-delay"))
        split_list("quantiles");
    return asks_nothing;
}

int main(int argc, char **argv)
{
    cli_parse(&program, argc, argv);
    cli_set(&cli.reader, "meaning", 0, is_method("packet") ? "gaps" : "work");
    bool series = cli_given("series");
    cli_refuse(series ? "json" : "binary to",
               series ? "is not used with --series" : "needs --series");
    if (cli_given("window") && window == 0)
        cli_fail(CLI_USAGE, "--window must be at least 1");
    if (window)
        cli_refuse("precision theory-only", "is not used with --window");
    bool asks_nothing = settle_question();

    ss_dist *dist = service ? cli_load_dist(service) : NULL;
    spec = (ss_queue_spec){.settings = cli.settings.item, .service = dist, .seed = cli.seed};
    if (series)
        cli_open_series(0);
    else
        cli_open_report(10);
    check_options();

    ss_axis axis = cli_given("theory-only") ? ss_unknown_axis() : open_arrivals();
    ss_arrivals all = {0};
    if (needs_buffers() && (asks_nothing || events))
        choose_buffers(all = read_all());
    cli_check(make_queues(cli.method));
    if (!series && (asks_nothing || cli_reports_to_person())) {
        cli_ask_only_for_answers(ss_queue_answer(*queue));
        cli_check(make_queues(cli.method));
    }
    cli_say("%s", ss_queue_describe(*queue));
    if (series && cli_is_among(cli_get(&cli.settings, "series"), "queue lost") && !events)
        cli_write_axis(&axis);
    if (!series)
        open_report(axis);
    if (!are_done())
        run(all);
    cli_end_operands();
    if (!window)
        report();
    for (size_t q = 0; q < queues; q++)
        pass_warnings(q);
    for (size_t q = 0; q < queues; q++)
        ss_queue_free(queue[q]);
    ss_dist_free(dist);
    return series ? cli_finish() : cli_finish_report();
}
