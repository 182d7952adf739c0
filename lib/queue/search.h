/* The search for the rate at which a queue's loss meets a target. The caller measures the loss,
 * and decides when it is near enough. */
#pragma once

#include "queue/server.h"

/* A guess that lost nothing is seldom far too high, so with no lower bound the step is short. */
#define SS_SEARCH_RETREAT 0.9

typedef struct {
    double target, guess;
    double least;     /* a capacity that is no more than this is given as 0 */
    double tolerance; /* as a share of the capacity */
} ss_rate_search;

typedef struct {
    double low, high; /* what is known of the answer; `high` may be infinite */
    double origin;    /* while it is, each try is twice as far from here as the last */
} ss_search;

static inline void ss_search_narrow(ss_search *search, double rate, bool too_much_loss)
{
    *(too_much_loss ? &search->low : &search->high) = rate;
}

static inline bool ss_search_is_over(const ss_search *search, ss_rate_search wanted)
{
    return !(search->low < search->high * (1 - wanted.tolerance) && search->high > wanted.least);
}

/* The rate to try after this one, by Newton's method on the logarithm of the loss. `excess` is
 * ln(loss / target), and `scale` is the loss over minus its slope. If that step would leave the
 * bounds it bisects them, as it always does if the scale is NaN. */
static inline double ss_search_next(const ss_search *s, double rate, double excess, double scale)
{
    double next = rate + excess * scale;
    if (next >= s->low && next <= s->high && isfinite(next))
        return next;
    if (isinf(s->high))
        return s->origin + 2 * (rate - s->origin);
    return s->low > 0 || isnan(scale) ? (s->low + s->high) / 2 : SS_SEARCH_RETREAT * s->high;
}

/* The capacity that a fluid queue needs, found from the busy periods that overflow. */

typedef struct {
    double lost;
    double
        slope; /* a little more rate saves so many times as much work; NaN if that is not known */
} ss_rate_trial;

/* Runs a queue at a rate. `lost` is in the terms of the target. */
typedef ss_status ss_rate_trier(void *context, double rate, double target, ss_rate_trial *trial,
                                ss_error *err);

/* The least rate that loses no more than the target, where the loss has no noise. With no slope,
 * the search bisects. */
ss_status ss_search_exactly(ss_rate_trier *try, void *context, ss_rate_search wanted,
                            double *capacity, ss_error *err);

typedef struct {
    const double *work;
    size_t n;
    double floor; /* less work in a slot counts as this, which is 0 or minus infinity */
} ss_slots;

/* The least rate at which an unused server loses no more than the target. A buffer that is given
 * as a delay needs the floor 0. */
ss_status ss_search_fluid_rate(ss_slots slots, ss_server server, ss_rate_search wanted,
                               double *capacity, ss_error *err);

/* Over the first guess. No input that fits in memory has a peak so far above its mean. */
#define SS_HIGHEST_RATE 1e15

/* As ss_search_fluid_rate(), for a link that drops whole packets. If no rate will do, it gives the
 * highest. */
ss_status ss_search_packet_rate(ss_chunk packets, ss_server server, ss_rate_search wanted,
                                double *capacity, ss_error *err);

/* The capacities that one series needs at several buffers and losses, all found together. */

enum { SS_DEMANDS = SS_QUEUES, SS_SHARED_PARTS = 8 };

/* Where part i of k starts, among n samples. */
static inline size_t ss_part_start(size_t n, size_t k, size_t i)
{
    return n / k * i + n % k * i / k;
}

/* With `threads` above 0, the queue starts empty in each of SS_SHARED_PARTS parts of the work,
 * which so many threads share. That suits a long simulation, but not a trace. */
typedef struct {
    const float *x;
    size_t n;
    unsigned threads;
} ss_work;

typedef struct {
    double buffer, loss;
} ss_demand;

/* For each demand, the least rate at which a fluid queue that starts empty meets it, to within the
 * share `tolerance`. The work must not be negative, and is best near 1. A capacity above 0 is taken
 * as a first guess. */
void ss_find_capacities(ss_work work, const ss_demand demand[SS_DEMANDS], double tolerance,
                        double capacity[SS_DEMANDS]);

/* The share of such a queue's loss that falls in its two worst busy periods. */
double ss_share_of_worst_bursts(const float *work, size_t n, double rate, double buffer);
