#include "cli/cli.h"
#include "cli/generate.h"

#include <string.h>

static const char *kind, *ar, *ma, *acf_file, *marginal, *model_file;

static const cli_option options[] = {
    {'n', "count", "N", CLI_COUNT, &cli.count, "the length, such as 1000, 1e6 or 2^20"},
    {0, "process", "NAME", CLI_TEXT, &kind, "fgn (default) or farima, with d = H - 1/2"},
    {0, "ar", "LIST", CLI_TEXT, &ar, "FARIMA's autoregressive coefficients"},
    {0, "ma", "LIST", CLI_TEXT, &ma, "FARIMA's moving-average coefficients"},
    {0, "acf", "FILE", CLI_TEXT, &acf_file, "follow this autocorrelation, from lag 0"},
    {0, "for", "DIST", CLI_TEXT, &marginal, "correct the correlation for ssmarg DIST"},
    {0, "model", "FILE", CLI_TEXT, &model_file, "follow a model from ssfit, or a preset"},
    {0},
};

static const cli_program program = {
    .name = "ssgen-fgn",
    .summary = "Generate a Gaussian self-similar series of known length.",
    .operands = "",
    .example = "ssgen-fgn -H 0.8 -n 2^20 -s 1 -b | sshurst",
    .groups = CLI_WRITES | CLI_SEEDED,
    .options = options,
    .memory_advice = "this method holds the whole series, while ssgen-seq streams any length",
    .methods = ss_fixed_length_method,
};

static ss_process *choose_process(void)
{
    if (acf_file) {
        cli_refuse("hurst process ar ma", "is not used with --acf");
        return cli_load_acf(acf_file);
    }
    return cli_make_process(kind ? kind : "fgn", cli_take(&cli.settings, "H"), ar, ma);
}

static void correct(ss_process *process)
{
    cli_refuse("mean sd peakedness cumulative", "is not used with --for; ssmarg sets the marginal");
    ss_dist *dist = cli_load_dist(marginal);
    cli_check(ss_process_correct_for(process, dist, &cli_error));
    ss_dist_free(dist);
}

static void warn_if_slow(void)
{
    double n = (double)cli.count;
    if (cli.method && strcmp(cli.method, "hosking") == 0 && n >= 0x1p16)
        cli_warn(
            "hosking takes O(n^2) time, here roughly %.0f seconds; -m exact gives the same law "
            "in n log n",
            6e-10 * n * n);
}

int main(int argc, char **argv)
{
    cli_parse(&program, argc, argv);
    if (model_file)
        cli_refuse("hurst process ar ma acf for mean sd peakedness", "is not used with --model");
    ss_model *model = model_file ? cli_load_model(model_file) : NULL;
    ss_process *process = model ? NULL : choose_process();
    if (marginal)
        correct(process);
    if (cli.count == 0)
        cli_fail(CLI_USAGE, "give the length with -n; ssgen-seq runs without end");
    warn_if_slow();
    cli_generate((ss_generator_spec){.process = model ? ss_model_process(model) : process,
                                     .threads = (unsigned)cli.threads},
                 CLI_BLOCK);
    ss_process_free(process);
    ss_model_free(model);
    return cli_finish();
}
