/* Turns events into a series or into their gaps, or a series into a coarser one. */
#include "cli/cli.h"

#include <selfsim/stats.h>

static uint64_t sum, average;

static const cli_option options[] = {
    {0, "sum", "M", CLI_COUNT, &sum, "add each M samples of a series"},
    {0, "average", "M", CLI_COUNT, &average, "or take their mean"},
    {0},
};

static const cli_program program = {
    .name = "ssbin",
    .summary = "Turn a capture or other timed events into a series, or coarsen a series.",
    .operands = "[file]",
    .example = "printf '0.1 60\\n0.4 1500\\n2.2 576\\n' | ssbin --width 1 -c 1 --weight 2",
    .most_used = "width weight duration sum column",
    .groups = CLI_READS | CLI_READS_EVENTS | CLI_WRITES,
    .options = options,
    .omitted = "marks",
};

static void write_bins(void)
{
    double *x;
    cli_open_table(cli_given("weight") ? 2 : 1);
    cli_write_axis(cli_bin_events(CLI_TIMES));
    for (size_t n; (n = cli_read(&x));)
        cli_write_series(x, n);
}

static void write_gaps(void)
{
    static double block[CLI_BLOCK], weight[CLI_BLOCK];
    cli_refuse("weight duration end duration-unit origin max-empty drop-last", "needs --width");
    cli_take(&cli.events, "gaps");
    cli_open_table(1);
    ss_trace *events = cli_open_events(CLI_TIMES);
    size_t n;
    cli_check(ss_trace_read_events(events, block, weight, 1, &n, &cli_error));
    for (bool first = true; n > 0 && cli_room(1); first = false) {
        cli_check(ss_trace_read_events(events, block, weight, cli_room(CLI_BLOCK), &n, &cli_error));
        if (first && n == 0)
            cli_fail(CLI_FAILURE, "%s: a single event has no gaps", cli_input_name());
        cli_advance(n);
        cli_write_series(block, n);
    }
}

static void write_groups(void)
{
    cli_refuse("width weight duration end duration-unit origin gaps reorder max-empty "
               "drop-last time-unit",
               "is not used with --sum or --average");
    ss_grouping grouping = {.size = sum ? sum : average, .average = !sum};
    if (grouping.size == 0 || (cli_given("sum") && cli_given("average")))
        cli_fail(CLI_USAGE, "give one of --sum and --average, with at least 1");
    cli_open_table(0);
    ss_axis axis = ss_axis_of_groups(cli_axis(), grouping.size, grouping.average);
    cli_write_axis(&axis);
    uint64_t total = 0;
    double *x;
    for (size_t n; (n = cli_read(&x)); total += n)
        cli_write_series(x, ss_aggregate(&grouping, x, n));
    if (total < grouping.size)
        cli_fail(CLI_FAILURE, "%s: %" PRIu64 " samples do not fill one group", cli_input_name(),
                 total);
    if (grouping.waiting > 0)
        cli_warn("the last group has only %" PRIu64 " of its %" PRIu64 " samples, and is left out",
                 grouping.waiting, grouping.size);
}

int main(int argc, char **argv)
{
    cli_parse(&program, argc, argv);
    cli_open_series(0);
    if (cli_given("weight") || sum > 1)
        cli_set(&cli.reader, "meaning", 0, "work");
    if (cli_given("sum") || cli_given("average"))
        write_groups();
    else if (cli_given("width"))
        write_bins();
    else if (cli_given("gaps"))
        write_gaps();
    else
        cli_fail(CLI_USAGE,
                 "give --width or --gaps for events, or --sum or --average for a series");
    return cli_finish();
}
