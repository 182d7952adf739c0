#include "plot/figure.h"

#include "cli/cli.h"

#include <float.h>

#define WIDE_RATIO 30
#define MARGIN 0.04
#define LARGEST 1e300

typedef struct {
    double least, most;
} extent;

static void include(extent *e, double value)
{
    if (isfinite(value))
        *e = (extent){fmin(e->least, value), fmax(e->most, value)};
}

static double warp(const plot_axis *axis, double value)
{
    return axis->scale == PLOT_LOG ? log10(value) : value;
}

static double unwarp(const plot_axis *axis, double value)
{
    return axis->scale == PLOT_LOG ? fmax(DBL_TRUE_MIN, pow(10, fmin(value, DBL_MAX_10_EXP)))
                                   : value;
}

double plot_fraction(const plot_axis *axis, double value)
{
    double from = warp(axis, axis->from);
    return (warp(axis, value) - from) / (warp(axis, axis->to) - from);
}

static void choose_scale(const plot_panel *panel, plot_axis *axis)
{
    extent e = {INFINITY, -INFINITY};
    include(&e, axis->from);
    for (const plot_curve *c = panel->curve; c < panel->curve + panel->curves; c++)
        for (size_t i = 0; i < c->points; i++)
            include(&e, axis == &panel->x ? c->point[i].x : c->point[i].y);
    if (axis->scale == PLOT_LOG_IF_WIDE)
        axis->scale = e.least > 0 && e.most >= WIDE_RATIO * e.least ? PLOT_LOG : PLOT_LINEAR;
    if (axis->scale == PLOT_LOG && (axis->from <= 0 || axis->to <= 0))
        cli_fail(CLI_USAGE, "the range of a logarithmic axis must be above zero; see --log");
}

static size_t prune(const plot_panel *panel, plot_curve *curve)
{
    size_t before = curve->points;
    curve->points = 0;
    for (size_t i = 0; i < before; i++) {
        plot_point p = curve->point[i];
        if ((p.x > 0 || panel->x.scale != PLOT_LOG) &&
            (p.y > 0 || panel->y.scale != PLOT_LOG || p.standing == PLOT_NONE_SEEN))
            curve->point[curve->points++] = p;
    }
    return curve->style < PLOT_ENVELOPE ? before - curve->points : 0;
}

static bool is_drawn(const plot_figure *figure, size_t identity)
{
    for (size_t i = 0; i < figure->panels; i++)
        for (size_t k = 0; k < figure->panel[i]->curves; k++)
            if (figure->panel[i]->curve[k].identity == identity)
                return true;
    return false;
}

static bool are_related(const plot_identity *a, const plot_identity *b)
{
    return a->source == b->source && strcmp(a->group, b->group) == 0;
}

/* Each identity has a pattern of its own. So has it a colour, if all are of one family. */
static void choose_looks(plot_figure *figure)
{
    plot_identity *s = figure->identity;
    size_t patterns = 0, families = 0;
    for (size_t i = 0; i < figure->identities; i++) {
        s[i].pattern = s[i].colour = SIZE_MAX;
        if (!is_drawn(figure, i))
            continue;
        size_t kin = 0;
        while (kin < i && (s[kin].pattern == SIZE_MAX || !are_related(&s[kin], &s[i])))
            kin++;
        s[i].colour = kin < i ? s[kin].colour : families++;
        s[i].pattern = patterns++;
    }
    for (size_t i = 0; families == 1 && i < figure->identities; i++)
        s[i].colour = s[i].pattern;
}

size_t plot_settle_scales(plot_figure *figure)
{
    size_t lost = 0;
    for (size_t i = 0; i < figure->panels; i++) {
        plot_panel *panel = figure->panel[i];
        choose_scale(panel, &panel->x);
        choose_scale(panel, &panel->y);
        for (size_t k = 0; k < panel->curves; k++)
            lost += prune(panel, &panel->curve[k]);
    }
    plot_remove_empty(figure);
    choose_looks(figure);
    return lost;
}

/* What the curves of a panel cover along one axis, on that axis's scale. */
typedef struct {
    extent data, models;
    bool has_marks, has_boxes, has_none_seen;
} coverage;

