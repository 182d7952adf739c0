/* The report that ssqueue and ssloss share: every row in a pipe, and the answer for a person. */
#include "cli/cli.h"

static cli_queue_report report;
static bool theory, units, started, buffer_time, has_target;

static void name_columns_for_person(void)
{
    char target[96] = "", range[32];
    const char *level = cli_get(&cli.settings, "confidence"),
               *loss = cli_get(&cli.settings, "target-loss");
    if (has_target && !report.varied)
        snprintf(target, sizeof target, "to lose %s",
                 cli_share_words(cli_to_number("--target-loss", loss)).text);
    snprintf(range, sizeof range, "%g%% range",
             100 * (level ? cli_to_number("--confidence", level) : 0.95));
    cli_columns("start");
    cli_column(has_target ? "to lose" : "rate");
    cli_column(target);
    cli_columns("buffer");
    cli_column(has_target && !cli_given("only") ? "capacity" : "value");
    cli_column(range);
    cli_columns("theory note");
}

void cli_queue_columns(cli_queue_report wanted)
{
    report = wanted;
    theory = cli_given("theory") || cli_given("theory-only");
    units = cli_given("units");
    has_target = cli_get(&cli.settings, "target-loss");
    if (cli_reports_to_person()) {
        name_columns_for_person();
        return;
    }
    cli_columns("metric buffer value lo hi at note");
    cli_columns(theory ? "theory formula" : "");
    cli_columns(units ? "unit" : "");
    cli_columns(report.has_windows ? "start" : "");
}

/* The library then warns of these rows alone. */
void cli_ask_only_for_answers(void)
{
    static char metrics[160];
    const char *answers =
        cli_given("buffer") ? "loss,work-loss,queue,wait,response" : "queue,wait,response";
    if (cli_get(&cli.settings, "target-loss"))
        answers = "capacity,next-capacity";
    const char *beside = cli_given("load") ? ",capacity" : ",load";
    snprintf(metrics, sizeof metrics, "%s%s%s,tail,queue-quantile,wait-quantile,response-quantile",
             answers, *answers == 'c' ? "" : beside, cli_given("time-scale") ? ",time-scale" : "");
    if (cli_reports_to_person() && !cli_given("only"))
        cli_set(&cli.settings, "only", 0, metrics);
}

static cli_words in_words(const ss_queue_result *row, double value)
{
    const ss_axis *axis = &report.axis;
    cli_words words = cli_number_words(value);
    bool is_queue = cli_is_among(row->metric, "queue queue-quantile");
    if (row->unit || (is_queue && report.counts_packets)) {
        size_t used = strlen(words.text);
        if (used > 0)
            snprintf(words.text + used, sizeof words.text - used, " %s",
                     row->unit ? row->unit : "packets");
    } else if (cli_is_among(row->metric, "loss work-loss tail load target")) {
        words = cli_share_words(value);
    } else if (strstr(row->metric, "capacity")) {
        words = cli_rate_words(value, axis);
    } else if (is_queue || cli_is_among(row->metric, "lost offered served backlog")) {
        words = cli_size_words(value, axis);
    } else if (!isnan(axis->slot) &&
               cli_is_among(
                   row->metric,
                   "wait response wait-quantile response-quantile delay horizon time-scale")) {
        words = cli_time_words(value * axis->slot);
        words.size /= axis->slot;
    }
    return words;
}

static cli_words buffer_in_words(double buffer)
{
    return report.counts_packets ? cli_number_words(buffer) : cli_size_words(buffer, &report.axis);
}

static void put_label(const ss_queue_result *row)
{
    char label[128];
    double slot = report.axis.slot;
    int length = (int)strcspn(row->metric, "-");
    if (row->kind == SS_METRIC_CAPACITY && has_target && !cli_given("only"))
        snprintf(label, sizeof label, "%s",
                 report.varied && !cli_given("next") ? "" : report.source);
    else if (row->kind == SS_METRIC_NEXT_CAPACITY && !isnan(slot))
        snprintf(label, sizeof label, "next %s", cli_time_words(row->at * slot).text);
    else if (row->kind == SS_METRIC_NEXT_CAPACITY)
        snprintf(label, sizeof label, "next %.0f samples", row->at);
    else if (row->kind == SS_METRIC_TAIL)
        snprintf(label, sizeof label, "queue over %s", buffer_in_words(row->at).text);
    else if (strstr(row->metric, "-quantile"))
        snprintf(label, sizeof label, "%.*s, %g%% within", length, row->metric, 100 * row->at);
    else if (!isnan(row->at))
        snprintf(label, sizeof label, "%s at %g", row->metric, row->at);
    else
        snprintf(label, sizeof label,
                 cli_is_among(row->metric, "queue wait response") ? "mean %s" : "%s", row->metric);
    cli_text(label);
}

