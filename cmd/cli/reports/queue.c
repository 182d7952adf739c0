/* The report that ssqueue and ssloss share: every row in a pipe, and the answer for a person. */
#include "cli/cli.h"

static cli_queue_report report;
static bool theory, units, started, buffer_time, has_target, has_classes;

static const char *name_of(ss_metric answer)
{
    if (answer == SS_METRIC_SERVERS)
        return "servers";
    return answer == SS_METRIC_BURST ? "burst" : "capacity";
}

static bool is_varied(const char *option)
{
    return report.varied && strcmp(report.varied, option) == 0;
}

/* A link loses large packets more often, so their share is not that of the bytes. */
static bool loses_packets(void)
{
    return cli_is_among("trace", cli.method) && report.answer == SS_METRIC_CAPACITY &&
           !cli_service_column;
}

/* The part of it that is varied has a column of its own. */
static void describe_target(char *text, size_t size)
{
    const char *loss = cli_get(&cli.settings, "target-loss"),
               *delay = cli_get(&cli.settings, "target-delay"),
               *share = cli_get(&cli.settings, "quantiles"),
               *metric = cli_get(&cli.settings, "metric");
    if (loss && !is_varied("target-loss"))
        snprintf(text, size, "to lose %s%s",
                 cli_share_words(cli_to_number("--target-loss", loss)).text,
                 loses_packets() ? " of packets" : "");
    if (delay && !is_varied("target-delay") && !is_varied("quantiles"))
        snprintf(text, size, "%g%% %s within %s",
                 100 * (share ? cli_to_number("--quantiles", share) : 0.99),
                 metric && strcmp(metric, "wait") == 0 ? "start" : "done", delay);
}

static void name_columns_for_person(void)
{
    char target[128] = "", range[32];
    const char *level = cli_get(&cli.settings, "confidence");
    describe_target(target, sizeof target);
    snprintf(range, sizeof range, "%g%% range",
             100 * (level ? cli_to_number("--confidence", level) : 0.95));
    cli_columns("start");
    const char *losses = loses_packets() ? "packets to lose" : "to lose";
    cli_column(report.varied && !is_varied("target-loss") ? report.varied : losses);
    cli_column("flows");
    cli_column(target);
    cli_column(cli_given("burst") ? "burst" : "buffer");
    bool is_speed = report.answer == SS_METRIC_CAPACITY && cli_service_column;
    const char *answer = is_speed ? "times as fast" : name_of(report.answer);
    cli_column(has_target && !cli_given("only") ? answer : "value");
    cli_column(range);
    cli_columns("theory note");
}

void cli_queue_columns(cli_queue_report wanted)
{
    report = wanted;
    theory = cli_given("theory") || cli_given("theory-only");
    units = cli_given("units");
    has_target = cli_get(&cli.settings, "target-loss") || cli_given("target-delay");
    has_classes = cli.method && strcmp(cli.method, "shared") == 0;
    if (cli_reports_to_person()) {
        name_columns_for_person();
        return;
    }
    cli_columns("metric buffer value lo hi at note");
    cli_columns(theory ? "theory formula" : "");
    cli_columns(units ? "unit" : "");
    cli_columns(report.has_windows ? "start" : "");
    cli_columns(has_classes ? "largest" : "");
}

/* The library then warns of these rows alone. */
void cli_ask_only_for_answers(ss_metric answer)
{
    static char metrics[256];
    if (cli_get(&cli.settings, "target-loss") || cli_given("target-delay"))
        snprintf(metrics, sizeof metrics, "%s,next-%s,growth,run-out,tail%s", name_of(answer),
                 name_of(answer),
                 cli_given("target-delay") ? ""
                                           : ",queue-quantile,wait-quantile,response-quantile");
    else
        snprintf(metrics, sizeof metrics,
                 "loss,work-loss,queue,wait,response,slowdown,%s,tail,queue-quantile,wait-quantile,"
                 "response-quantile,slowdown-quantile,class-slowdown,class-slowdown-quantile",
                 cli_given("load") ? "capacity" : "load");
    size_t used = strlen(metrics);
    snprintf(metrics + used, sizeof metrics - used, "%s",
             cli_given("time-scale") ? ",time-scale" : "");
    if (!cli_given("only"))
        cli_set(&cli.settings, "only", 0, metrics);
}