static void cover(coverage *c, const plot_panel *panel, const plot_axis *axis, plot_style style,
                  plot_point p)
{
    bool across = axis == &panel->x, log = axis->scale == PLOT_LOG;
    if (style == PLOT_SHADE || (style == PLOT_GUIDE && log) ||
        (!across && (p.x < panel->x.from || p.x > panel->x.to)))
        return;
    double value = across ? p.x : p.y;
    extent *e = style == PLOT_MODEL ? &c->models : &c->data;
    include(e, warp(axis, value));
    c->has_marks |= style == PLOT_JOINED || style == PLOT_POINTS;
    c->has_boxes |= style == PLOT_BOXES && !across && !log;
    c->has_none_seen |= p.standing == PLOT_NONE_SEEN && !across && log;
    if (across != (style == PLOT_BOXES || panel->categories > 0))
        return;
    /* A bar that reaches towards zero may take one decade, and then runs off the axis. */
    include(e, warp(axis, log && p.lo < value / 10 ? value / 10 : p.lo));
    include(e, warp(axis, p.hi));
}

/* A formula may fall through many decades that the data never reach, so it is cut off below. */
static extent extent_of(coverage c, const plot_axis *axis)
{
    extent e = c.data;
    if (axis->scale != PLOT_LOG || e.least > e.most)
        include(&e, c.models.least);
    include(&e, c.models.most);
    if (c.has_boxes)
        include(&e, 0);
    return e.least <= e.most ? e : axis->scale == PLOT_LOG ? (extent){-3, 0} : (extent){0, 1};
}

static void choose_ends(const plot_panel *panel, plot_axis *axis)
{
    coverage c = {.data = {INFINITY, -INFINITY}, .models = {INFINITY, -INFINITY}};
    for (const plot_curve *curve = panel->curve; curve < panel->curve + panel->curves; curve++)
        for (size_t i = 0; i < curve->points; i++)
            cover(&c, panel, axis, curve->style, curve->point[i]);
    extent e = extent_of(c, axis);
    double from = warp(axis, axis->from), to = warp(axis, axis->to);
    e.least = isnan(from) ? fmin(e.least, to) : from;
    e.most = isnan(to) ? fmax(e.most, from) : to;
    if (fmax(-e.least, e.most) > LARGEST)
        cli_fail(CLI_FAILURE, "the values are too large to draw; rescale them");
    double span = e.most - e.least, margin = axis == &panel->y || c.has_marks ? MARGIN * span : 0;
    double for_one_value = fabs(e.most) > 1 / LARGEST ? fabs(e.most) / 2 : 1;
    if (span <= fmax(1e-12 * fabs(e.most), 1 / LARGEST))
        margin = axis->scale == PLOT_LOG ? 0.5 : for_one_value;
    double below = c.has_none_seen ? 4 : 1;
    if (c.has_boxes && e.least == 0 && span > 0)
        below = 0;
    axis->from = isnan(from) ? unwarp(axis, e.least - below * margin) : axis->from;
    axis->to = isnan(to) ? unwarp(axis, e.most + margin) : axis->to;
}

/* Zeros go along the foot of a logarithmic axis, and the curves of a category side by side. */
static void place_points(const plot_panel *panel, plot_curve *curve)
{
    double from = warp(&panel->y, panel->y.from), span = warp(&panel->y, panel->y.to) - from;
    double turn = ((double)(curve - panel->curve) + 0.5) / (double)panel->curves;
    for (plot_point *p = curve->point; p < curve->point + curve->points; p++) {
        if (panel->categories > 0)
            p->y += 0.6 * (turn - 0.5);
        else if (p->standing == PLOT_NONE_SEEN && panel->y.scale == PLOT_LOG)
            p->y = pow(10, from + span * (0.01 + 0.06 * turn));
    }
}

void plot_settle_ranges(plot_figure *figure)
{
    for (size_t i = 0; i < figure->panels; i++) {
        plot_panel *panel = figure->panel[i];
        choose_ends(panel, &panel->x);
        if (panel->categories > 0) {
            panel->y.from = (double)panel->categories;
            panel->y.to = -1;
        } else {
            choose_ends(panel, &panel->y);
        }
        for (size_t k = 0; k < panel->curves; k++)
            place_points(panel, &panel->curve[k]);
    }
}
