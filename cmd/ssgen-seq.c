/* ssgen-seq: runs a generator that goes on without end. */
#include "cli/cli.h"
#include "cli/generate.h"

/* A thread must have this much to do for its start to pay. */
enum { SAMPLES_PER_THREAD = 1 << 19, LARGEST_BLOCK = 1 << 21 };

static uint64_t skip;

static const cli_option options[] = {
    {'n', "count", "N", CLI_COUNT, &cli.count, "stop after N samples; else run without end"},
    {0, "skip", "K", CLI_COUNT, &skip, "start K samples in; at once for cascade and multiscale"},
    CLI_GENERATOR_OPTIONS,
    {0},
};

static const cli_program program = {
    .name = "ssgen-seq",
    .summary = "Generate a self-similar series without end, in bounded memory.",
    .operands = "",
    .example = "ssgen-seq -H 0.8 -n 1e6 -b | ssmarg exponential:mean=1 -b | ssstat",
    .most_used = "hurst count seed binary method",
    .groups = CLI_WRITES | CLI_SEEDED,
    .options = options,
    .methods = ss_sequential_method,
};

int main(int argc, char **argv)
{
    cli_parse(&program, argc, argv);
    size_t threads = cli_endless_threads();
    bool any_process = cli_generator.process || cli_generator.marginal || cli_generator.model;
    if (!any_process)
        cli_refuse("ar ma", "needs --process farima");

    size_t block = threads < 4 ? threads * SAMPLES_PER_THREAD : LARGEST_BLOCK;
    cli_generate((ss_generator_spec){.skip = skip, .threads = (unsigned)threads}, any_process,
                 threads == 1 ? CLI_BLOCK : block);
    return cli_finish();
}
