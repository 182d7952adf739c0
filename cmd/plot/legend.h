/* One legend for all the panels. It stands below them, where it can hide nothing. */
#ifndef PLOT_LEGEND_H
#define PLOT_LEGEND_H

#include "plot/pens.h"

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

#endif
