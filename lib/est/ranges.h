/* The ranges of time scales over which one power law holds, as estimates and in words. */
#ifndef SS_EST_RANGES_H
#define SS_EST_RANGES_H

#include "core/error.h"
#include "est/diagram.h"

#include <selfsim/hurst.h>

#define SS_BY_SCALE "by-scale"

/* The ranges cover the whole diagram in order. Those with no power law have an H of NaN. */
typedef struct {
    size_t count, points;
    ss_estimate range[2 * SS_MOST_POINTS];
    ss_point point[2 * SS_MOST_POINTS];
    ss_notes sentences;
} ss_ranges;

/* Scales are in seconds, unless the slot is NaN. An interval is `z` standard errors each way. */
ss_status ss_find_ranges(ss_series *series, double slot, double z, ss_ranges *ranges,
                         ss_error *err);

#endif
