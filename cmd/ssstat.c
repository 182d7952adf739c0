#include "cli/cli.h"

#include <selfsim/stats.h>
#include <stdlib.h>

static bool histogram, ccdf;
static uint64_t bins;

static const cli_option options[] = {
    {0, "histogram", NULL, CLI_FLAG, &histogram, "give a histogram"},
    {0, "bins", "N", CLI_COUNT, &bins, "of N bins; else 2 n^(1/3), up to 100"},
    {0, "ccdf", NULL, CLI_FLAG, &ccdf, "give the complementary distribution function"},
    {0},
};

static const cli_program program = {
    .name = "ssstat",
    .summary = "Give moments, quantiles, a test of normality and an interval for the mean.",
    .operands = "[file]",
    .example = "ssgen-fgn -n 1e5 -b | ssmarg weibull:shape=2,scale=1 -b | ssstat",
    .groups = CLI_READS | CLI_REPORTS,
    .options = options,
    .memory_advice = "--moments streams any length",
    .common = ss_summary_method,
};

static void report_statistics(ss_summary *summary)
{
    ss_statistic *statistics;
    size_t count;
    cli_check_data(ss_summary_statistics(summary, &statistics, &count, &cli_error));
    if (ss_summary_is_correlated(summary))
        cli_warn("the samples are correlated, so se, lo, hi and the test of normality do not hold; "
                 "they are for independent replications");
    cli_columns("statistic value");
    for (size_t i = 0; i < count; i++) {
        cli_text(statistics[i].name);
        cli_number(statistics[i].value);
    }
    free(statistics);
}

static void report_histogram(ss_summary *summary)
{
    ss_bin *bin;
    size_t count = bins;
    cli_check_data(ss_summary_histogram(summary, &bin, &count, &cli_error));
    cli_columns("from to count density");
    for (size_t i = 0; i < count; i++) {
        cli_number(bin[i].from);
        cli_number(bin[i].to);
        cli_number(bin[i].count);
        cli_number(bin[i].density);
    }
    free(bin);
}

static void report_ccdf(ss_summary *summary)
{
    ss_tail_point *point;
    size_t count;
    cli_check_data(ss_summary_ccdf(summary, &point, &count, &cli_error));
    cli_columns("x ccdf");
    for (size_t i = 0; i < count; i++) {
        cli_number(point[i].x);
        cli_number(point[i].above);
    }
    free(point);
}

int main(int argc, char **argv)
{
    cli_parse(&program, argc, argv);
    if (cli_given("bins") && bins == 0)
        cli_fail(CLI_USAGE, "--bins must be at least 1");
    histogram = histogram || bins > 0;
    if (histogram)
        cli_refuse("ccdf", "is not used with --histogram");
    if (histogram || ccdf)
        cli_refuse("quantiles confidence moments", "is not used with --histogram or --ccdf");
    ss_summary *summary;
    cli_check(ss_summary_new(&summary, cli.settings.item, &cli_error));
    cli_open_report(10);
    cli_open_input();
    double *x;
    for (size_t n; (n = cli_read(&x));)
        cli_check_data(ss_summary_add(summary, x, n, &cli_error));
    (histogram ? report_histogram : ccdf ? report_ccdf : report_statistics)(summary);
    ss_summary_free(summary);
    return cli_finish_report();
}
