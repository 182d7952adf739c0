/* What to draw, whatever draws it. A figure owns copies of all its text. */
#ifndef PLOT_FIGURE_H
#define PLOT_FIGURE_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    PLOT_LINE,
    PLOT_POINTS,       /* with error bars where there are any */
    PLOT_FAINT_POINTS, /* those that a fit leaves out */
    PLOT_JOINED,       /* points on a line */
    PLOT_MODEL,        /* a dashed line */
    PLOT_BOXES,        /* from lo to hi along x */
} plot_style;

/* What does not exist is NaN. */
typedef struct {
    double x, y, lo, hi;
} plot_point;

typedef struct {
    char *title;
    plot_style style;
    plot_point *point;
    size_t points;
} plot_curve;

typedef struct {
    char *title, *x_label, *y_label;
    bool log_x, log_y;
    char **category; /* if there are any, x counts them from 0 */
    size_t categories;
    plot_curve *curve;
    size_t curves;
} plot_panel;

typedef struct {
    char *title;
    plot_panel *panel;
    size_t panels;
} plot_figure;

/* Replaces the text, unless the new one is NULL. */
void plot_set_text(char **text, const char *value);

/* These pointers last until another of their kind is added. */
plot_panel *plot_add_panel(plot_figure *figure, const char *x_label, const char *y_label);

/* The panel's curve of this title and style, which is added if there is none. */
plot_curve *plot_curve_named(plot_panel *panel, const char *title, plot_style style);

/* Leaves out a point that has no x or no y. */
void plot_add_point(plot_curve *curve, plot_point point);

/* The x of a category, which is added if it is new. */
double plot_category(plot_panel *panel, const char *name);

/* Removes what a logarithmic axis cannot show, and then what is empty. Returns the points lost. */
size_t plot_prune(plot_figure *figure);

void plot_release(plot_figure *figure);

#endif
