/* The ways from the program's input to a figure. */
#ifndef PLOT_SOURCES_H
#define PLOT_SOURCES_H

#include "plot/figure.h"

#include <selfsim/stream.h>

/* A series of any length, thinned to the least and greatest value of each stretch. */
void plot_series(plot_figure *figure, const char *label);

/* False, having read no row, unless the input is a report of one of the other programs. */
bool plot_report(plot_figure *figure, ss_reader *reader);

/* Columns `y`, a comma list, against column `x`; a curve for each value of `by`, if that is given.
 */
void plot_table(plot_figure *figure, ss_reader *reader, const char *x, const char *y,
                const char *by);

/* For those two. A cell that is not a number is an error, but NA is NaN. */
size_t plot_column(ss_reader *reader, const char *name);
bool plot_next_row(ss_reader *reader);
double plot_cell(ss_reader *reader, size_t column);

#endif
