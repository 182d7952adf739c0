/* sshurst: estimates of H, the points behind them, or a verdict on long memory. */
#include "cli/cli.h"

#include <selfsim/selfsim.h>

static bool points, verdict, by_scale, by_order;
static uint64_t window, step;

static const cli_option options[] = {
    {0, "verdict", NULL, CLI_FLAG, &verdict, "say whether the series has long memory, and why"},
    {0, "by-scale", NULL, CLI_FLAG, &by_scale, "give H for each range of time scales that has one"},
    {0, "points", NULL, CLI_FLAG, &points, "give the points and the fit behind each estimate"},
    {0, "window", "N", CLI_COUNT, &window, "give an estimate for each N samples in turn"},
    {0, "step", "M", CLI_COUNT, &step, "start a window every M samples; else every N"},
    {0},
};

static const cli_program program = {
    .name = "sshurst",
    .summary = "Estimate the Hurst parameter H, which measures the long memory of a series.\n"
               "--verdict and --by-scale say more. -m takes a list of methods, or all.",
    .operands = "[file]",
    .example = "ssgen-fgn -H 0.8 -n 2^16 -b | sshurst -m whittle,wavelet",
    .most_used = "verdict by-scale method column points",
    .groups = CLI_READS | CLI_BINS | CLI_REPORTS | CLI_SEEDED,
    .options = options,
    .memory_advice =
        "-m wavelet, wavelet-fgn, variance and idc stream any length, as does --window",
    .methods = ss_estimator,
    .common = ss_analysis_method,
};

static ss_analysis *analysis;
static uint64_t start, estimates;

static ss_status simulate(void *seed, double hurst, uint32_t replication, double *x, size_t n,
                          ss_error *err)
{
    ss_generator *generator;
    ss_generator_spec spec = {.method = "exact",
                              .settings = (ss_setting[]){{"H", hurst, NULL}, {0}},
                              .length = n,
                              .seed = {*(uint64_t *)seed, replication},
                              .threads = (unsigned)cli.threads};
    ss_status status = ss_generator_new(&generator, &spec, err);
    if (status == SS_OK)
        status = ss_generator_read(generator, x, n, &n, err);
    ss_generator_free(generator);
    return status;
}

/* Not the user's own, which may be the one that made the input. */
static uint64_t bootstrap_seed(void)
{
    ss_rng *rng;
    cli_check(ss_rng_new(&rng, cli.seed, 0, &cli_error));
    uint64_t seed = ss_rng_bits(rng);
    ss_rng_free(rng);
    return seed;
}

static void report_estimate(const ss_estimate *e)
{
    cli_text(e->method);
    CLI_NUMBERS(e->hurst, e->se, e->lo, e->hi, (double)e->n, e->from, e->to);
    cli_text(e->unit);
    if (window)
        cli_number((double)start);
    if (by_order)
        cli_number(e->q);
    if (by_scale)
        cli_number((double)e->point_count - 1);
}

static void report_points(const ss_estimate *e)
{
    for (const ss_point *p = e->points; p < e->points + e->point_count; p++) {
        cli_text(e->method);
        CLI_NUMBERS(p->x, p->y, p->fit, p->lo, p->hi, p->used, e->hurst);
        if (by_order)
            cli_number(e->q);
        if (by_scale)
            cli_text(e->unit);
    }
}

static void report_verdict(const char *place)
{
    const ss_verdict *v;
    cli_check_data(ss_analysis_verdict(analysis, &v, &cli_error));
    cli_text(v->name);
    for (const char *const *sentence = v->evidence; *sentence; sentence++)
        cli_inform("%s%s", place, *sentence);
}

/* A method that does not apply is left out, unless nothing else was asked for. */
static void estimate(size_t index, const char *place)
{
    const ss_estimate *e;
    const char *name = ss_analysis_name(analysis, index);
    ss_status status = ss_analysis_estimate(analysis, index, &e, &cli_error);
    if (status == SS_BAD_DATA && (window || ss_analysis_name(analysis, 1))) {
        cli_warn("%s%s is left out: %s", place, name, cli_error.message);
        return;
    }
    cli_check_data(status);
    cli_say("%smethod=%s%s", place, name, e->details);
    char source[128];
    snprintf(source, sizeof source, "%s%s: ", place, name);
    if (e->warning && !verdict)
        cli_pass_warning(source, e->warning);
    (points ? report_points : report_estimate)(e);
    if (verdict)
        report_verdict(place);
    estimates++;
}

static void report_ranges(const char *place)
{
    const ss_estimate *e;
    cli_check_data(ss_analysis_by_scale(analysis, &cli_error));
    for (size_t i = 0; (e = ss_analysis_range(analysis, i)); i++) {
        if (e->warning)
            cli_warn("%sscales from %g to %g %s: %s", place, e->from, e->to,
                     !isnan(cli_axis()->slot) ? "s" : "samples", e->warning);
        if (!points && isnan(e->hurst))
            continue;
        (points ? report_points : report_estimate)(e);
        estimates++;
    }
}

