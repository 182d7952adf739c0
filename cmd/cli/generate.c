#include "cli/generate.h"

#include "cli/messages.h"
#include "cli/options.h"
#include "cli/output.h"
#include "cli/progress.h"

#include <stdlib.h>
#include <string.h>

enum { LARGE_MEAN = 20 };

static bool is_among(const ss_method *(*methods)(size_t), const char *name)
{
    for (size_t i = 0; methods(i); i++)
        if (strcmp(methods(i)->name, name) == 0)
            return true;
    return false;
}

static const char *choose_method(void)
{
    bool sequential = cli.program->methods == ss_sequential_method;
    if (!cli.method)
        return cli.program->methods(0)->name;
    if (is_among(sequential ? ss_fixed_length_method : ss_sequential_method, cli.method))
        cli_fail(CLI_USAGE, "%s is a method of %s", cli.method,
                 sequential ? "ssgen-fgn" : "ssgen-seq");
    if (!is_among(cli.program->methods, cli.method))
        cli_fail(CLI_USAGE, "unknown method '%s'; see --list", cli.method);
    return cli.method;
}

static bool has_sd(const char *name)
{
    for (size_t i = 0; cli.program->methods(i); i++)
        for (const ss_param *p = cli.program->methods(i)->params; p->name; p++)
            if (strcmp(cli.program->methods(i)->name, name) == 0 && strcmp(p->name, "sd") == 0)
                return true;
    return false;
}

static void warn_of_default_sd(const char *method)
{
    const char *mean = cli_get(&cli.settings, "mean");
    if (mean && !cli_given("sd") && !cli_given("peakedness") && has_sd(method) &&
        cli_to_number("--mean", mean) > LARGE_MEAN)
        cli_warn("the standard deviation is still 1, so the series hardly varies about its mean of "
                 "%s; give --sd",
                 mean);
}

void cli_generate(ss_generator_spec spec, size_t block)
{
    ss_generator *generator;
    spec.method = choose_method();
    spec.settings = cli.settings.item;
    spec.length = cli.count;
    spec.seed = cli.seed;
    cli_end_operands();
    cli_open_series();
    cli_check(ss_generator_new(&generator, &spec, &cli_error));
    cli_say("%s", ss_generator_describe(generator));
    warn_of_default_sd(spec.method);

    double *x = cli_resize(NULL, block, sizeof *x);
    uint64_t done = 0;
    for (size_t n = block; n == block; cli_progress_set(done += n)) {
        cli_check(ss_generator_read(generator, x, block, &n, &cli_error));
        cli_write_series(x, n);
    }
    free(x);
    ss_generator_free(generator);
}
