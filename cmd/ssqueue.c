#include "cli/cli.h"

#include <selfsim/queue.h>
#include <stdlib.h>
#include <string.h>

/* Under long memory a precision may never be reached. */
#define DEFAULT_CAP 1000000000

static const char *service;

static const cli_option options[] = {
    {0, "service", "DIST", CLI_TEXT, &service,
     "the service time of a packet, or the capacity of a slot"},
    {0},
};

static const cli_program program = {
    .name = "ssqueue",
    .summary = "Run a series through single-server queues, for loss, delay and capacity.",
    .operands = "[file]",
    .example = "ssgen-seq -n 1e6 -b | ssmarg exponential:mean=1 -b |\n"
               "      ssqueue --mean 1 --load 0.7 --buffer 10,100",
    .groups = CLI_READS | CLI_READS_EVENTS | CLI_WRITES | CLI_REPORTS | CLI_SEEDED,
    .options = options,
    .memory_advice = "--load and --target-loss hold it all; give --rate or --mean to stream, or -n",
    .methods = ss_queue_method,
    .omitted = (const char *const[]){"width", "origin", "max-empty", "drop-last", NULL},
};

static ss_queue *queue;
static ss_trace *trace;

static void open_arrivals(void)
{
    if (!cli.method || strcmp(cli.method, "trace") != 0) {
        cli_refuse("weight gaps reorder", "needs -m trace");
        cli_open_input();
    } else {
        trace = cli_open_trace(true);
    }
}

static ss_arrivals read_arrivals(void)
{
    static double gap[CLI_BLOCK], size[CLI_BLOCK];
    double *x;
    size_t n;
    if (!trace) {
        n = cli_read(&x);
        return (ss_arrivals){x, NULL, n};
    }
    cli_check(ss_trace_read_events(trace, gap, size, cli_room(CLI_BLOCK), &n, &cli_error));
    cli_advance(n);
    return (ss_arrivals){gap, size, n};
}

/* No more than CLI_BLOCK. */
static void feed(ss_arrivals arrivals)
{
    static double series[CLI_BLOCK];
    size_t n;
    if (!trace)
        cli_warn_if_times(arrivals.x, arrivals.n);
    cli_check_data(ss_queue_feed(queue, arrivals, series, &n, &cli_error));
    if (n > 0)
        cli_write_series(series, n);
}

static void preview_and_feed(void)
{
    size_t n = 0;
    double *size = NULL, *x = trace ? NULL : cli_read_all(&n);
    for (ss_arrivals more; trace && (more = read_arrivals()).n > 0; n += more.n) {
        cli_check_held(n + more.n);
        x = cli_resize(x, n + more.n, sizeof *x);
        size = cli_resize(size, n + more.n, sizeof *size);
        memcpy(x + n, more.x, more.n * sizeof *x);
        memcpy(size + n, more.size, more.n * sizeof *size);
    }
    cli_check_data(ss_queue_preview(queue, (ss_arrivals){x, size, n}, &cli_error));
    for (size_t i = 0; i < n; i += CLI_BLOCK)
        feed((ss_arrivals){x + i, size ? size + i : NULL, n - i < CLI_BLOCK ? n - i : CLI_BLOCK});
    free(x);
    free(size);
}

static void run(void)
{
    open_arrivals();
    if (ss_queue_needs_preview(queue)) {
        preview_and_feed();
        return;
    }
    if (cli_given("precision") && cli.count == 0)
        cli.count = DEFAULT_CAP;
    for (ss_arrivals more; !ss_queue_is_done(queue) && (more = read_arrivals()).n > 0;)
        feed(more);
}

static void report(void)
{
    bool theory = cli_given("theory") || cli_given("theory-only");
    cli_columns("metric buffer value lo hi at note");
    cli_columns(theory ? "theory formula" : "");
    const ss_queue_result *r;
    for (size_t i = 0; (r = ss_queue_result_at(queue, i)); i++) {
        const double numbers[] = {r->buffer, r->value, r->lo, r->hi, r->at};
        cli_text(r->metric);
        for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++)
            cli_number(numbers[k]);
        cli_text(r->note);
        if (theory) {
            cli_number(r->theory);
            cli_text(r->formula);
        }
    }
}

int main(int argc, char **argv)
{
    cli_parse(&program, argc, argv);
    bool series = cli_given("series");
    cli_refuse(series ? "json" : "binary to",
               series ? "is not used with --series" : "needs --series");
    ss_dist *dist = service ? cli_load_dist(service) : NULL;
    ss_queue_spec spec = {
        .method = cli.method, .settings = cli.settings.item, .service = dist, .seed = cli.seed};
    cli_check(ss_queue_new(&queue, &spec, &cli_error));
    cli_say("%s", ss_queue_describe(queue));
    if (series)
        cli_open_series();
    else
        cli_open_report(10);
    if (!ss_queue_is_done(queue))
        run();
    cli_end_operands();
    cli_check(ss_queue_finish(queue, &cli_error));
    for (size_t i = 0; ss_queue_warning(queue, i); i++)
        cli_pass_warning("", ss_queue_warning(queue, i));
    if (!series)
        report();
    ss_queue_free(queue);
    ss_dist_free(dist);
    return series ? cli_finish() : cli_finish_report();
}