static void analyse(void)
{
    char place[64] = "";
    if (window)
        snprintf(place, sizeof place, "window at %" PRIu64 ": ", start);
    ss_status status = ss_analysis_check(analysis, &cli_error);
    if (status != SS_OK && window) {
        cli_warn("%sleft out: %s", place, cli_error.message);
        return;
    }
    cli_check_data(status);
    if (by_scale)
        report_ranges(place);
    for (size_t i = 0; !by_scale && ss_analysis_name(analysis, i); i++)
        estimate(i, place);
    if (!cli.quiet && !verdict)
        cli_check_data(ss_analysis_diagnose(analysis, &cli_error));
    for (size_t i = 0; ss_analysis_warning(analysis, i); i++)
        cli_pass_warning(place, ss_analysis_warning(analysis, i));
    cli_flush_report();
}

/* `held` has the window, if the next one overlaps it. */
static void next_window(double *held)
{
    ss_analysis_clear(analysis);
    start += step;
    if (!held)
        return;
    memmove(held, held + step, (size_t)(window - step) * sizeof *held);
    cli_check_data(ss_analysis_add(analysis, held, (size_t)(window - step), &cli_error));
}

static void run_windows(void)
{
    uint64_t seen = 0, covered = 0;
    double *x, *held = step < window ? cli_resize(NULL, (size_t)window, sizeof *held) : NULL;
    for (size_t n; (n = cli_read(&x));) {
        for (size_t part; n > 0; n -= part, x += part, seen += part) {
            uint64_t wanted = seen < start ? start - seen : window - (seen - start);
            part = wanted < n ? (size_t)wanted : n;
            if (seen < start)
                continue;
            cli_check_data(ss_analysis_add(analysis, x, part, &cli_error));
            if (held)
                memcpy(held + (seen - start), x, part * sizeof *x);
            if (part < wanted)
                continue;
            analyse();
            covered = start + (step > window ? step : window);
            next_window(held);
        }
    }
    free(held);
    if (start == 0)
        cli_fail(CLI_FAILURE, "%s: %" PRIu64 " samples do not fill one window", cli_input_name(),
                 seen);
    if (seen > covered)
        cli_warn("the last %" PRIu64 " samples do not fill a window, and are left out",
                 seen - covered);
}

static void run_whole(void)
{
    double *x;
    for (size_t n; (n = cli_read(&x));)
        cli_check_data(ss_analysis_add(analysis, x, n, &cli_error));
    analyse();
}

static void check_options(void)
{
    if (cli_given("window") && window < 32U + cli_given("diff"))
        cli_fail(CLI_USAGE, "--window must be at least 32, or with --diff 33");
    if (cli_given("step") && step == 0)
        cli_fail(CLI_USAGE, "--step must be at least 1");
    cli_refuse(window ? "points" : "step", window ? "is not used with --window" : "needs --window");
    if (verdict)
        cli_refuse("method points by-scale", "is not used with --verdict");
    else if (by_scale)
        cli_refuse("method", "is not used with --by-scale");
}

static void start_analysis(void)
{
    const char *method = verdict || by_scale ? "whittle-robust" : cli.method;
    ss_analysis_free(analysis);
    cli_check(ss_analysis_new(&analysis, method, cli.settings.item, &cli_error));
}

int main(int argc, char **argv)
{
    cli_parse(&program, argc, argv);
    check_options();
    step = step ? step : window;
    by_order = cli_given("q") || (cli.method && strstr(cli.method, "mfdfa"));
    cli_set(&cli.settings, "threads", (double)cli.threads, NULL);
    cli_take(&cli.settings, "slot");
    start_analysis(); /* so that a wrong option does not wait for input */

    cli_open_report(6);
    cli_columns(points ? "method x y fit lo hi used H" : "method H se lo hi n from to unit");
    cli_columns(window ? "start" : "");
    cli_columns(by_order ? "q" : "");
    cli_columns(verdict ? "verdict" : "");
    if (by_scale)
        cli_column(points ? "unit" : "octaves");
    ss_reader *reader = cli_open_input();
    if (!isnan(cli_axis()->slot))
        cli_set(&cli.settings, "slot", cli_axis()->slot, NULL);
    if (ss_reader_unit(reader)->is_increment && !cli_given("counter"))
        cli_take(&cli.settings, "diff");
    start_analysis();
    uint64_t seed = bootstrap_seed();
    ss_analysis_set_source(analysis, simulate, &seed);
    (window ? run_windows : run_whole)();
    if (estimates == 0)
        cli_fail(CLI_FAILURE, "%s: %s", cli_input_name(),
                 by_scale ? "no power law holds over two octaves; --points shows the scales"
                          : "no method gives an estimate");
    ss_analysis_free(analysis);
    return cli_finish_report();
}
