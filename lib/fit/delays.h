/* The delays by which twins of packets are judged, and an estimate of them from slots alone. That
 * is quick and smooth enough to tune a blueprint by, and packets are simulated only to correct it.
 */
#ifndef SS_FIT_DELAYS_H
#define SS_FIT_DELAYS_H

#include "model/model.h"

/* For each load of a link with no limit on its buffer, the mean delay and then a high quantile. */
enum { SS_LOADS = 3, SS_DELAYS = 2 * SS_LOADS };
#define SS_HIGH_DELAY 0.99

extern const double ss_loads[SS_LOADS];

/* What the packets would have if each slot's work came as an even flow. */
typedef struct {
    double wait[SS_DELAYS], rate;
    double spread[SS_LOADS]; /* the standard deviation of the mean wait from twin to twin */
} ss_fluid;

/* Work is in mean samples, and time in slots. */
typedef struct {
    double delay[SS_DELAYS];
    ss_curve packets;  /* how many a slot usually has, for its work */
    double rate;       /* and how many it has on average */
    size_t top_blocks; /* the most that a cascade may have; 0 leaves that to the usual rule */

    /* Gives the delays of twins of the model's packets, if their slots follow this blueprint, and
     * unless `fluid` is NULL what those very twins would have as that. */
    ss_status (*simulate)(void *context, const ss_blueprint *blueprint, double delay[SS_DELAYS],
                          ss_fluid *fluid, ss_error *err);
    void *context;
} ss_delay_goal;

/* The work is that of twins of this length, joined end to end. */
ss_status ss_fluid_waits(const ss_delay_goal *goal, const float *work, size_t n, size_t length,
                         ss_fluid *fluid, ss_error *err);

#endif
