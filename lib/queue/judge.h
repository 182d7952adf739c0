/* A station's means with their intervals, and how far each interval can be trusted. */
#ifndef SS_QUEUE_JUDGE_H
#define SS_QUEUE_JUDGE_H

#include "queue/input.h"
#include "queue/interval.h"
#include "queue/station.h"

/* The mean of a measure, or of a later column. For SS_LOST it is the loss ratio. */
ss_status ss_judge_mean(const ss_station *s, const ss_input *input, size_t column,
                        ss_interval *interval, ss_error *err);

/* The ratio of two columns. */
ss_status ss_judge_ratio(const ss_station *s, const ss_input *input, size_t top, size_t bottom,
                         ss_interval *interval, ss_error *err);

#endif
