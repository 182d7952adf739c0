/* ssmarg: passes a series through a shaper, which gives it another marginal. */
#include "cli/cli.h"

static const char *input = "normal", *gop, *model_file;
static bool whole;

static const cli_option options[] = {
    {0, "input", "DIST", CLI_TEXT, &input,
     "what the input is: normal (default), normal:mean=M,sd=S, poisson:mean=M, or ranks for "
     "anything"},
    {0, "gop", "PATTERN", CLI_TEXT, &gop, "frame types in turn, each given as TYPE=DIST"},
    {0, "model", "FILE", CLI_TEXT, &model_file, "take the marginals from a model, or a preset"},
    {0, "integer", NULL, CLI_FLAG, &whole, "give whole numbers, keeping the mean"},
    {0},
};

static const cli_program program = {
    .name = "ssmarg",
    .summary = "Give a series the marginal distribution DIST, written name:key=value,...",
    .operands = "DIST [file]",
    .example = "ssgen-fgn -H 0.8 -n 2^16 -b | ssmarg gamma:mean=1000,sd=400 -b | ssstat",
    .most_used = "list integer binary",
    .groups = CLI_READS | CLI_WRITES | CLI_SEEDED,
    .options = options,
    .memory_advice = "--input ranks holds it all, while normal and poisson stream",
    .omitted = "sample-unit",
    .listed = ss_dist_family,
};

/* By frame type; a single marginal is that of type 0. */
static cli_frame_types types;

static const ss_dist **load_cycle(size_t *period)
{
    *period = gop && *gop ? strlen(gop) : 1;
    const ss_dist **cycle = cli_resize(NULL, *period, sizeof(ss_dist *));
    if (gop)
        cli_load_frame_types(gop, &types);
    else if (*cli.operands)
        types.marginal[0] = cli_load_dist(cli_operand());
    else
        cli_fail(CLI_USAGE, "give a distribution, such as exponential:mean=1; see --list");
    for (size_t i = 0; i < *period; i++)
        cycle[i] = types.marginal[gop ? (unsigned char)gop[i] : 0];
    return cycle;
}

static void describe(const ss_dist *const *cycle, size_t period)
{
    for (size_t i = 0; i < period; i++) {
        size_t first = 0;
        while (cycle[first] != cycle[i])
            first++;
        if (first < i)
            continue;
        cli_say("marginal=%s mean=%g sd=%g", ss_dist_describe(cycle[i]), ss_dist_mean(cycle[i]),
                sqrt(ss_dist_variance(cycle[i])));
        if (isinf(ss_dist_variance(cycle[i])))
            cli_warn("%s has infinite variance, so the input's H will not carry over to the output",
                     ss_dist_describe(cycle[i]));
    }
}

static void compare_with_twin(const ss_model *model)
{
    double own, better;
    if (ss_model_has_better_twin(model, &own, &better) && own > better)
        cli_warn("this is the model's Gaussian part, which misses the trace's capacity by %.0f%%; "
                 "sstwin misses it by %.0f%%",
                 100 * own, 100 * better);
    else if (ss_model_has_better_twin(model, &own, &better))
        cli_warn("this is the model's Gaussian part; sstwin gives the twin that ssfit chose");
}

static void shape(ss_shaper *shaper, double *x, size_t n)
{
    static double carry;
    cli_check_data(ss_shaper_apply(shaper, x, n, &cli_error));
    if (whole)
        ss_round_carrying(x, n, &carry);
    const char *warning = ss_shaper_warning(shaper, n == 0);
    if (warning && !cli_given("as-is") && (!cli_axis()->is_normal || cli_given("input")))
        cli_refuse_flaw(warning, cli_advice(SS_CAUSE_WRONG_MARGINAL));
    cli_write_series(x, n);
}

static void shape_by_ranks(ss_shaper *shaper)
{
    size_t n;
    double *x = cli_read_all(&n);
    cli_check_data(ss_normal_scores(x, n, cli.seed, &cli_error));
    shape(shaper, x, n);
    free(x);
}

static void shape_stream(ss_shaper *shaper)
{
    double *x;
    for (size_t n = 1; n > 0; shape(shaper, x, n))
        n = cli_read(&x);
}

int main(int argc, char **argv)
{
    cli_parse(&program, argc, argv);
    if (model_file)
        cli_refuse("gop", "is not used with --model");
    bool by_ranks = strcmp(input, "ranks") == 0;
    ss_dist *assumed = by_ranks || strcmp(input, "normal") == 0 ? NULL : cli_load_dist(input);
    ss_model *model = model_file ? cli_load_model(model_file) : NULL;
    size_t period;
    const ss_dist **own = model ? NULL : load_cycle(&period);
    const ss_dist *const *cycle = model ? ss_model_cycle(model, &period) : own;
    ss_shaper *shaper;
    cli_check(ss_shaper_new(&shaper, cycle, period, assumed, cli.seed, &cli_error));
    describe(cycle, period);
    if (model)
        compare_with_twin(model);

    cli_open_series(0);
    cli_open_input();
    ss_axis axis = model ? *ss_model_axis(model) : ss_unknown_axis();
    axis.slot = isnan(cli_axis()->slot) ? axis.slot : cli_axis()->slot;
    axis.start = cli_axis()->start;
    cli_write_axis(&axis);
    (by_ranks ? shape_by_ranks : shape_stream)(shaper);

    ss_shaper_free(shaper);
    ss_model_free(model);
    ss_dist_free(assumed);
    free(own);
    for (size_t type = 0; type < CLI_FRAME_TYPES; type++)
        ss_dist_free(types.marginal[type]);
    return cli_finish();
}
