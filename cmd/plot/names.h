/* What the legend calls each file or report. */
#ifndef PLOT_NAMES_H
#define PLOT_NAMES_H

#include "plot/figure.h"

/* Replaces the paths of the figure's sources by the names in the comma list `legend` or, if that is
 * NULL, by short names of their own. */
void plot_name_sources(plot_figure *figure, const char *legend);

#endif
