/* The reports of ssqueue and ssloss, and their means from ssstat --by: a panel for each metric. */
#include "cli/cli.h"
#include "plot/input.h"

enum { WORD_SIZE = 32 };

typedef enum { PURE, AMOUNT, RATE } dimension;

typedef struct {
    const char *name, *label;
    const char *at; /* what the column `at` holds, if the metric is drawn against that */
    plot_scale scale;
    dimension dimension;
} metric;

static const metric metrics[] = {
    {"loss", "loss ratio", NULL, PLOT_LOG, PURE},
    {"work-loss", "share of the work lost", NULL, PLOT_LOG, PURE},
    {"tail", "P(Q > b)", "level b", PLOT_LOG, PURE},

    {"capacity", "capacity", NULL, PLOT_LINEAR, RATE},
    {"next-capacity", "capacity", NULL, PLOT_LINEAR, RATE},
    {"part-capacity", "capacity", NULL, PLOT_LINEAR, RATE},
    {"later-capacity", "capacity", NULL, PLOT_LINEAR, RATE},
    {"burst", "least burst", "rate", PLOT_LOG_IF_WIDE, AMOUNT},
    {"slowdown-quantile", "quantile of the slowdown", "probability", PLOT_LINEAR, PURE},
    {"lost", "work lost", NULL, PLOT_LINEAR, AMOUNT},
    {"queue", "mean queue", NULL, PLOT_LINEAR, AMOUNT},
    {"wait", "mean wait", NULL, PLOT_LINEAR, PURE},
    {"delay", "bound on the delay", NULL, PLOT_LINEAR, PURE},
    {"response", "mean response time", NULL, PLOT_LINEAR, PURE},
    {"queue-quantile", "quantile of the queue", "probability", PLOT_LINEAR, AMOUNT},
    {"wait-quantile", "quantile of the wait", "probability", PLOT_LINEAR, PURE},
    {"response-quantile", "quantile of the response time", "probability", PLOT_LINEAR, PURE},
};

static metric metric_named(const char *name)
{
    for (size_t i = 0; i < sizeof metrics / sizeof *metrics; i++)
        if (strcmp(metrics[i].name, name) == 0)
            return metrics[i];
    return (metric){name, name, NULL, PLOT_LINEAR, PURE};
}

static bool is_tail(metric m)
{
    return m.at && m.scale == PLOT_LOG;
}

/* The rows are held, since a later one may say how the earlier are to be drawn. */
typedef struct {
    char metric[WORD_SIZE], unit[WORD_SIZE], formula[WORD_SIZE];
    size_t source, identity;
    double buffer, buffer_time, at, theory;
    bool by_level; /* x is the column `at` */
    plot_point point;
} row;

/* Adds "buffer = 10" to the name of a curve, unless the row has no such number. */
static void add_detail(plot_input *in, const char *column, plot_text detail)
{
    plot_text part;
    double value = plot_number(in, column);
    snprintf(part, sizeof part, "%s = %g", column, value);
    for (size_t i = 0; i < in->bys; i++)
        if (in->by[i] == plot_find(in, column))
            return;
    plot_join(detail, isfinite(value) ? part : "");
}

