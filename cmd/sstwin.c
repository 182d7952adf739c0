/* sstwin: generates traffic from a model. */
#include "cli/cli.h"
#include "cli/generate.h"
#include "cli/progress.h"

#include <selfsim/twin.h>
#include <stdlib.h>

enum { SAMPLES_PER_THREAD = 1 << 18, SAMPLES_PER_SOURCE = 1 << 16 };

static uint64_t skip, runs = 1;
static bool whole;

static const cli_option options[] = {
    {'n', "count", "N", CLI_COUNT, &cli.count, "stop after N samples; else run without end"},
    {0, "skip", "K", CLI_COUNT, &skip, "start K samples in, at once"},
    {0, "runs", "R", CLI_COUNT, &runs,
     "write R series of that length, from one stream after another"},
    {0, "integer", NULL, CLI_FLAG, &whole, "give whole numbers, keeping the mean"},
    {0},
};

static const cli_program program = {
    .name = "sstwin",
    .summary = "Generate traffic without end from a model that ssfit made, or from a preset.",
    .operands = "[model]",
    .example = "sstwin titanic --sources 20 -n 1e5 -b | ssstat",
    .groups = CLI_WRITES | CLI_SEEDED,
    .options = options,
    .common = ss_twin_method,
};

static void write_run(ss_twin *twin, double *x, size_t block, uint64_t before)
{
    double carry = 0;
    for (uint64_t done = 0, n; cli.count == 0 || done < cli.count; done += n) {
        n = cli.count == 0 || cli.count - done > block ? block : cli.count - done;
        cli_check(ss_twin_fill(twin, skip + done, x, n, &cli_error));
        if (whole)
            ss_round_carrying(x, n, &carry);
        cli_write_series(x, n);
        cli_progress_set(before + done + n);
    }
}

int main(int argc, char **argv)
{
    cli_parse(&program, argc, argv);
    cli_check_runs(runs);
    const char *name = cli_operand();
    cli_end_operands();
    ss_model *model = cli_load_model(name ? name : "-");
    size_t threads = cli_endless_threads();
    size_t block = threads > 1            ? threads * SAMPLES_PER_THREAD
                   : cli_given("sources") ? SAMPLES_PER_SOURCE
                                          : CLI_BLOCK;
    ss_twin_spec spec = {.model = model,
                         .settings = cli.settings.item,
                         .seed = cli.seed,
                         .threads = (unsigned)threads};
    ss_twin *twin;
    cli_check(ss_twin_new(&twin, &spec, &cli_error));
    cli_say("%s", ss_twin_describe(twin));
    for (size_t i = 0; ss_twin_warning(twin, i); i++)
        cli_pass_warning("", ss_twin_warning(twin, i));
    cli_open_series();

    double *x = cli_resize(NULL, block, sizeof *x);
    for (uint64_t run = 0; run < runs; run++) {
        ss_twin_set_stream(twin, (uint32_t)(cli.seed.stream + run));
        write_run(twin, x, block, run * cli.count);
    }
    free(x);
    ss_twin_free(twin);
    ss_model_free(model);
    return cli_finish();
}