/* A note that needs no more than its own name is that name, with blanks. */
static void put_note(const ss_queue_result *row)
{
    static const char *const said[] = {[SS_REMARK_CORRELATED] = "",
                                       [SS_REMARK_RARE] = "range is rough",
                                       [SS_REMARK_TOO_FEW] = "too few samples",
                                       [SS_REMARK_FEW_BURSTS] = "from few bursts",
                                       [SS_REMARK_SKEWED] = "range too low",
                                       [SS_REMARK_FEW_EFFECTIVE] = "from few runs",
                                       [SS_REMARK_BEYOND_DATA] = "beyond the data",
                                       [SS_REMARK_LOWER_BOUND] = "",
                                       [SS_REMARK_SIMULATION_ONLY] = "range of simulation",
                                       [SS_REMARK_TOO_SHORT] = "trace too short",
                                       [SS_REMARK_BRIEF] = "brief stretch",
                                       [SS_REMARK_UNEVEN] = "stretches differ"};
    char note[40];
    const char *words = row->remark < sizeof said / sizeof *said ? said[row->remark] : NULL;
    const char *name = row->note ? row->note : "";
    snprintf(note, sizeof note, "%s", words ? words : name);
    for (char *dash; (dash = strchr(note, '-'));)
        *dash = ' ';
    cli_text(note);
}

static void put_row_for_person(const ss_queue_result *row, double start, const char *varied)
{
    char value[128], range[192] = "";
    bool is_bound = isnan(row->value) || row->remark == SS_REMARK_LOWER_BOUND;
    double known = isnan(row->value) ? row->lo : row->value;
    cli_words words = in_words(row, is_bound && !(known > 0) ? row->hi : known);
    snprintf(value, sizeof value, "%s%s", is_bound ? "at least " : "", words.text);
    if (is_bound && !(known > 0))
        strcpy(value, "not known");
    if (!isnan(row->lo + row->hi))
        snprintf(range, sizeof range, "%s to %s%s", cli_number_words(row->lo / words.size).text,
                 cli_number_words(row->hi / words.size).text,
                 *words.unit == '%' || isnan(row->value) ? words.unit : "");
    cli_words buffer =
        isnan(row->buffer_time) ? buffer_in_words(row->buffer) : cli_time_words(row->buffer_time);

    cli_number(report.has_windows ? start : NAN);
    cli_text(varied && has_target ? cli_share_words(cli_to_number("--target-loss", varied)).text
                                  : varied);
    put_label(row);
    const char *buffers = cli_get(&cli.settings, "buffer");
    cli_text(buffers && strchr(buffers, ',') ? buffer.text : NULL);
    cli_text(cli_given("theory-only") ? NULL : value);
    cli_text(range);
    cli_text(in_words(row, row->theory).text);
    put_note(row);
}

void cli_queue_row(const ss_queue_result *row, double start, const char *varied)
{
    if (cli_reports_to_person()) {
        put_row_for_person(row, start, varied);
        return;
    }
    if (!started) {
        buffer_time = report.finds_rate && !isnan(row->buffer_time);
        cli_columns(buffer_time ? "buffer-time" : "");
        cli_columns(report.varied ? report.varied : "");
    }
    started = true;
    const double numbers[] = {row->buffer, row->value, row->lo, row->hi, row->at};
    cli_text(row->metric);
    for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++)
        cli_number(numbers[k]);
    cli_text(row->note);
    if (theory) {
        cli_number(row->theory);
        cli_text(row->formula);
    }
    if (units)
        cli_text(row->unit);
    if (report.has_windows)
        cli_number(start);
    if (buffer_time)
        cli_number(row->buffer_time);
    if (report.varied)
        cli_copied(varied);
}