static row read_row(plot_input *in)
{
    plot_text detail = "";
    row r = {.source = in->source,
             .buffer = plot_number(in, "buffer"),
             .buffer_time = plot_number(in, "buffer-time"),
             .at = plot_number(in, "at"),
             .theory = plot_number(in, "theory")};
    snprintf(r.metric, WORD_SIZE, "%s", plot_word(in, "metric"));
    snprintf(r.unit, WORD_SIZE, "%s", plot_word(in, "unit"));
    snprintf(r.formula, WORD_SIZE, "%s", plot_word(in, "formula"));
    metric m = metric_named(r.metric);
    bool windows = plot_has(in, "start");
    r.by_level = m.at && !windows && !isnan(plot_number(in, "at"));
    if ((windows || r.by_level) && strcmp(r.metric, "burst") != 0)
        add_detail(in, "buffer", detail);
    if (strcmp(r.metric, "next-capacity") == 0)
        plot_join(detail, "next");
    if (!r.by_level && strcmp(r.metric, "part-capacity") != 0)
        add_detail(in, "at", detail);
    r.identity = plot_identity_of(in, detail);
    const char *across = r.by_level ? "at" : "buffer";
    r.point = plot_estimate(in, plot_number(in, windows ? "start" : across),
                            plot_find(in, plot_has(in, "value") ? "value" : "mean"));
    if (r.point.y == 0 && m.scale == PLOT_LOG)
        r.point.standing = PLOT_NONE_SEEN;
    return r;
}

/* The first row of this metric and, unless that is NaN, this buffer; or NULL. */
static const row *find(const row *rows, size_t count, const char *name, double buffer)
{
    for (const row *r = rows; r < rows + count; r++)
        if (strcmp(r->metric, name) == 0 && (isnan(buffer) || r->buffer == buffer))
            return r;
    return NULL;
}

/* The row's own unit, or else that of --unit. */
static void label_values(const plot_input *in, const row *r, plot_text label)
{
    plot_text unit = "";
    metric m = metric_named(r->metric);
    plot_join(unit, r->unit);
    if (!*unit && in->request->unit && m.dimension == RATE)
        plot_unit_in_slot(in, unit);
    else if (!*unit && m.dimension == AMOUNT)
        plot_set_text(unit, in->request->unit);
    plot_with_unit(label, m.label, unit);
}

/* A buffer is shown as the time that it takes to empty, if `delay` gives that. */
static void draw_row(plot_input *in, const row *r, const row *delay)
{
    plot_text x_label, y_label;
    metric m = metric_named(r->metric);
    plot_point p = r->point;
    bool windows = plot_has(in, "start");
    if (windows) {
        plot_with_unit(x_label, "start of the window", "samples");
    } else if (r->by_level) {
        plot_with_unit(x_label, m.at, is_tail(m) ? in->request->unit : NULL);
    } else {
        plot_with_unit(x_label, "buffer", delay ? delay->unit : in->request->unit);
        p.x = delay ? delay->point.y : p.x;
    }
    label_values(in, r, y_label);
    plot_panel *panel = plot_panel_named(in->figure, m.label, x_label, y_label);
    panel->x.scale = windows ? PLOT_LINEAR : PLOT_LOG_IF_WIDE;
    panel->y.scale = m.scale;
    plot_add_point(
        plot_curve_of(panel, r->identity, PLOT_JOINED, plot_has(in, "theory") ? "simulated" : ""),
        p);
    plot_add_point(
        plot_curve_of(panel, r->identity, PLOT_MODEL, *r->formula ? r->formula : "theory"),
        plot_at(p.x, r->theory));
}

/* A formula for the tail, with no estimate beside it, is there to be compared with the loss. */
static row beside_loss(const row *tail)
{
    row r = *tail;
    snprintf(r.metric, WORD_SIZE, "loss");
    snprintf(r.formula, WORD_SIZE, "%.16s, P(Q > b)", *tail->formula ? tail->formula : "theory");
    r.buffer = tail->point.x;
    r.by_level = false;
    return r;
}

/* The capacity of each part as steps over time, and then what comes after, against any rate that is
 * to run out. Each buffer has a panel. */
