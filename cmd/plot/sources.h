/* The ways from an input to a figure. Each adds to what the figure already has. */
#ifndef PLOT_SOURCES_H
#define PLOT_SOURCES_H

#include "plot/input.h"

/* Draws whatever the input and the request call for. */
void plot_draw(plot_input *in);

/* A series: whole if it is short, and else as the mean and envelope of each stretch. */
void plot_series(plot_input *in);

/* A series at several time scales, beside a shuffled copy. */
void plot_scales(plot_input *in);

/* The columns of -y against that of -x. */
void plot_table(plot_input *in);

/* The reports of the other programs. */
void plot_estimates(plot_input *in);
void plot_diagrams(plot_input *in);
void plot_orders(plot_input *in);
void plot_ranges(plot_input *in);
void plot_ranges_on_diagram(plot_input *in);
void plot_queue(plot_input *in);
void plot_twin(plot_input *in);

/* The name of the samples of a series. */
const char *plot_sample_label(const plot_input *in, plot_text label);

#endif