static const char *name_of_events(void)
{
    if (has_classes)
        return "flows";
    return cli_given("servers") || cli_service_column ? "requests" : "packets";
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
                     row->unit ? row->unit : name_of_events());
    } else if (cli_is_among(row->metric, "loss work-loss tail load target")) {
        words = cli_share_words(value);
    } else if (strstr(row->metric, "capacity")) {
        words = cli_rate_words(value, axis);
    } else if (is_queue ||
               cli_is_among(row->metric, "lost offered served backlog burst next-burst")) {
        words = cli_size_words(value, axis);
    } else if (!isnan(axis->slot) &&
               (strstr(row->metric, "response") ||
                cli_is_among(row->metric,
                             "wait wait-quantile delay target-delay horizon time-scale"))) {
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
    const char *name = row->metric + (isnan(row->largest) ? 0 : strlen("class-"));
    bool is_next = strncmp(name, "next-", strlen("next-")) == 0;
    if (row->kind == report.answer && has_target && !cli_given("only"))
        snprintf(label, sizeof label, "%s",
                 report.varied && !cli_given("next") && !cli_given("run-out") ? "" : report.source);
    else if (is_next && !isnan(slot))
        snprintf(label, sizeof label, "next %s", cli_time_words(row->at * slot).text);
    else if (is_next)
        snprintf(label, sizeof label, "next %.0f samples", row->at);
    else if (row->kind == SS_METRIC_GROWTH || row->kind == SS_METRIC_RUN_OUT)
        snprintf(label, sizeof label, row->kind == SS_METRIC_GROWTH ? "growth" : "runs out");
    else if (row->kind == SS_METRIC_TAIL)
        snprintf(label, sizeof label, "queue over %s", buffer_in_words(row->at).text);
    else if (strstr(row->metric, "-quantile"))
        snprintf(label, sizeof label, "%.*s, %g%% within", (int)strcspn(name, "-"), name,
                 100 * row->at);
    else if (!isnan(row->at))
        snprintf(label, sizeof label, "%s at %g", row->metric, row->at);
    else
        snprintf(label, sizeof label,
                 cli_is_among(name, "queue wait response slowdown") ? "mean %s" : "%s", name);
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
                                       [SS_REMARK_UNEVEN] = "stretches differ",
                                       [SS_REMARK_GROWING] = "",
                                       [SS_REMARK_SHRINKING] = "",
                                       [SS_REMARK_NO_GROWTH] = "",
                                       [SS_REMARK_ALREADY] = "",
                                       [SS_REMARK_UPPER_BOUND] = ""};
    char note[40];
    const char *words = row->remark < sizeof said / sizeof *said ? said[row->remark] : NULL;
    const char *name = row->note ? row->note : "";
    snprintf(note, sizeof note, "%s", words ? words : name);
    for (char *dash; (dash = strchr(note, '-'));)
        *dash = ' ';
    cli_text(note);
}

typedef struct {
    char value[128], range[192];
} phrases;

static phrases phrase_growth(const ss_queue_result *row)
{
    phrases p = {"none can be told", ""};
    const char *period = isnan(report.axis.slot) ? "over the trace" : "a year";
    if (row->remark != SS_REMARK_NO_GROWTH)
        snprintf(p.value, sizeof p.value, "%.0f%% %s", 100 * row->value, period);
    if (!isnan(row->lo))
        snprintf(p.range, sizeof p.range, "%.0f to %.0f%%", 100 * row->lo, 100 * row->hi);
    return p;
}

/* As a date if the input has dates, and with the time of day if that is soon. */
static cli_words time_ahead_in_words(const ss_queue_result *row, double value)
{
    char one[32];
    double unit, end = report.has_windows ? NAN : cli_input_end();
    cli_words words = {.text = "never"};
    snprintf(one, sizeof one, "1%s", row->unit ? row->unit : "");
    if (isinf(value) || ss_time_parse(one, &unit, NULL) != SS_OK)
        return words;
    struct tm date = cli_calendar(fmin(fmax(end + value * unit, 0), 2.5e11));
    if (!isnan(end))
        strftime(words.text, sizeof words.text,
                 row->value * unit < 2 * 86400 ? "%Y-%m-%d %H:%M" : "%Y-%m-%d", &date);
    else if (value == 0)
        strcpy(words.text, "now");
    else
        snprintf(words.text, sizeof words.text, "in %.40s%s",
                 (row->unit ? cli_time_words(value * unit) : cli_number_words(value)).text,
                 row->unit ? "" : " samples");
    return words;
}