static void draw_parts(plot_input *in, const row *rows, size_t count, const row *part)
{
    const char *given = cli_get(&cli.reader, "slot");
    double end = 0, last = 0, before = 0, slot = given ? cli_to_time("--slot", given) : NAN;
    for (const row *r = rows; r < rows + count; r++) {
        end = strcmp(r->metric, "part-capacity") == 0 ? fmax(end, r->at) : end;
        last = cli_is_among(r->metric, "part-capacity later-capacity") ? fmax(last, r->at) : last;
    }
    plot_time_unit unit = plot_unit_for(end * slot);
    double tick = isnan(slot) ? 1 : slot / unit.seconds;
    /* The first identity gets the solid line. */
    plot_identity_named(in->figure, rows->source, "each part", "");
    for (const row *r = rows; r < rows + count; r++) {
        const struct {
            const char *metric, *name;
            double from, to;
        } kinds[] = {{"part-capacity", "each part", before < r->at ? before : 0, r->at},
                     {"capacity", "whole trace", 0, end},
                     {"next-capacity", "next, with its range", end, end + r->at},
                     {"later-capacity", "forecast", r->at, NAN},
                     {"run-out", "link", 0, last},
                     {0}},
          *kind = kinds;
        while (kind->metric && strcmp(kind->metric, r->metric) != 0)
            kind++;
        if (!kind->metric)
            continue;
        plot_text title, x_label, y_label;
        if (isnan(r->buffer_time))
            snprintf(title, sizeof title, "buffer = %g", r->buffer);
        else
            snprintf(title, sizeof title, "buffer = %g s", r->buffer_time);
        label_values(in, part, y_label);
        plot_panel *panel = plot_panel_named(in->figure, title,
                                             plot_with_unit(x_label, "time", unit.name), y_label);
        plot_set_text(panel->title, title);
        panel->y.from = 0;
        size_t identity = plot_identity_named(in->figure, r->source, kind->name, "");
        plot_point p = strcmp(r->metric, "run-out") == 0 ? plot_at(0, r->at) : r->point;
        p.standing = PLOT_SOUND;
        before = kind == kinds ? r->at : 0;
        for (size_t i = 0; i < 2; i++) {
            p.x = (i == 0 ? kind->from : kind->to) * tick;
            plot_add_point(plot_curve_of(panel, identity, PLOT_LINE, ""), p);
        }
    }
}

/* A whole report, which has a row for the load, is drawn as capacity if it has a target and else as
 * loss, with any tails. Of a report whose metrics were chosen, all are drawn. */
static void draw_report(plot_input *in, const row *rows, size_t count)
{
    const row *part = find(rows, count, "part-capacity", NAN);
    if (part) {
        draw_parts(in, rows, count, part);
        return;
    }
    const char *where = cli_get(&cli.reader, "where");
    bool whole = find(rows, count, "load", NAN) && !(where && strstr(where, "metric="));
    bool has_target = find(rows, count, "target", NAN) || find(rows, count, "target-delay", NAN);
    const char *answer = has_target ? "capacity" : "loss";
    answer = find(rows, count, "burst", NAN) ? "burst" : answer;
    const row *delay = find(rows, count, "delay", NAN);
    bool timed = delay && *delay->unit && !plot_has(in, "start") && in->bys == 0;
    for (const row *r = rows; r < rows + count; r++) {
        bool tail = is_tail(metric_named(r->metric)), is_delay = strcmp(r->metric, "delay") == 0;
        bool moves =
            tail && r->by_level && isnan(r->point.y) && find(rows, count, "loss", r->point.x);
        row shown = moves ? beside_loss(r) : *r;
        if (!whole || strcmp(shown.metric, answer) == 0 ||
            strcmp(shown.metric, "next-capacity") == 0 || (tail && !moves))
            draw_row(in, &shown,
                     timed && !is_delay ? find(rows, count, "delay", shown.buffer) : NULL);
    }
}

void plot_queue(plot_input *in)
{
    row *rows = NULL;
    size_t count = 0;
    while (plot_next_row(in)) {
        if (count > 0 && in->source != rows->source) {
            draw_report(in, rows, count);
            count = 0;
        }
        rows = cli_grow(rows, count, sizeof *rows);
        rows[count++] = read_row(in);
    }
    if (count > 0)
        draw_report(in, rows, count);
    free(rows);
}
