/* The reports of sshurst. */
#include "plot/input.h"

#include <math.h>
#include <selfsim/hurst.h>
#include <stdio.h>
#include <string.h>

void plot_estimates(plot_input *in)
{
    bool windows = plot_has(in, "start");
    plot_panel *panel =
        windows ? plot_panel_named(in->figure, "windows", "start of the window (samples)", "H")
                : plot_panel_named(in->figure, "estimates", "H", "");
    while (plot_next_row(in)) {
        plot_text method = "";
        plot_join(method, plot_word(in, "method"));
        plot_point p = plot_estimate(in, plot_number(in, "start"), plot_find(in, "H"));
        size_t identity = plot_identity_of(in, windows ? method : "");
        if (!windows)
            p = plot_listed(panel, method, p);
        plot_add_point(plot_curve_of(panel, identity, windows ? PLOT_JOINED : PLOT_POINTS, ""), p);
    }
}

/* A curve of fluctuations for each order, and H against the order. */
void plot_orders(plot_input *in)
{
    plot_panel *fluctuations =
        plot_panel_named(in->figure, "orders", "block size (samples)", "fluctuation F(q)");
    plot_panel *by_order = plot_panel_named(in->figure, "orders", "order q", "H(q)");
    fluctuations->x.scale = fluctuations->y.scale = PLOT_LOG;
    while (plot_next_row(in)) {
        plot_text order;
        double q = plot_number(in, "q");
        snprintf(order, sizeof order, "q = %g", q);
        if (plot_has(in, "fit") && !isnan(q))
            plot_add_point(
                plot_curve_of(fluctuations, plot_identity_of(in, order), PLOT_JOINED, ""),
                plot_at(plot_number(in, "x"), plot_number(in, "y")));
        plot_curve *curve = plot_curve_of(by_order, plot_identity_of(in, ""), PLOT_JOINED, "");
        if (curve->points == 0 || curve->point[curve->points - 1].x != q)
            plot_add_point(curve, plot_estimate(in, q, plot_find(in, "H")));
    }
}

/* The slope of a method's diagram when H = 0.5, on logarithmic axes. That of `absolute` is k (H -
 * 1) for the moment k, which the report does not give, so it is had from the fit. */
static double slope_without_memory(const char *method, double hurst, const plot_curve *fit)
{
    static const struct {
        const char *method;
        double slope;
    } sloping[] = {{"rs", 0.5}, {"variance", -1}, {"higuchi", -1.5},
                   {"dfa", 1},  {"mfdfa", 0.5},   {"periodogram-cumulative", 1}};
    for (size_t i = 0; i < sizeof sloping / sizeof *sloping; i++)
        if (strcmp(method, sloping[i].method) == 0)
            return sloping[i].slope;
    plot_point a = fit->point[0], b = fit->point[fit->points - 1];
    return strcmp(method, "absolute") == 0 ? log(b.y / a.y) / log(b.x / a.x) / (2 - 2 * hurst) : 0;
}

/* The line for H = 0.5 meets the fit at the shortest time scale that was used. */
static void add_guide(plot_panel *panel, size_t identity, double hurst)
{
    const plot_curve *fit = plot_curve_of(panel, identity, PLOT_MODEL, "fit");
    plot_point anchor = plot_at(NAN, NAN);
    if (fit->points == 0)
        return;
    plot_point ends[] = {fit->point[0], fit->point[fit->points - 1]};
    bool by_frequency = ends[1].x < 1;
    for (size_t i = 0; i < fit->points; i++)
        if (fit->point[i].standing == PLOT_SOUND && (by_frequency || isnan(anchor.x)))
            anchor = fit->point[i];
    for (size_t i = 0; i < fit->points; i++)
        fit->point[i].standing = PLOT_SOUND;
    double slope = slope_without_memory(panel->name, hurst, fit);
    bool shows_hurst = strcmp(panel->name, "whittle-aggregated") == 0;
    plot_curve *guide = plot_curve_of(panel, identity, PLOT_GUIDE, "H = 0.5");
    for (size_t i = 0; i < 2; i++)
        plot_add_point(
            guide,
            plot_at(ends[i].x, shows_hurst ? 0.5 : anchor.y * pow(ends[i].x / anchor.x, slope)));
}

