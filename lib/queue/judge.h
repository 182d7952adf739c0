/* A station's means with their intervals, and how far each interval can be trusted. */
#ifndef SS_QUEUE_JUDGE_H
#define SS_QUEUE_JUDGE_H

#include "queue/input.h"
#include "queue/interval.h"
#include "queue/station.h"

/* What the arrivals show, which holds for every station. */
typedef struct {
    const ss_input *input;
    bool correlated;
    bool lacks_second_moment, lacks_fourth_moment; /* so far, as tails.h explains */
} ss_evidence;

ss_status ss_weigh_input(const ss_queue_plan *plan, const ss_input *input, ss_evidence *evidence,
                         ss_error *err);

/* Whether no run, however long, would give this station an interval for its stopping measure. */
bool ss_is_beyond_reach(const ss_station *s);

/* The mean of a measure, or of a later column. For SS_LOST it is the loss ratio. */
ss_status ss_judge_mean(const ss_station *s, const ss_evidence *evidence, size_t column,
                        ss_interval *interval, ss_error *err);

/* The ratio of two columns. */
ss_status ss_judge_ratio(const ss_station *s, const ss_evidence *evidence, size_t top,
                         size_t bottom, ss_interval *interval, ss_error *err);

#endif
