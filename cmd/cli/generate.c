#include "cli/generate.h"

#include "cli/cli.h"

enum { LARGE_MEAN = 20, MOST_USEFUL_THREADS = 16 };

cli_generator_arguments cli_generator = {.runs = 1};

static const ss_method *find(const ss_method *(*methods)(size_t), const char *name)
{
    size_t i = 0;
    while (methods(i) && strcmp(methods(i)->name, name) != 0)
        i++;
    return methods(i);
}

static const char *choose_method(void)
{
    bool sequential = cli.program->methods == ss_sequential_method;
    if (!cli.method)
        return cli.program->methods(0)->name;
    if (find(sequential ? ss_fixed_length_method : ss_sequential_method, cli.method))
        cli_fail(CLI_USAGE, "%s is a method of %s", cli.method,
                 sequential ? "ssgen-fgn" : "ssgen-seq");
    if (!find(cli.program->methods, cli.method))
        cli_fail(CLI_USAGE, "unknown method '%s'; see --list", cli.method);
    return cli.method;
}

static void warn_of_default_sd(const char *method)
{
    const char *mean = cli_get(&cli.settings, "mean");
    const ss_param *sd = find(cli.program->methods, method)->params;
    while (sd->name && strcmp(sd->name, "sd") != 0)
        sd++;
    if (mean && sd->name && !cli_given("sd") && !cli_given("peakedness") &&
        cli_to_number("--mean", mean) > LARGE_MEAN)
        cli_warn("the standard deviation is still 1, so the series hardly varies about its mean of "
                 "%s; give --sd",
                 mean);
}

static ss_process *choose_process(void)
{
    const cli_generator_arguments *a = &cli_generator;
    if (a->acf)
        cli_refuse("hurst process ar ma", "is not used with --acf");
    ss_process *process = a->acf ? cli_load_acf(a->acf)
                                 : cli_make_process(a->process ? a->process : "fgn",
                                                    cli_take(&cli.settings, "H"), a->ar, a->ma);
    if (!a->marginal)
        return process;
    cli_refuse("mean sd peakedness cumulative", "is not used with --for; ssmarg sets the marginal");
    ss_dist *dist = cli_load_dist(a->marginal);
    cli_check(ss_process_correct_for(process, dist, &cli_error));
    ss_dist_free(dist);
    return process;
}

size_t cli_endless_threads(void)
{
    if (cli.threads == 0)
        return 1;
    return cli.threads < MOST_USEFUL_THREADS ? cli.threads : MOST_USEFUL_THREADS;
}

void cli_check_runs(uint64_t runs)
{
    if (runs == 0 || runs - 1 > UINT32_MAX - cli.seed.stream)
        cli_fail(CLI_USAGE, "--runs must be at least 1, and its last stream below 2^32");
    if (cli_given("runs") && cli.count == 0)
        cli_fail(CLI_USAGE, "--runs needs the length of each, from -n");
    cli_progress_expect((double)runs * (double)cli.count);
}

static void write_runs(ss_generator *generator, size_t block)
{
    enum { CACHE_LINE = 64 }; /* a vector that straddles two is half as fast */
    double *room = cli_resize(NULL, block + CACHE_LINE / sizeof *room, sizeof *room);
    double *x = room + (CACHE_LINE - (uintptr_t)room % CACHE_LINE) / sizeof *room;
    uint64_t done = 0;
    for (uint64_t run = 0; run < cli_generator.runs; run++) {
        if (run > 0)
            cli_check(
                ss_generator_restart(generator, (uint32_t)(cli.seed.stream + run), &cli_error));
        for (size_t n = block; n == block; cli_progress_set(done += n)) {
            cli_check(ss_generator_read(generator, x, block, &n, &cli_error));
            cli_write_series(x, n);
        }
    }
    free(room);
}

void cli_generate(ss_generator_spec spec, bool any_process, size_t block)
{
    ss_generator *generator;
    if (cli_generator.model)
        cli_refuse("hurst process ar ma acf for mean sd peakedness", "is not used with --model");
    ss_model *model = cli_generator.model ? cli_load_model(cli_generator.model) : NULL;
    ss_process *process = any_process && !model ? choose_process() : NULL;
    spec.process = model ? ss_model_process(model) : process;
    spec.method = choose_method();
    spec.settings = cli.settings.item;
    spec.length = cli.count;
    spec.seed = cli.seed;
    if (cli.count == 0 && cli.program->methods == ss_fixed_length_method)
        cli_fail(CLI_USAGE, "give the length with -n; ssgen-seq runs without end");
    cli_check_runs(cli_generator.runs);
    cli_end_operands();
    cli_open_series(cli_generator.runs * cli.count);
    cli_check(ss_generator_new(&generator, &spec, &cli_error));
    cli_say("%s", ss_generator_describe(generator));
    warn_of_default_sd(spec.method);
    ss_axis axis = ss_unknown_axis();
    axis.is_normal = ss_generator_is_normal(generator);
    if (cli_given("slot") && !cli_given("gaps"))
        axis.slot = cli_to_time("--slot", cli_get(&cli.settings, "slot"));
    cli_write_axis(&axis);
    write_runs(generator, block);
    ss_generator_free(generator);
    ss_process_free(process);
    ss_model_free(model);
}
