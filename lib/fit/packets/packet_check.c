#include "fit/packets.h"

/* Sizes or gaps that are within this factor count as the same. */
#define FORGIVEN 1.05
/* A figure that is off by more than this share draws a warning, and so does such a distance. */
#define POOR_ERROR 0.25
#define POOR_DISTANCE 0.1
/* The rate and the distances are usually some five times closer than the delays, and this gives
 * them a say without letting them rule. */
#define CLOSER 2

static ss_pair in_seconds(double trace, double twin)
{
    return (ss_pair){trace / SS_NANOSECONDS, twin / SS_NANOSECONDS};
}

static void add_row(ss_packet_check *check, const char *panel, double x, ss_pair p)
{
    check->row[check->rows++] = ss_plain_comparison(panel, x, p.trace, p.twin);
}

static void add_rows(const ss_meter *trace, const ss_meter *twins, ss_packet_check *check)
{
    const double *p = ss_compared_probability;
    for (size_t high = 0; high < 2; high++)
        for (size_t load = 0; load < SS_LOADS; load++)
            add_row(check, high ? "delay-99" : "delay", ss_loads[load],
                    check->delay[2 * load + high]);
    add_row(check, "rate", NAN, check->rate);
    for (size_t i = 0; i < SS_COMPARED_QUANTILES; i++)
        add_row(check, "size", p[i],
                (ss_pair){ss_quantile(&trace->sizes, p[i]), ss_quantile(&twins->sizes, p[i])});
    for (size_t i = 0; i < SS_COMPARED_QUANTILES; i++)
        add_row(check, "gap", p[i],
                in_seconds(ss_quantile(&trace->gaps, p[i]), ss_quantile(&twins->gaps, p[i])));
}

/* Each word has a class of its own. */
static void compare_mark(const ss_meter *trace, const ss_meter *twins, size_t m,
                         ss_packet_check *check)
{
    const ss_tree *tree = &trace->model->tree[SS_FIRST_MARK_TREE + m];
    const double *own = trace->in_class[SS_FIRST_MARK_TREE + m];
    size_t most = 0;
    for (size_t c = 0; c < tree->classes; c++)
        most = own[c] > own[most] ? c : most;
    check->mark[m] = (ss_pair){trace->mark[m] / trace->packets, twins->mark[m] / twins->packets};
    if (trace->model->marks.mark[m].words == 0)
        return;
    check->commonest[m] = (size_t)tree->value[most * SS_CLASS_VALUES];
    check->mark[m] = (ss_pair){own[most] / trace->packets,
                               twins->in_class[SS_FIRST_MARK_TREE + m][most] / twins->packets};
}

void ss_compare_packets(const ss_meter *trace, const ss_meter *twins, ss_packet_check *check)
{
    double own[SS_DELAYS], theirs[SS_DELAYS];
    *check = (ss_packet_check){
        .rate = {trace->packets / trace->duration * SS_NANOSECONDS,
                 twins->packets / twins->duration * SS_NANOSECONDS},
        .mean_size = {trace->work / trace->packets, twins->work / twins->packets},
        .size_distance = ss_quantile_distance(&trace->sizes, &twins->sizes, FORGIVEN),
        .gap_distance = ss_quantile_distance(&trace->gaps, &twins->gaps, FORGIVEN)};
    ss_measured_delays(trace, own);
    ss_measured_delays(twins, theirs);
    for (size_t d = 0; d < SS_DELAYS; d++) {
        check->delay[d] = in_seconds(own[d], theirs[d]);
        check->delay_error = fmax(check->delay_error, ss_ratio_error(own[d], theirs[d]));
    }
    for (size_t m = 0; m < trace->model->marks.count; m++)
        compare_mark(trace, twins, m, check);
    add_rows(trace, twins, check);
}

static double error_of(ss_pair p)
{
    return ss_ratio_error(p.trace, p.twin);
}

/* The worst of the delays is too much a matter of luck, so all of them count. */
double ss_packet_demerit(const ss_packet_check *check)
{
    double squares = 0;
    for (size_t d = 0; d < SS_DELAYS; d++)
        squares += pow(log1p(error_of(check->delay[d])), 2);
    return sqrt(squares / SS_DELAYS) +
           CLOSER * (error_of(check->rate) + check->size_distance + check->gap_distance);
}

static void report_pair(const char *what, ss_pair p, char *text, size_t size)
{
    ss_append(text, size, "%-30.30s %11.4g %11.4g", what, p.trace, p.twin);
    if (p.trace != 0)
        ss_append(text, size, " %+6.1f%%", 100 * (p.twin / p.trace - 1));
    ss_append(text, size, "\n");
}

void ss_report_packet_check(const ss_packet_check *check, const ss_marks *marks, char *text,
                            size_t size)
{
    ss_append(text, size, "%-30s %11s %11s %7s\n", "packets", "trace", "twins", "differ");
    report_pair("packets a second", check->rate, text, size);
    report_pair("mean size", check->mean_size, text, size);
    for (size_t d = 0; d < SS_DELAYS; d++) {
        char what[64] = "";
        ss_append(what, sizeof what, "%s delay (s) at load %g", d % 2 ? "99%" : "mean",
                  ss_loads[d / 2]);
        report_pair(what, check->delay[d], text, size);
    }
    for (size_t m = 0; m < marks->count; m++) {
        const ss_mark *mark = &marks->mark[m];
        char what[128] = "";
        if (mark->words)
            ss_append(what, sizeof what, "share with %s %s", mark->name,
                      mark->word[check->commonest[m]]);
        else
            ss_append(what, sizeof what, "mean %s", mark->name);
        report_pair(what, check->mark[m], text, size);
    }
    ss_append(text, size,
              "The distributions of the sizes are %.3f apart, and those of the gaps %.3f.\n",
              check->size_distance, check->gap_distance);
}

void ss_warn_of_packet_errors(const ss_packet_check *check, const ss_marks *marks,
                              ss_notes *warnings)
{
    if (check->delay_error > POOR_ERROR)
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "the delays of the twins' packets differ from the trace's by up to %.0f%%, as "
                    "they often do if a few bursts decide them",
                    ceil(100 * check->delay_error));
    if (error_of(check->rate) > POOR_ERROR)
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "the twins have %.3g packets a second, but the trace has %.3g",
                    check->rate.twin, check->rate.trace);
    if (fmax(check->size_distance, check->gap_distance) > POOR_DISTANCE)
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "the twins' %s are unlike the trace's: their distributions are %.2f apart",
                    check->size_distance > check->gap_distance ? "sizes" : "gaps",
                    fmax(check->size_distance, check->gap_distance));
    for (size_t m = 0; m < marks->count; m++)
        if (error_of(check->mark[m]) > POOR_ERROR)
            ss_add_note(warnings, SS_CAUSE_OTHER,
                        "the twins' mark %s differs from the trace's by %.0f%%",
                        marks->mark[m].name, 100 * error_of(check->mark[m]));
}
