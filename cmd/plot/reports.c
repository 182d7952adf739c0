/* The picture that each of the other programs' reports calls for. */
#include "cli/messages.h"
#include "plot/sources.h"

#include <math.h>
#include <selfsim/hurst.h>
#include <stdio.h>
#include <string.h>

enum { LABEL_SIZE = 96 };

static bool has(ss_reader *reader, const char *name)
{
    size_t column;
    return ss_reader_find_column(reader, name, &column, NULL) == SS_OK;
}

/* NaN if there is no such column. */
static double number(ss_reader *reader, const char *name)
{
    return has(reader, name) ? plot_cell(reader, plot_column(reader, name)) : NAN;
}

static void copy_text(ss_reader *reader, const char *name, char text[LABEL_SIZE])
{
    snprintf(text, LABEL_SIZE, "%.64s", ss_reader_text(reader, plot_column(reader, name)));
}

static plot_point bare(ss_reader *reader, const char *x, const char *y)
{
    return (plot_point){number(reader, x), number(reader, y), NAN, NAN};
}

static plot_point with_interval(ss_reader *reader, double x, const char *y)
{
    return (plot_point){x, number(reader, y), number(reader, "lo"), number(reader, "hi")};
}

static void draw_acf(plot_figure *figure, ss_reader *reader)
{
    const char *y = has(reader, "acf") ? "acf" : "covariance";
    plot_panel *panel =
        plot_add_panel(figure, "lag", has(reader, "acf") ? "autocorrelation" : "autocovariance");
    while (plot_next_row(reader)) {
        plot_add_point(plot_curve_named(panel, has(reader, "model") ? "series" : "", PLOT_LINE),
                       bare(reader, "lag", y));
        plot_add_point(plot_curve_named(panel, "model", PLOT_MODEL), bare(reader, "lag", "model"));
    }
}

static plot_panel *open_diagram(plot_figure *figure, ss_reader *reader, const char *method)
{
    char title[2 * LABEL_SIZE];
    const ss_axes *axes = ss_estimator_axes(method);
    plot_panel *panel =
        plot_add_panel(figure, axes ? axes->x_label : "x", axes ? axes->y_label : "y");
    snprintf(title, sizeof title, "%s: H = %.3f", method, number(reader, "H"));
    plot_set_text(&panel->title, has(reader, "H") ? title : method);
    panel->log_x = axes && axes->log_x;
    panel->log_y = axes && axes->log_y;
    return panel;
}

/* A curve of fluctuations for each order, and H against the order. */
static void draw_orders(plot_figure *figure, ss_reader *reader)
{
    bool points = has(reader, "fit");
    if (points) {
        plot_panel *panel = plot_add_panel(figure, "block size", "fluctuation F(q)");
        panel->log_x = panel->log_y = true;
    }
    plot_panel *by_order = plot_add_panel(figure, "order q", "H(q)");
    for (double last = NAN; plot_next_row(reader);) {
        char title[LABEL_SIZE];
        double q = number(reader, "q");
        snprintf(title, sizeof title, "q = %g", q);
        if (points && !isnan(q))
            plot_add_point(plot_curve_named(figure->panel, title, PLOT_JOINED),
                           bare(reader, "x", "y"));
        if (q != last)
            plot_add_point(plot_curve_named(by_order, "", PLOT_JOINED),
                           points ? bare(reader, "q", "H") : with_interval(reader, q, "H"));
        last = q;
    }
}

static void draw_points(plot_figure *figure, ss_reader *reader)
{
    char method[LABEL_SIZE], last[LABEL_SIZE] = "";
    plot_panel *panel = NULL;
    while (plot_next_row(reader)) {
        copy_text(reader, "method", method);
        if (!panel || strcmp(method, last) != 0)
            panel = open_diagram(figure, reader, method);
        memcpy(last, method, sizeof last);
        bool used = number(reader, "used") != 0;
        plot_add_point(used ? plot_curve_named(panel, "used", PLOT_POINTS)
                            : plot_curve_named(panel, "not used", PLOT_FAINT_POINTS),
                       with_interval(reader, number(reader, "x"), "y"));
        plot_add_point(plot_curve_named(panel, "fit", PLOT_MODEL), bare(reader, "x", "fit"));
    }
}

static void draw_estimates(plot_figure *figure, ss_reader *reader)
{
    bool windows = has(reader, "start");
    plot_panel *panel = plot_add_panel(figure, windows ? "start of the window (sample)" : "", "H");
    while (plot_next_row(reader)) {
        char method[LABEL_SIZE];
        copy_text(reader, "method", method);
        double x = windows ? number(reader, "start") : plot_category(panel, method);
        plot_add_point(
            plot_curve_named(panel, windows ? method : "", windows ? PLOT_JOINED : PLOT_POINTS),
            with_interval(reader, x, "H"));
    }
}

static void draw_histogram(plot_figure *figure, ss_reader *reader)
{
    plot_curve *curve =
        plot_curve_named(plot_add_panel(figure, "value", "density"), "", PLOT_BOXES);
    while (plot_next_row(reader)) {
        double from = number(reader, "from"), to = number(reader, "to");
        plot_add_point(curve, (plot_point){(from + to) / 2, number(reader, "density"), from, to});
    }
}

