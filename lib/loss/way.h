/* How a way of making traffic is defined, and what the ways share. Each is a file, and a line in
 * replicate.c. */
#pragma once

#include "loss/estimate.h"
#include "model/shaper.h"

/* One thread's room. A way uses a few of the members, and all are released for it. */
typedef struct {
    ss_rng choices;
    double *work, *part, *sums;
    ss_path path;
    ss_shaper *shaper;
    size_t *places;
    double origin[SS_MOST_COMPONENTS];
    const double **pooled;
    ss_sender *sender;
    ss_status status;
    ss_error error;
} ss_worker;

/* What all the replications of a design have in common. The same holds for its members. */
typedef struct {
    const ss_traffic *traffic;
    ss_question question;
    ss_design design;
    size_t past, counted; /* the slots up to the last that is counted, and those that are */
    ss_path_law law;
    ss_mixture mixture; /* has no component unless the scores are biased */
    ss_picker picker;
    ss_worker *workers;
} ss_setup;

typedef struct {
    double cost_of_source, cost_of_sum; /* of a slot, where making a sample costs 1 */
    size_t (*counted_plainly)(const ss_traffic *traffic, size_t horizon);
    ss_status (*prepare)(ss_setup *setup, ss_error *err);
    ss_status (*replicate)(const ss_setup *setup, ss_worker *worker, ss_tally *tally);
} ss_way_type;

extern const ss_way_type ss_by_scores, ss_by_pool, ss_by_twin;

static inline size_t ss_in_whole_periods(double slots, double period)
{
    return (size_t)round(ceil(slots / period) * period);
}

/* Adds a replication to the tally, and returns its estimate. */
static inline double ss_record(const ss_setup *s, ss_reading reading, double weight,
                               ss_tally *tally)
{
    tally->bursts += weight * reading.bursts / (double)s->counted;
    weight /= (double)s->counted * (s->question.tail ? 1 : s->traffic->mean_offered);
    double value = weight * reading.value;
    tally->count++;
    tally->value += value;
    tally->squares += value * value;
    tally->early += weight * reading.early;
    tally->slope += weight * reading.slope;
    return value;
}
