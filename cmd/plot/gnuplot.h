/* A figure as a script for gnuplot, and running one. */
#pragma once

#include "plot/figure.h"

#include <stdio.h>

typedef enum { PLOT_TEXT, PLOT_SVG, PLOT_PNG, PLOT_PDF, PLOT_SCRIPT } plot_format;

/* In characters for text, and else in pixels; 0 leaves the choice. */
typedef struct {
    plot_format format;
    int width, height;
} plot_canvas;

/* Users' text in a gnuplot script. */

/* Writes a string that gnuplot takes as it is. The label of a tick is read `as_format`. */
void plot_write_quoted(FILE *out, const char *text, bool as_format);

/* Writes `command`, and then the text as a title or label that has no markup. */
void plot_write_text(FILE *out, const char *command, const char *text);

/* About how many characters of the text are drawn. */
size_t plot_text_width(const char *text);

/* Where the ticks of an axis go, and what they say. */

enum { PLOT_MOST_TICKS = 160 };

typedef struct {
    double at;
    char label[48]; /* in gnuplot's markup; a minor tick has none */
    size_t width;   /* in characters */
} plot_tick;

typedef struct {
    plot_tick tick[PLOT_MOST_TICKS];
    size_t count, widest;
} plot_ticks;

typedef struct {
    double length; /* of the axis: in characters if it is horizontal, and else in lines */
    bool horizontal;
    bool plain; /* without superscripts or minor ticks */
} plot_room;

/* The closest round ticks whose labels, all in one style, stay clear of each other. */
void plot_choose_ticks(plot_ticks *ticks, const plot_axis *axis, plot_room room);

/* How gnuplot is told to draw each kind of curve. */

/* A curve's look. In text there are no colours or dashes, so marks are letters. */
typedef struct {
    plot_style style;
    const char *colour;
    size_t pattern;
    bool text, crowded, alone; /* alone: the figure has no other identity */
} plot_pen;

plot_pen plot_pen_for(const plot_figure *figure, const plot_curve *curve, bool text);

/* These write the "with ..." of a sample of the whole curve, or of one point. */
void plot_write_sample(FILE *out, plot_pen pen);
void plot_write_mark(FILE *out, plot_pen pen, plot_standing standing);

/* Writes the points as the block of data $curveNUMBER. */
void plot_write_data(FILE *out, const plot_panel *panel, const plot_curve *curve, size_t number);

/* Writes the clauses of a plot command that draw that block, each after a comma. */
void plot_write_clauses(FILE *out, const plot_panel *panel, const plot_curve *curve, size_t number,
                        plot_pen pen);

/* One legend for all the panels. It stands below them, where it can hide nothing. */

typedef struct {
    plot_text title;
    plot_pen pen;
    plot_standing standing; /* unless this is PLOT_SOUND, the entry explains a kind of mark */
} plot_entry;

/* `entry` is released with free(). */
typedef struct {
    plot_entry *entry;
    size_t entries;
} plot_legend;

plot_legend plot_make_legend(const plot_figure *figure, bool text);

/* Where the panels and the legend go. Lengths are in characters across and in lines down. */

typedef struct {
    double left, right, top, bottom;
} plot_box;

typedef struct {
    plot_canvas canvas; /* with its size settled */
    double width, height;
    size_t rows, columns;
    plot_box grid;   /* all the panels, with their labels */
    plot_box margin; /* round the frame of each */
    const plot_legend *legend;
    size_t legend_columns;
    double legend_top, sample_width, entry_height;
} plot_layout;

plot_layout plot_lay_out(const plot_figure *figure, const plot_legend *legend, plot_canvas canvas);

/* The frame of a panel, and the place of an entry of the legend. */
plot_box plot_frame(const plot_layout *layout, size_t panel);
plot_box plot_entry_box(const plot_layout *layout, size_t entry);

plot_room plot_room_in(const plot_layout *layout, bool horizontal);

/* Writes the picture to the program's output. */
void plot_render(const plot_figure *figure, plot_canvas canvas);
