#include "plot/figure.h"

#include "cli/cli.h"

enum { MOST_PARTS = 256 };

void plot_set_text(plot_text text, const char *value)
{
    if (value)
        snprintf(text, PLOT_TEXT_SIZE, "%s", value);
}

void plot_join(plot_text text, const char *more)
{
    size_t used = strlen(text);
    snprintf(text + used, PLOT_TEXT_SIZE - used, "%s%s", used && *more ? ", " : "", more);
}

static void *add_part(void *array, size_t count, size_t size)
{
    if (count == MOST_PARTS)
        cli_fail(CLI_FAILURE,
                 "more than %d reports, curves, panels or categories cannot be drawn; choose some "
                 "with --where, or average them with ssstat --by",
                 MOST_PARTS);
    return cli_grow(array, count, size);
}

plot_panel *plot_panel_named(plot_figure *figure, const char *name, const char *x_label,
                             const char *y_label)
{
    for (size_t i = 0; i < figure->panels; i++) {
        plot_panel *p = figure->panel[i];
        if (strcmp(p->name, name) == 0 && strcmp(p->x.label, x_label) == 0 &&
            strcmp(p->y.label, y_label) == 0)
            return p;
    }
    figure->panel = add_part(figure->panel, figure->panels, sizeof(plot_panel *));
    plot_panel *panel = cli_resize(NULL, 1, sizeof *panel);
    *panel = (plot_panel){.x = {.from = NAN, .to = NAN}, .y = {.from = NAN, .to = NAN}};
    plot_set_text(panel->name, name);
    plot_set_text(panel->x.label, x_label);
    plot_set_text(panel->y.label, y_label);
    return figure->panel[figure->panels++] = panel;
}

size_t plot_identity_named(plot_figure *figure, size_t source, const char *group,
                           const char *detail)
{
    for (size_t i = 0; i < figure->identities; i++) {
        const plot_identity *s = &figure->identity[i];
        if (s->source == source && strcmp(s->group, group) == 0 && strcmp(s->detail, detail) == 0)
            return i;
    }
    figure->identity = add_part(figure->identity, figure->identities, sizeof *figure->identity);
    plot_identity *identity = &figure->identity[figure->identities];
    identity->source = source;
    plot_set_text(identity->group, group);
    plot_set_text(identity->detail, detail);
    return figure->identities++;
}

static double row_of(plot_panel *panel, const char *name)
{
    for (size_t i = 0; i < panel->categories; i++)
        if (strcmp(panel->category[i], name) == 0)
            return (double)i;
    panel->category = add_part(panel->category, panel->categories, sizeof *panel->category);
    plot_set_text(panel->category[panel->categories], name);
    return (double)panel->categories++;
}

plot_point plot_listed(plot_panel *panel, const char *category, plot_point estimate)
{
    estimate.x = estimate.y;
    estimate.y = row_of(panel, category);
    return estimate;
}

plot_curve *plot_curve_of(plot_panel *panel, size_t identity, plot_style style, const char *caption)
{
    for (size_t i = 0; i < panel->curves; i++) {
        plot_curve *c = &panel->curve[i];
        if (c->identity == identity && c->style == style && strcmp(c->caption, caption) == 0)
            return c;
    }
    panel->curve = add_part(panel->curve, panel->curves, sizeof *panel->curve);
    panel->curve[panel->curves] = (plot_curve){.identity = identity, .style = style};
    plot_set_text(panel->curve[panel->curves].caption, caption);
    return &panel->curve[panel->curves++];
}

size_t plot_add_source(plot_figure *figure, const char *path)
{
    figure->source = add_part(figure->source, figure->sources, sizeof *figure->source);
    figure->source[figure->sources] = (plot_source){.path = path};
    return figure->sources++;
}

void plot_add_point(plot_curve *curve, plot_point point)
{
    if (!isfinite(point.x) || !isfinite(point.y))
        return;
    curve->point = cli_grow(curve->point, curve->points, sizeof *curve->point);
    curve->point[curve->points++] = point;
}

plot_point plot_at(double x, double y)
{
    return (plot_point){x, y, NAN, NAN, PLOT_SOUND};
}

static void release_panel(plot_panel *panel)
{
    for (size_t i = 0; i < panel->curves; i++)
        free(panel->curve[i].point);
    free(panel->curve);
    free(panel->category);
    free(panel);
}

void plot_remove_empty(plot_figure *figure)
{
    size_t panels = figure->panels;
    figure->panels = 0;
    for (size_t i = 0; i < panels; i++) {
        plot_panel *panel = figure->panel[i];
        size_t curves = panel->curves;
        panel->curves = 0;
        for (size_t k = 0; k < curves; k++) {
            if (panel->curve[k].points > 0)
                panel->curve[panel->curves++] = panel->curve[k];
            else
                free(panel->curve[k].point);
        }
        if (panel->curves > 0)
            figure->panel[figure->panels++] = panel;
        else
            release_panel(panel);
    }
}

void plot_release(plot_figure *figure)
{
    for (size_t i = 0; i < figure->panels; i++)
        release_panel(figure->panel[i]);
    free(figure->panel);
    free(figure->source);
    free(figure->identity);
}
