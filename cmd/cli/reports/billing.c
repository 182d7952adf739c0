/* The rate that a provider bills for each month. Of the five-minute rates it drops the top 5%, and
 * takes the next. */
#include "cli/cli.h"

#include <unistd.h>

enum { PERIOD = 300, MOST_COLUMNS = 2 };

/* The five-minute means of a column, in the unit of its samples. One that is not known is NaN. */
typedef struct {
    char name[64];
    ss_axis axis; /* of the samples, but with the start of the first period */
    double *rate;
    size_t n;
} rates;

/* Shorter slots are put in the periods of the clock, and are shared out if they straddle two. */
static void average(rates *r, const double *x, size_t n)
{
    double slot = fabs(r->axis.slot - PERIOD) < 3 ? PERIOD : r->axis.slot;
    if (isnan(slot) || slot > PERIOD)
        cli_fail(CLI_FAILURE,
                 isnan(slot) ? "%s: billing needs a column of times, or --slot"
                             : "%s: billing needs slots of 5 min or less, and these are longer",
                 cli_input_name());
    double lead =
        slot < PERIOD && r->axis.start > 0 ? fmod(PERIOD - fmod(r->axis.start, PERIOD), PERIOD) : 0;
    r->axis.start += lead;
    r->n = (size_t)fmax(floor(((double)n * slot - lead) / PERIOD + 1e-9), 0);
    r->rate = cli_resize(NULL, r->n + 1, sizeof *r->rate);
    for (size_t k = 0; k < r->n; k++) {
        double from = (lead + PERIOD * (double)k) / slot, to = from + PERIOD / slot, sum = 0;
        for (size_t t = (size_t)(from + 1e-9); t < n && (double)t < to - 1e-9; t++)
            sum += x[t] * (fmin(to, (double)t + 1) - fmax(from, (double)t));
        r->rate[k] = sum / (to - from);
    }
}

static rates read_rates(const char *path, const char *column)
{
    rates r = {.name = "rate"};
    size_t n, place;
    if (column)
        cli_set(&cli.reader, "column", 0, column);
    ss_reader *reader = cli_open_next_input(path);
    if (cli_has_events() && !cli_given("width"))
        cli_set(&cli.events, "width", PERIOD, NULL);
    double *x = cli_read_all(&n);
    r.axis = *cli_axis();
    for (size_t i = 0; i < n; i++)
        if (x[i] < 0)
            cli_fail(CLI_FAILURE, "%s: %g is no rate; %s", cli_input_name(), x[i],
                     cli_advice(SS_CAUSE_BELOW_AXIS));
    if (strcmp(r.axis.unit, SS_UNKNOWN_UNIT) == 0 && cli_reports_to_person())
        cli_inform("the rates are in the unit of the samples, which --sample-unit can name");
    if (column && ss_reader_find_column(reader, column, &place, NULL) == SS_OK)
        snprintf(r.name, sizeof r.name, "%s",
                 *ss_reader_column_name(reader, place) ? ss_reader_column_name(reader, place)
                                                       : column);
    average(&r, x, n);
    free(x);
    return r;
}

/* The input is read once for each column, so standard input is first copied to a file. */
static void read_both(const char *path, char *names, rates r[MOST_COLUMNS])
{
    char block[1 << 16];
    int fd = cli_open_file(path ? path : "-");
    FILE *copy = fd == STDIN_FILENO || lseek(fd, 0, SEEK_CUR) < 0 ? tmpfile() : NULL;
    for (ssize_t n; copy && (n = read(fd, block, sizeof block)) > 0;)
        cli_check(
            ss_write_bytes(fileno(copy), "a copy of the input", block, (size_t)n, &cli_error));
    for (size_t c = 0; c < MOST_COLUMNS; c++) {
        if (copy && (dup2(fileno(copy), STDIN_FILENO) < 0 || lseek(STDIN_FILENO, 0, SEEK_SET) < 0))
            cli_fail(CLI_FAILURE, "cannot read a copy of the input");
        r[c] = read_rates(copy ? "-" : path, strsep(&names, ","));
    }
    if (names)
        cli_fail(CLI_USAGE, "--billing takes one column or two");
    if (copy)
        fclose(copy);
}

/* Gives both the same periods, and the second the unit of the first. */
static void align(rates r[MOST_COLUMNS])
{
    double worth[MOST_COLUMNS] = {1, 1}, lag = round((r[1].axis.start - r[0].axis.start) / PERIOD);
    bool is_alike = strcmp(r[0].axis.unit, r[1].axis.unit) == 0;
    for (size_t c = 0; c < MOST_COLUMNS && !is_alike; c++)
        if (ss_sample_worth(*r[c].axis.unit ? r[c].axis.unit : "B", r[c].axis.slot, &worth[c],
                            NULL) != SS_OK ||
            ss_axis_counts_events(&r[0].axis) != ss_axis_counts_events(&r[1].axis))
            cli_fail(CLI_FAILURE, "%s: the two columns are in different units", cli_input_name());
    size_t skipped[MOST_COLUMNS] = {(size_t)fmax(-lag, 0), (size_t)fmax(lag, 0)};
    size_t n = (size_t)fmax((double)(skipped[0] + r[0].n), (double)(skipped[1] + r[1].n));
    for (size_t c = 0; c < MOST_COLUMNS; c++) {
        r[c].rate = cli_resize(r[c].rate, n + 1, sizeof *r[c].rate);
        for (size_t k = n; k-- > 0;)
            r[c].rate[k] = k >= skipped[c] && k < skipped[c] + r[c].n
                               ? r[c].rate[k - skipped[c]] * worth[c] / worth[0]
                               : NAN;
        r[c].axis.start -= PERIOD * (double)skipped[c];
        r[c].n = n;
    }
}

