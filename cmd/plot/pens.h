/* How gnuplot is told to draw each kind of curve. */
#ifndef PLOT_PENS_H
#define PLOT_PENS_H

#include "plot/figure.h"

#include <stdio.h>

/* A curve's look. In text there are no colours or dashes, so marks are letters. */
typedef struct {
    plot_style style;
    const char *colour;
    size_t pattern;
    bool text, crowded, alone; /* alone: the figure has no other subject */
} plot_pen;

plot_pen plot_pen_for(const plot_figure *figure, const plot_curve *curve, bool text);

/* The same pen in grey, for an entry of the legend that stands for several subjects. */
plot_pen plot_neutral(plot_pen pen);

/* These write the "with ..." of a sample of the whole curve, or of one point. */
void plot_write_sample(FILE *out, plot_pen pen);
void plot_write_mark(FILE *out, plot_pen pen, plot_standing standing);

/* Writes the points as the block of data $curveNUMBER. */
void plot_write_data(FILE *out, const plot_panel *panel, const plot_curve *curve, size_t number);

/* Writes the clauses of a plot command that draw that block, each after a comma. */
void plot_write_clauses(FILE *out, const plot_panel *panel, const plot_curve *curve, size_t number,
                        plot_pen pen);

#endif
