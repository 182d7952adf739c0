/* A figure as a gnuplot script, and running one. */
#ifndef PLOT_GNUPLOT_H
#define PLOT_GNUPLOT_H

#include "plot/figure.h"

#include <stdio.h>

typedef enum { PLOT_TEXT, PLOT_SVG, PLOT_PNG, PLOT_PDF, PLOT_SCRIPT } plot_format;

/* In characters for text, and else in pixels; 0 leaves the choice. */
typedef struct {
    plot_format format;
    int width, height;
} plot_canvas;

void plot_write_script(FILE *out, const plot_figure *figure, plot_canvas canvas);

/* Writes the picture to the program's output. */
void plot_render(const plot_figure *figure, plot_canvas canvas);

#endif
