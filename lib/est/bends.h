/* Cuts a logscale diagram where it bends, and gives each straight part its H. */
#ifndef SS_EST_BENDS_H
#define SS_EST_BENDS_H

#include "est/diagram.h"

/* The least-squares line through the points from `first` to `last`. */
typedef struct {
    size_t first, last;
    double hurst, se;
} ss_straight;

/* Returns how many there are, from the finest on. Neighbours may share a point. */
size_t ss_find_straights(const ss_diagram *diagram, ss_straight straight[SS_MOST_POINTS]);

#endif
