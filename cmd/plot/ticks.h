/* Where the ticks of an axis go, and what they say. */
#ifndef PLOT_TICKS_H
#define PLOT_TICKS_H

#include "plot/figure.h"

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

#endif
