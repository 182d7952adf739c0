/* ssgen-fgn: runs a generator that makes its whole series at once. */
#include "cli/cli.h"
#include "cli/generate.h"

static const cli_option options[] = {
    {'n', "count", "N", CLI_COUNT, &cli.count, "the length, such as 1000, 1e6 or 2^20"},
    CLI_GENERATOR_OPTIONS,
    {0, "acf", "FILE", CLI_TEXT, &cli_generator.acf, "follow this autocorrelation, from lag 0"},
    {0},
};

static const cli_program program = {
    .name = "ssgen-fgn",
    .summary = "Generate a Gaussian self-similar series of known length.",
    .operands = "",
    .example = "ssgen-fgn -H 0.8 -n 2^20 -s 1 -b | sshurst",
    .most_used = "count hurst seed binary",
    .groups = CLI_WRITES | CLI_SEEDED,
    .options = options,
    .memory_advice = "this method holds the whole series, while ssgen-seq streams any length",
    .methods = ss_fixed_length_method,
};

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
    warn_if_slow();
    cli_generate((ss_generator_spec){.threads = (unsigned)cli.threads}, true, CLI_BLOCK);
    return cli_finish();
}
