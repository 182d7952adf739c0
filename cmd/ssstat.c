/* ssstat: moments, quantiles and intervals of a series, or of groups of rows. */
#include "cli/cli.h"
#include "cli/groups.h"

static bool histogram, ccdf, billing;
static uint64_t bins;
static const char *by, *bounds, *units;
static double least = -INFINITY, most = INFINITY;

static const cli_option options[] = {
    {0, "by", "COLUMNS", CLI_TEXT, &by, "give a row for each group that agrees in these columns"},
    {0, "bounds", "LO,HI", CLI_TEXT, &bounds, "keep the interval inside this range, such as 0,1"},
    {0, "histogram", NULL, CLI_FLAG, &histogram, "give a histogram"},
    {0, "bins", "N", CLI_COUNT, &bins, "the number of its bins (default 2 n^(1/3), up to 100)"},
    {0, "ccdf", NULL, CLI_FLAG, &ccdf, "give the complementary distribution function"},
    {0, "billing", NULL, CLI_FLAG, &billing,
     "give each month's 95th percentile, of one column or of two as in,out"},
    {0, "units", "UNIT", CLI_TEXT, &units, "give that in this unit, such as Mbit/s"},
    {0},
};

static const cli_program program = {
    .name = "ssstat",
    .summary = "Give moments, quantiles, a test of normality and an interval for the mean.",
    .operands = "[file]",
    .example = "ssgen-fgn -n 1e5 -b | ssmarg weibull:shape=2,scale=1 -b | ssstat",
    .most_used = "column by histogram billing",
    .groups = CLI_READS | CLI_BINS | CLI_REPORTS,
    .options = options,
    .memory_advice = "--moments streams any length, and so does --by with few groups",
    .common = ss_summary_method,
};

static void read_bounds(void)
{
    double *given;
    size_t count;
    if (ss_list_parse(bounds, &given, &count, NULL) != SS_OK || count != 2 || given[0] >= given[1])
        cli_fail(CLI_USAGE, "--bounds is two rising numbers, such as 0,1 or 0,inf, not '%s'",
                 bounds);
    least = given[0];
    most = given[1];
    free(given);
}

static void report_statistics(ss_summary *summary)
{
    ss_statistic *statistics;
    ss_sample_moments m;
    size_t count;
    cli_check_data(ss_summary_statistics(summary, &statistics, &count, &cli_error));
    cli_check_data(ss_summary_moments(summary, &m, &cli_error));
    cli_check_data(ss_bound_interval(&m, least, most, &cli_error));
    if (isnan(m.se) && ss_summary_is_correlated(summary))
        cli_warn("the samples are correlated for too long, beside their number, to give the mean "
                 "an interval");
    cli_columns("statistic value");
    for (const ss_statistic *s = statistics; s < statistics + count; s++) {
        double value = s->value;
        if (cli_is_among(s->name, "lo hi"))
            value = *s->name == 'l' ? m.lo : m.hi;
        cli_text(s->name);
        if (cli_is_among(s->name, "mean se lo hi"))
            cli_estimate(value, m.lo, m.hi);
        else
            cli_number(value);
    }
    free(statistics);
}

static void report_histogram(ss_summary *summary)
{
    ss_bin *bin;
    size_t count = bins;
    cli_check_data(ss_summary_histogram(summary, &bin, &count, &cli_error));
    cli_columns("from to count density");
    for (size_t i = 0; i < count; i++)
        CLI_NUMBERS(bin[i].from, bin[i].to, bin[i].count, bin[i].density);
    free(bin);
}

static void report_ccdf(ss_summary *summary)
{
    ss_tail_point *point;
    size_t count;
    cli_check_data(ss_summary_ccdf(summary, &point, &count, &cli_error));
    cli_columns("x ccdf");
    for (size_t i = 0; i < count; i++)
        CLI_NUMBERS(point[i].x, point[i].above);
    free(point);
}

static void report_series(void)
{
    ss_summary *summary;
    cli_check(ss_summary_new(&summary, cli.settings.item, &cli_error));
    cli_open_input();
    double *x;
    for (size_t n; (n = cli_read(&x));)
        cli_check_data(ss_summary_add(summary, x, n, &cli_error));
    if (histogram)
        report_histogram(summary);
    else
        (ccdf ? report_ccdf : report_statistics)(summary);
    ss_summary_free(summary);
}