static int by_falling_rate(const void *a, const void *b)
{
    return (*(const double *)a < *(const double *)b) - (*(const double *)a > *(const double *)b);
}

/* It leaves out what is not known, and lowers `fewest` to the number of the rest. */
static double billed(double *x, size_t n, size_t *fewest)
{
    size_t known = 0;
    for (size_t i = 0; i < n; i++)
        if (!isnan(x[i]))
            x[known++] = x[i];
    qsort(x, known, sizeof *x, by_falling_rate);
    *fewest = known < *fewest ? known : *fewest;
    return known > 0 ? x[known / 20] : NAN;
}

/* A period belongs to the month in which it starts. Without dates there is only one. */
static int month_of(const rates *r, double period)
{
    if (isnan(r->axis.start))
        return 0;
    struct tm date = cli_calendar(r->axis.start + PERIOD * period);
    return 12 * (date.tm_year + 1900) + date.tm_mon;
}

static double factor_of(const char *units, const ss_axis *axis)
{
    double size, worth;
    if (ss_rate_unit_parse(units, &size, &cli_error) != SS_OK)
        cli_fail(CLI_USAGE, "--units %s", cli_error.message);
    if (ss_sample_worth(*axis->unit ? axis->unit : "B", axis->slot, &worth, NULL) != SS_OK ||
        ss_axis_counts_events(axis) != (*units == '/'))
        cli_fail(CLI_USAGE, "the samples are not known to be in a unit like %s; give --sample-unit",
                 units);
    return worth / axis->slot / size;
}

static void report_month(rates *r, size_t columns, size_t first, size_t n, const char *units)
{
    char month[32];
    size_t known = n, count = columns > 1 ? 5 : 1;
    double figure[5], *sum = cli_resize(NULL, 2 * n, sizeof *sum), *larger = sum + n;
    for (size_t k = 0; columns > 1 && k < n; k++) {
        sum[k] = r[0].rate[first + k] + r[1].rate[first + k];
        larger[k] = isnan(sum[k]) ? NAN : fmax(r[0].rate[first + k], r[1].rate[first + k]);
    }
    for (size_t c = 0; c < columns; c++)
        figure[c] = billed(r[c].rate + first, n, &known);
    if (columns > 1) {
        figure[2] = billed(sum, n, &known);
        figure[3] = fmax(figure[0], figure[1]);
        figure[4] = billed(larger, n, &known);
    }
    int number = month_of(r, (double)first);
    bool is_whole = known == n && month_of(r, (double)first - 1) != number &&
                    month_of(r, (double)(first + n)) != number;
    snprintf(month, sizeof month, "%04d-%02d", number / 12, number % 12 + 1);
    cli_text(number > 0 ? month : NULL);
    for (size_t i = 0; i < count; i++) {
        if (units || !cli_reports_to_person())
            cli_number(figure[i] * (units ? factor_of(units, &r->axis) : 1));
        else
            cli_text(cli_rate_words(figure[i], &r->axis).text);
    }
    if (units)
        cli_text(units);
    cli_number((double)known);
    cli_text(is_whole ? NULL : "partial");
    free(sum);
}

void cli_report_billing(const char *units)
{
    rates r[MOST_COLUMNS] = {0};
    const char *path = cli_operand(), *chosen = cli_get(&cli.reader, "column"),
               *missing = cli_get(&cli.reader, "missing");
    size_t columns = chosen && strchr(chosen, ',') ? 2 : 1;
    char *names = cli_copy(chosen ? chosen : "");
    cli_end_operands();
    if (missing && strcmp(missing, "skip") == 0)
        cli_take(&cli.reader, "missing");
    cli_set(&cli.reader, "holes", 1, NULL);
    cli_set(&cli.reader, "meaning", 0, "work");
    if (columns > 1) {
        read_both(path, names, r);
        align(r);
    } else {
        *r = read_rates(path, chosen);
    }
    if (r->n == 0)
        cli_fail(CLI_FAILURE, "%s: the input holds no whole period of 5 min", cli_input_name());
    cli_head_report(NULL);
    cli_column("month");
    for (size_t c = 0; c < columns; c++)
        cli_column(columns > 1 ? r[c].name : "rate");
    cli_columns(columns > 1 ? "sum larger larger-each-time" : "");
    cli_columns(units ? "unit samples note" : "samples note");
    for (size_t first = 0, end = 0; first < r->n; first = end) {
        for (int month = month_of(r, (double)first);
             end < r->n && month_of(r, (double)end) == month;)
            end++;
        report_month(r, columns, first, end - first, units);
    }
    free(r[0].rate);
    free(r[1].rate);
    free(names);
}
