#include "plot/figure.h"

#include "cli/messages.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PARTS = 256 };

void plot_set_text(char **text, const char *value)
{
    if (value)
        *text = memcpy(cli_resize(*text, strlen(value) + 1, 1), value, strlen(value) + 1);
}

static void *add_part(void *array, size_t count, size_t size)
{
    if (count == MOST_PARTS)
        cli_fail(CLI_FAILURE, "more than %d curves, panels or categories cannot be drawn",
                 MOST_PARTS);
    return cli_grow(array, count, size);
}

plot_panel *plot_add_panel(plot_figure *figure, const char *x_label, const char *y_label)
{
    figure->panel = add_part(figure->panel, figure->panels, sizeof *figure->panel);
    plot_panel *panel = &figure->panel[figure->panels++];
    *panel = (plot_panel){0};
    plot_set_text(&panel->title, "");
    plot_set_text(&panel->x_label, x_label);
    plot_set_text(&panel->y_label, y_label);
    return panel;
}

plot_curve *plot_curve_named(plot_panel *panel, const char *title, plot_style style)
{
    for (size_t i = 0; i < panel->curves; i++)
        if (panel->curve[i].style == style && strcmp(panel->curve[i].title, title) == 0)
            return &panel->curve[i];
    panel->curve = add_part(panel->curve, panel->curves, sizeof *panel->curve);
    plot_curve *curve = &panel->curve[panel->curves++];
    *curve = (plot_curve){.style = style};
    plot_set_text(&curve->title, title);
    return curve;
}

void plot_add_point(plot_curve *curve, plot_point point)
{
    if (!isfinite(point.x) || !isfinite(point.y))
        return;
    curve->point = cli_grow(curve->point, curve->points, sizeof *curve->point);
    curve->point[curve->points++] = point;
}

double plot_category(plot_panel *panel, const char *name)
{
    for (size_t i = 0; i < panel->categories; i++)
        if (strcmp(panel->category[i], name) == 0)
            return (double)i;
    panel->category = add_part(panel->category, panel->categories, sizeof *panel->category);
    panel->category[panel->categories] = NULL;
    plot_set_text(&panel->category[panel->categories], name);
    return (double)panel->categories++;
}

static void release_curve(plot_curve *curve)
{
    free(curve->title);
    free(curve->point);
}

static void release_panel(plot_panel *panel)
{
    for (size_t i = 0; i < panel->curves; i++)
        release_curve(&panel->curve[i]);
    for (size_t i = 0; i < panel->categories; i++)
        free(panel->category[i]);
    free(panel->curve);
    free(panel->category);
    free(panel->title);
    free(panel->x_label);
    free(panel->y_label);
}

static size_t prune_curve(const plot_panel *panel, plot_curve *curve)
{
    size_t before = curve->points;
    curve->points = 0;
    for (size_t i = 0; i < before; i++) {
        plot_point p = curve->point[i];
        if ((p.x > 0 || !panel->log_x) && (p.y > 0 || !panel->log_y))
            curve->point[curve->points++] = p;
    }
    return before - curve->points;
}

size_t plot_prune(plot_figure *figure)
{
    size_t lost = 0, panels = figure->panels;
    figure->panels = 0;
    for (size_t i = 0; i < panels; i++) {
        plot_panel *panel = &figure->panel[i];
        size_t curves = panel->curves;
        panel->curves = 0;
        for (size_t k = 0; k < curves; k++) {
            lost += prune_curve(panel, &panel->curve[k]);
            if (panel->curve[k].points > 0)
                panel->curve[panel->curves++] = panel->curve[k];
            else
                release_curve(&panel->curve[k]);
        }
        if (panel->curves > 0)
            figure->panel[figure->panels++] = *panel;
        else
            release_panel(panel);
    }
    return lost;
}

void plot_release(plot_figure *figure)
{
    for (size_t i = 0; i < figure->panels; i++)
        release_panel(&figure->panel[i]);
    free(figure->panel);
    free(figure->title);
}