static phrases phrase_run_out(const ss_queue_result *row)
{
    phrases p = {"not known", ""};
    bool is_bound = row->remark == SS_REMARK_UPPER_BOUND;
    double known = isnan(row->value) ? row->hi : row->value;
    if (row->remark == SS_REMARK_ALREADY || row->remark == SS_REMARK_NO_GROWTH)
        snprintf(p.value, sizeof p.value, "%s",
                 row->value == 0 ? "it already has" : "no growth can be told");
    else if (isfinite(known))
        snprintf(p.value, sizeof p.value, "%s%s", time_ahead_in_words(row, known).text,
                 is_bound ? " or sooner" : "");
    if (row->value > 0)
        snprintf(p.range, sizeof p.range, "%s to %s", time_ahead_in_words(row, row->lo).text,
                 time_ahead_in_words(row, row->hi).text);
    return p;
}

static phrases phrase_amount(const ss_queue_result *row)
{
    phrases p = {"not known", ""};
    bool is_bound = isnan(row->value) || row->remark == SS_REMARK_LOWER_BOUND;
    double known = isnan(row->value) ? row->lo : row->value;
    cli_words words = in_words(row, is_bound && !(known > 0) ? row->hi : known);
    if (!is_bound || known > 0)
        snprintf(p.value, sizeof p.value, "%s%s", is_bound ? "at least " : "", words.text);
    if (!isnan(row->lo + row->hi))
        snprintf(p.range, sizeof p.range, "%s to %s%s", cli_number_words(row->lo / words.size).text,
                 cli_number_words(row->hi / words.size).text,
                 *words.unit == '%' || isnan(row->value) ? words.unit : "");
    return p;
}

static void put_row_for_person(const ss_queue_result *row, double start, const char *varied)
{
    static bool has_shown_growth; /* which is the same for every buffer */
    char class[96] = "", formula[128];
    if (row->kind == SS_METRIC_GROWTH &&
        ((has_shown_growth && !report.has_windows) || isnan(row->value)))
        return;
    has_shown_growth |= row->kind == SS_METRIC_GROWTH;
    phrases said = row->kind == SS_METRIC_GROWTH ? phrase_growth(row) : phrase_amount(row);
    said = row->kind == SS_METRIC_RUN_OUT ? phrase_run_out(row) : said;
    cli_words buffer =
        isnan(row->buffer_time) ? buffer_in_words(row->buffer) : cli_time_words(row->buffer_time);

    cli_number(report.has_windows ? start : NAN);
    cli_text(is_varied("target-loss") ? cli_share_words(cli_to_number("--target-loss", varied)).text
                                      : varied);
    if (!isnan(row->largest))
        snprintf(class, sizeof class, "%s%s", isinf(row->largest) ? "larger" : "up to ",
                 isinf(row->largest) ? "" : cli_size_words(row->largest, &report.axis).text);
    cli_text(class);
    put_label(row);
    const char *buffers = cli_get(&cli.settings, "buffer");
    cli_text(buffers && strchr(buffers, ',') && row->kind != SS_METRIC_GROWTH ? buffer.text : NULL);
    cli_text(cli_given("theory-only") ? NULL : said.value);
    cli_text(said.range);
    snprintf(formula, sizeof formula, "%s says %g", row->formula ? row->formula : "", row->theory);
    cli_text(row->kind == SS_METRIC_SERVERS && row->formula ? formula
                                                            : in_words(row, row->theory).text);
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
    cli_text(row->metric);
    CLI_NUMBERS(row->buffer, row->value, row->lo, row->hi, row->at);
    cli_text(row->note);
    if (theory) {
        cli_number(row->theory);
        cli_text(row->formula);
    }
    if (units)
        cli_text(row->unit);
    if (report.has_windows)
        cli_number(start);
    if (has_classes)
        cli_number(row->largest);
    if (buffer_time)
        cli_number(row->buffer_time);
    if (report.varied)
        cli_copied(varied);
}
