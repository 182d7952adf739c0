/* What to draw, whatever draws it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* This is more than is ever drawn of a text. */
enum { PLOT_TEXT_SIZE = 320 };
typedef char plot_text[PLOT_TEXT_SIZE];

typedef enum {
    PLOT_LINE,
    PLOT_JOINED, /* marks on a line, or a line alone if they would crowd it */
    PLOT_POINTS,
    PLOT_BOXES,    /* each from lo to hi along x */
    PLOT_ENVELOPE, /* a band from lo to hi; the legend names this and those below by caption
                    */
    PLOT_MODEL,    /* a fit or a formula that goes with an identity */
    PLOT_GUIDE,    /* a grey line for comparison, which widens no logarithmic axis */
    PLOT_SHADE,    /* the whole height of the panel, from lo to hi along x */
} plot_style;

typedef enum {
    PLOT_SOUND,
    PLOT_DOUBTFUL,  /* its interval cannot be trusted, or was withheld */
    PLOT_NONE_SEEN, /* a zero that only says that the run was too short */
    PLOT_UNUSED,    /* left out of a fit */
    PLOT_STANDINGS
} plot_standing;

/* What does not exist is NaN. The interval is for y or, in a panel of categories, for x. */
typedef struct {
    double x, y, lo, hi;
    plot_standing standing;
} plot_point;

/* A file, or one of the reports in it. */
typedef struct {
    const char *path;
    plot_text name; /* for the legend */
} plot_source;

/* What a curve is of. An identity looks the same in every panel. */
typedef struct {
    size_t source;           /* the file or report that it came from */
    plot_text group, detail; /* identities of one source and group share a colour */
    size_t colour, pattern;
} plot_identity;

typedef struct {
    size_t identity;
    plot_style style;
    plot_text caption; /* for the legend, if the identity does not name the curve */
    plot_point *point;
    size_t points;
} plot_curve;

typedef enum { PLOT_LINEAR, PLOT_LOG, PLOT_LOG_IF_WIDE } plot_scale;

/* An end that is NaN is chosen from the data. */
typedef struct {
    plot_text label;
    plot_scale scale;
    double from, to;
} plot_axis;

typedef struct {
    plot_text name, title;
    plot_axis x, y;
    plot_text *category; /* if there are any, y counts them from 0, downwards */
    size_t categories;
    plot_curve *curve;
    size_t curves;
} plot_panel;

typedef struct {
    const char *title; /* or NULL */
    size_t columns;    /* if this is set, the panels are shallow strips in so many columns */
    plot_panel **panel;
    size_t panels;
    plot_source *source;
    size_t sources;
    plot_identity *identity;
    size_t identities;
} plot_figure;

/* Replaces the text, unless the new one is NULL. */
void plot_set_text(plot_text text, const char *value);

/* Adds `more` to a text, after a comma if neither is empty. */
void plot_join(plot_text text, const char *more);

/* Each of the next three finds what it is asked for, or else adds it. */
plot_panel *plot_panel_named(plot_figure *figure, const char *name, const char *x_label,
                             const char *y_label);
size_t plot_identity_named(plot_figure *figure, size_t source, const char *group,
                           const char *detail);

/* The pointer lasts until the panel gets another curve. */
plot_curve *plot_curve_of(plot_panel *panel, size_t identity, plot_style style,
                          const char *caption);

/* Turns an estimate of y on its side, into the row of a category, which is added if it is new. */
plot_point plot_listed(plot_panel *panel, const char *category, plot_point estimate);

/* The path must outlive the figure. */
size_t plot_add_source(plot_figure *figure, const char *path);

/* Leaves out a point that has no x or no y. */
void plot_add_point(plot_curve *curve, plot_point point);

/* A sound point with no interval. */
plot_point plot_at(double x, double y);

/* Removes the curves that have no points, and then the panels that have no curves. */
void plot_remove_empty(plot_figure *figure);

void plot_release(plot_figure *figure);

/* The choices that can be made only when all the data are in. */

/* Gives the figure's sources the names in the comma list `legend` or, if that is NULL, short names
 * from their paths. */
void plot_name_sources(plot_figure *figure, const char *legend);

/* Gives each axis a scale and each identity a look, and removes what cannot be shown. Returns how
 * many points of data were lost to logarithmic axes. */
size_t plot_settle_scales(plot_figure *figure);

/* Then gives each axis both its ends, and moves the points that have no place of their own. */
void plot_settle_ranges(plot_figure *figure);

/* How far along a settled axis a value lies, from 0 to 1. */
double plot_fraction(const plot_axis *axis, double value);
