/* Sources that alternate between OFF and ON, and the count processes that they drive. */
#ifndef SS_GEN_SWITCHING_H
#define SS_GEN_SWITCHING_H

#include "gen/generator.h"
#include "gen/period.h"

typedef struct {
    double left; /* from the start of the next slot to the next switch */
    bool on;
} ss_switch;

/* A sample is base + gain * (ON time of all sources in the slot), or Poisson with that mean. */
typedef struct {
    ss_period period[2]; /* OFF and ON, which differ only in scale */
    size_t count;
    double slot, base, gain;
    bool poisson;
    ss_switch *sources;
    ss_rng rng;
    ss_period_stock stock;
} ss_switching;

/* Starts the sources, whose other fields are set, in their stationary state. */
ss_status ss_switching_start(ss_switching *s, ss_address at, ss_error *err);
ss_status ss_switching_fill(void *state, double *x, size_t n, ss_error *err);
void ss_switching_release(void *state);

/* Ties the mean to a rate, for mean = rate * per_rate: whichever is not given follows. */
ss_status ss_settle_mean(double *mean, double *rate, double per_rate, const ss_setting *given,
                         ss_error *err);

#endif