static bool is_quantile(const ss_statistic *statistic)
{
    return *statistic->name == 'q';
}

/* A column of the input gives way if it has the name of one of ours. */
static void name_columns(ss_reader *reader, const cli_groups *groups, const ss_statistic *statistic,
                         size_t count)
{
    for (size_t i = 0; i < groups->columns; i++) {
        char name[256];
        const char *own = ss_reader_column_name(reader, groups->column[i]);
        bool clashes = cli_is_among(own, "n mean se lo hi sd min max note");
        if (*own)
            snprintf(name, sizeof name, "%s%s", clashes ? "by-" : "", own);
        else
            snprintf(name, sizeof name, "column%zu", groups->column[i] + 1);
        cli_column(name);
    }
    cli_columns("n mean se lo hi sd min max");
    for (size_t i = 0; i < count; i++)
        if (is_quantile(&statistic[i]))
            cli_column(statistic[i].name);
    cli_column("note");
}

static bool holds_shares(ss_reader *reader, const cli_groups *groups, const cli_group *group)
{
    for (size_t i = 0; i < groups->columns; i++)
        if (strcmp(ss_reader_column_name(reader, groups->column[i]), "metric") == 0)
            return cli_is_among(group->cell[i], "loss work-loss tail");
    return false;
}

static const char *note_on(const cli_group *group, const ss_sample_moments *m, bool shares)
{
    if (m->max == 0 && (shares || least == 0))
        return "none-observed";
    if (m->n < 2)
        return "too-few";
    if (ss_summary_is_correlated(group->summary))
        return "correlated";
    return ss_is_too_skewed(m) ? "skewed" : NULL;
}

static void report_group(const cli_group *group, bool shares, const ss_statistic *statistic,
                         size_t count)
{
    ss_sample_moments m;
    cli_check_data(ss_summary_moments(group->summary, &m, &cli_error));
    shares = shares && !bounds && m.min >= 0 && m.max <= 1;
    cli_check_data(ss_bound_interval(&m, shares ? 0 : least, shares ? 1 : most, &cli_error));
    if (!bounds && m.min >= 0 && m.lo < 0)
        m.lo = 0;
    for (char *const *cell = group->cell; *cell; cell++)
        cli_copied(*cell);
    CLI_NUMBERS(m.n, m.mean, m.se, m.lo, m.hi);
    cli_estimate(sqrt(m.variance), m.lo, m.hi);
    cli_estimate(m.min, m.lo, m.hi);
    cli_estimate(m.max, m.lo, m.hi);
    for (size_t i = 0; i < count; i++)
        if (is_quantile(&statistic[i]))
            cli_estimate(statistic[i].value, m.lo, m.hi);
    cli_text(note_on(group, &m, shares));
}

static void report_groups(void)
{
    if (!cli_given("quantiles"))
        cli_set(&cli.settings, "moments", 1, NULL);
    ss_reader *reader = cli_open_table(2);
    cli_groups groups = cli_read_groups(reader, by, cli.settings.item);
    for (size_t i = 0, count; i < groups.count; i++) {
        const cli_group *group = groups.group[i];
        ss_statistic *statistics;
        cli_check_data(ss_summary_statistics(group->summary, &statistics, &count, &cli_error));
        if (i == 0)
            name_columns(reader, &groups, statistics, count);
        report_group(group, holds_shares(reader, &groups, group), statistics, count);
        free(statistics);
    }
    cli_release_groups(&groups);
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
        cli_refuse("quantiles confidence moments by bounds",
                   "is not used with --histogram or --ccdf");
    if (bounds)
        read_bounds();
    cli_refuse(billing ? "histogram bins ccdf quantiles confidence moments by bounds" : "units",
               billing ? "is not used with --billing" : "needs --billing");
    cli_open_report(10);
    if (billing)
        cli_report_billing(units);
    else
        (by ? report_groups : report_series)();
    return cli_finish_report();
}
