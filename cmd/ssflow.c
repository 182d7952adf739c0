/* ssflow: generates flows between hosts, for a simulator. */
#include "cli/cli.h"

#include <unistd.h>

enum { FLOWS = 1 << 12 };

static const char *size, *matrix;

static const cli_option options[] = {
    {0, "size", "DIST", CLI_TEXT, &size,
     "the bytes of a flow, such as cdf:FILE; else give a model"},
    {0, "matrix", "FILE", CLI_TEXT, &matrix, "how often each host sends to each other"},
    {'n', "count", "N", CLI_COUNT, &cli.count, "stop after N flows; else run without end"},
    {0},
};

static const cli_program program = {
    .name = "ssflow",
    .summary = "Generate flows between hosts, from a model or from a distribution of sizes.",
    .operands = "[model]",
    .example = "ssflow --size pareto:shape=1.5,mean=1e5 --hosts 16 --link 10Gbit/s --load 0.5 -n 5",
    .most_used = "size hosts link load duration to",
    .groups = CLI_WRITES_FLOWS | CLI_SEEDED,
    .options = options,
    .common = ss_flow_source_method,
};

static void write_flows(ss_flow_source *source, int fd)
{
    static ss_flow block[FLOWS];
    ss_flow_writer *writer;
    const ss_flow_run *run = ss_flow_source_run(source);
    cli_say("%s", run->description);
    if (run->warning)
        cli_pass_warning("", run->warning);
    uint64_t count = run->flows;
    if (count == 0 || (cli.count > 0 && cli.count < count))
        count = cli.count;
    cli_check(ss_flow_writer_new(&writer, fd, cli_output_name(), cli.writer.item, run->hosts, count,
                                 &cli_error));
    cli_expect_writes(false);
    cli_progress_expect((double)count);
    for (uint64_t done = 0; count == 0 || done < count; cli_progress_set(done)) {
        size_t n = count == 0 || count - done > FLOWS ? FLOWS : (size_t)(count - done);
        cli_check(ss_flow_source_read(source, block, n, &n, &cli_error));
        cli_check(ss_flow_writer_write(writer, block, n, &cli_error));
        done += n;
    }
    ss_flow_writer_free(writer);
}

int main(int argc, char **argv)
{
    cli_parse(&program, argc, argv);
    const char *name = cli_operand();
    cli_end_operands();
    if (!name && !size && isatty(STDIN_FILENO))
        cli_fail(CLI_USAGE, "give --size, or a model that ssfit made of flows; see --help");
    int fd = cli_open_output();
    ss_model *model = name || !size ? cli_load_model(name ? name : "-") : NULL;
    ss_dist *sizes = size ? cli_load_dist(size) : NULL;
    size_t entries = 0;
    ss_matrix_entry *weights = matrix ? cli_load_matrix(matrix, &entries) : NULL;

    ss_flow_source *source;
    ss_flow_spec spec = {model, sizes, weights, entries, cli.settings.item, cli.seed};
    cli_check(ss_flow_source_new(&source, &spec, &cli_error));
    write_flows(source, fd);
    ss_flow_source_free(source);
    free(weights);
    ss_dist_free(sizes);
    ss_model_free(model);
    return cli_finish();
}
