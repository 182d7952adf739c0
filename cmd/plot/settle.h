/* The choices that can be made only when all the data are in. */
#ifndef PLOT_SETTLE_H
#define PLOT_SETTLE_H

#include "plot/figure.h"

/* Gives the figure's sources the names in the comma list `legend` or, if that is NULL, short names
 * from their paths. */
void plot_name_sources(plot_figure *figure, const char *legend);

/* Gives each axis a scale and each subject a look, and removes what cannot be shown. Returns how
 * many points of data were lost to logarithmic axes. */
size_t plot_settle_scales(plot_figure *figure);

/* Then gives each axis both its ends, and moves the points that have no place of their own. */
void plot_settle_ranges(plot_figure *figure);

/* How far along a settled axis a value lies, from 0 to 1. */
double plot_fraction(const plot_axis *axis, double value);

#endif
