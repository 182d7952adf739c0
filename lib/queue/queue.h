/* A set of queues, one for each buffer size, and what has been seen of them. */
#ifndef SS_QUEUE_QUEUE_H
#define SS_QUEUE_QUEUE_H

#include "core/notes.h"
#include "queue/feeder.h"
#include "queue/interval.h"
#include "queue/quantile.h"

typedef struct {
    ss_server server;
    ss_batches batches;          /* since the transient */
    double total[SS_FIRST_TAIL]; /* since the start */
    ss_quantile_table *tables;   /* for queue, wait and response, if any are wanted */
} ss_station;

/* The columns of the input's batches. */
enum { SS_INPUT_WORK, SS_INPUT_TIME, SS_INPUT_SQUARES, SS_INPUT_COLUMNS };

struct ss_queue {
    const ss_queue_type *type;
    ss_values values;
    double *levels, *probabilities, *sums;
    size_t stations, tails, quantiles;
    size_t delays; /* how many of wait and response exist */
    ss_station *station;
    ss_feeder feeder;
    ss_outcome outcome;
    ss_batches input;
    double first_work; /* the squares are about this */

    uint64_t deleted, next_check;
    bool rate_known, past_transient, reached, done;

    ss_queue_result *results;
    size_t result_count, result_capacity;
    ss_notes warnings;
    char description[512];
};

/* A parameter that not every kind has: NaN if it has none, or none was given. */
double ss_queue_option(const ss_queue *q, int param);

/* In rate.c */
ss_status ss_queue_set_rate(ss_queue *q, ss_error *err);
double ss_queue_measured_load(const ss_queue *q, const ss_station *s);

/* In stopping.c */
void ss_queue_plan_checks(ss_queue *q);
ss_status ss_queue_check(ss_queue *q, ss_error *err);
ss_measure ss_stopping_measure(const ss_queue *q, const ss_station *s);

/* The mean of a measure, or of a later column. For SS_LOST it is the loss ratio. */
ss_status ss_queue_interval(const ss_queue *q, const ss_station *s, size_t column,
                            ss_interval *interval, ss_error *err);
ss_status ss_queue_ratio(const ss_queue *q, const ss_station *s, size_t top, size_t bottom,
                         ss_interval *interval, ss_error *err);

/* In theory.c */
ss_status ss_queue_check_theory(const ss_queue *q, ss_error *err);
void ss_queue_theory(const ss_queue *q, const ss_station *s, ss_queue_result *result);

#endif