static plot_panel *open_diagram(plot_input *in, const char *method)
{
    plot_text label;
    const ss_axes *axes = ss_estimator_axes(method);
    bool in_samples = axes && axes->log_x && !strchr(axes->x_label, '(');
    plot_with_unit(label, axes ? axes->x_label : "x", in_samples ? "samples" : NULL);
    plot_panel *panel = plot_panel_named(in->figure, method, label, axes ? axes->y_label : "y");
    panel->x.scale = axes && axes->log_x ? PLOT_LOG : PLOT_LINEAR;
    panel->y.scale = axes && axes->log_y ? PLOT_LOG : PLOT_LINEAR;
    return panel;
}

/* The title lists the estimates in the order of the legend. */
static void close_diagram(plot_panel *panel, size_t identity, double hurst)
{
    plot_text title;
    if (!panel)
        return;
    bool first = !*panel->title;
    snprintf(title, sizeof title, first ? "%.200s: H = %.3f" : "%.200s, %.3f",
             first ? panel->name : panel->title, hurst);
    plot_set_text(panel->title, isnan(hurst) ? panel->name : title);
    add_guide(panel, identity, hurst);
}

void plot_diagrams(plot_input *in)
{
    plot_panel *panel = NULL;
    size_t identity = 0;
    double hurst = NAN;
    while (plot_next_row(in)) {
        size_t own = plot_identity_of(in, "");
        const char *method = plot_word(in, "method");
        if (!panel || own != identity || strcmp(method, panel->name) != 0) {
            close_diagram(panel, identity, hurst);
            panel = open_diagram(in, method);
            identity = own;
            hurst = plot_number(in, "H");
        }
        plot_point p = plot_estimate(in, plot_number(in, "x"), plot_find(in, "y"));
        p.standing = plot_number(in, "used") != 0 ? PLOT_SOUND : PLOT_UNUSED;
        plot_add_point(plot_curve_of(panel, identity, PLOT_POINTS, "used in the fit"), p);
        plot_add_point(plot_curve_of(panel, identity, PLOT_MODEL, "fit"),
                       (plot_point){p.x, plot_number(in, "fit"), NAN, NAN, p.standing});
    }
    close_diagram(panel, identity, hurst);
}

static plot_panel *open_scales(plot_input *in, const char *name, const char *y_label)
{
    plot_text label;
    plot_with_unit(label, "time scale", strcmp(plot_word(in, "unit"), "s") == 0 ? "s" : "samples");
    plot_panel *panel = plot_panel_named(in->figure, name, label, y_label);
    panel->x.scale = PLOT_LOG;
    return panel;
}

/* Each range is an identity, so that its line has a look of its own and its H is in the legend. */
static size_t identity_of_range(plot_input *in, double from)
{
    plot_text name;
    snprintf(name, sizeof name, "H = %.2f from %g", plot_number(in, "H"), from);
    return plot_identity_of(in, name);
}

/* The ranges of windows would crowd the legend, so each is only a mark at its middle. */
void plot_ranges(plot_input *in)
{
    while (plot_next_row(in)) {
        plot_panel *panel = open_scales(in, "ranges", "H");
        double from = plot_number(in, "from"), to = plot_number(in, "to");
        size_t hurst = plot_find(in, "H");
        if (plot_has(in, "start")) {
            plot_add_point(plot_curve_of(panel, plot_identity_of(in, ""), PLOT_POINTS, ""),
                           plot_estimate(in, sqrt(from * to), hurst));
            continue;
        }
        plot_curve *curve = plot_curve_of(panel, identity_of_range(in, from), PLOT_LINE, "");
        plot_add_point(curve, plot_estimate(in, from, hurst));
        plot_add_point(curve, plot_estimate(in, to, hurst));
    }
}

void plot_ranges_on_diagram(plot_input *in)
{
    double hurst = NAN, from = NAN;
    while (plot_next_row(in)) {
        plot_panel *panel = open_scales(in, "logscale", "Haar wavelet variance");
        panel->y.scale = PLOT_LOG;
        plot_point p = plot_estimate(in, plot_number(in, "x"), plot_find(in, "y"));
        p.standing = plot_number(in, "used") != 0 ? PLOT_SOUND : PLOT_UNUSED;
        plot_add_point(plot_curve_of(panel, plot_identity_of(in, ""), PLOT_POINTS, "in a range"),
                       p);
        from = plot_number(in, "H") == hurst ? from : p.x;
        hurst = plot_number(in, "H");
        if (p.standing == PLOT_SOUND)
            plot_add_point(plot_curve_of(panel, identity_of_range(in, from), PLOT_LINE, ""),
                           plot_at(p.x, plot_number(in, "fit")));
    }
}