static void draw_ccdf(plot_figure *figure, ss_reader *reader)
{
    plot_panel *panel = plot_add_panel(figure, "x", "P(X > x)");
    plot_curve *curve = plot_curve_named(panel, "", PLOT_LINE);
    panel->log_x = panel->log_y = true;
    while (plot_next_row(reader)) {
        plot_point p = bare(reader, "x", "ccdf");
        panel->log_x &= p.x >= 0;
        if (p.y > 0 && p.x != 0)
            plot_add_point(curve, p);
    }
}

static bool spans_decades(const plot_panel *panel)
{
    double least = INFINITY, most = 0;
    for (size_t i = 0; panel->curves > 0 && i < panel->curve->points; i++) {
        least = fmin(least, panel->curve->point[i].x);
        most = fmax(most, panel->curve->point[i].x);
    }
    return least > 0 && most >= 30 * least;
}

static void add_result(plot_panel *panel, ss_reader *reader, const char *title, double x)
{
    plot_add_point(plot_curve_named(panel, title, PLOT_JOINED), with_interval(reader, x, "value"));
    plot_add_point(plot_curve_named(panel, "theory", PLOT_MODEL),
                   (plot_point){x, number(reader, "theory"), NAN, NAN});
}

enum { LOSS, CAPACITY, TAIL, QUEUE_PANELS };

/* Reports that were joined are told apart by the header between them, or else by a buffer's coming
 * round again. */
typedef struct {
    size_t number, finished; /* of the report, and of its buffers */
    uint64_t line;
    double first_buffer, capacity;
    bool sought_capacity;
} queue_report;

static void follow_report(queue_report *r, ss_reader *reader, const char *metric)
{
    double buffer = number(reader, "buffer");
    bool header_passed = ss_reader_line(reader) > r->line + 1;
    if (r->number == 0 || header_passed ||
        (r->finished > 0 && buffer == r->first_buffer && strcmp(metric, "tail") != 0))
        *r = (queue_report){.number = r->number + 1,
                            .first_buffer = buffer,
                            .capacity = NAN,
                            .sought_capacity = r->sought_capacity};
    r->line = ss_reader_line(reader);
    r->finished += strcmp(metric, "observations") == 0;
    r->sought_capacity |= strcmp(metric, "target") == 0;
    if (strcmp(metric, "capacity") == 0) {
        /* The reports of release 1.0.0 have no target. */
        r->sought_capacity |= fabs(number(reader, "value") - r->capacity) > 0;
        r->capacity = number(reader, "value");
    }
}

/* Capacity against buffer if it was sought, or else loss; and any tails. */
static void draw_queue(plot_figure *figure, ss_reader *reader)
{
    plot_add_panel(figure, "buffer", "loss ratio")->log_y = true;
    plot_add_panel(figure, "buffer", "capacity");
    plot_add_panel(figure, "level b", "P(Q > b)")->log_y = true;
    plot_panel *panel = figure->panel;
    queue_report report = {0};
    while (plot_next_row(reader)) {
        char metric[LABEL_SIZE], name[LABEL_SIZE], title[2 * LABEL_SIZE];
        double buffer = number(reader, "buffer");
        copy_text(reader, "metric", metric);
        follow_report(&report, reader, metric);
        snprintf(name, sizeof name, "report %zu", report.number);
        snprintf(title, sizeof title, "%s%sbuffer %g", report.number > 1 ? name : "",
                 report.number > 1 ? ", " : "", buffer);
        if (strcmp(metric, "loss") == 0)
            add_result(&panel[LOSS], reader, name, buffer);
        else if (strcmp(metric, "capacity") == 0)
            add_result(&panel[CAPACITY], reader, name, buffer);
        else if (strcmp(metric, "tail") == 0)
            add_result(&panel[TAIL], reader, title, number(reader, "at"));
    }
    plot_panel *unwanted = &panel[report.sought_capacity ? LOSS : CAPACITY];
    for (size_t i = 0; i < unwanted->curves; i++)
        unwanted->curve[i].points = 0;
    for (size_t i = 0; i < QUEUE_PANELS; i++) {
        panel[i].log_x = spans_decades(&panel[i]);
        if (i != TAIL && report.number == 1 && panel[i].curves > 0)
            plot_set_text(&panel[i].curve->title,
                          i == LOSS && has(reader, "theory") ? "simulated" : "");
    }
}

static void refuse_statistics(plot_figure *figure, ss_reader *reader)
{
    (void)figure, (void)reader;
    cli_fail(CLI_FAILURE, "a list of statistics has no picture; give ssstat --histogram or --ccdf");
}

bool plot_report(plot_figure *figure, ss_reader *reader)
{
    static const struct {
        const char *columns[3];
        void (*draw)(plot_figure *, ss_reader *);
    } kinds[] = {
        {{"lag", "acf"}, draw_acf},
        {{"lag", "covariance"}, draw_acf},
        {{"method", "H", "q"}, draw_orders},
        {{"method", "fit", "used"}, draw_points},
        {{"method", "H", "se"}, draw_estimates},
        {{"from", "to", "density"}, draw_histogram},
        {{"x", "ccdf"}, draw_ccdf},
        {{"metric", "buffer", "value"}, draw_queue},
        {{"statistic", "value"}, refuse_statistics},
    };
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        const char *const *c = kinds[i].columns;
        if (has(reader, c[0]) && has(reader, c[1]) && (!c[2] || has(reader, c[2]))) {
            kinds[i].draw(figure, reader);
            return true;
        }
    }
    return false;
}
