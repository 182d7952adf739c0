/* One queue, of one buffer size, and what has been seen of it. */
#ifndef SS_QUEUE_STATION_H
#define SS_QUEUE_STATION_H

#include "queue/history.h"
#include "queue/quantile.h"

/* So many busy periods with a loss are needed to say what such periods are like. */
enum { SS_LEAST_BURSTS = 10 };

typedef struct {
    const ss_queue_plan *plan;
    ss_server server;
    ss_batches batches;                    /* since the transient */
    double total[SS_FIRST_TAIL];           /* since the start */
    double *sums;                          /* of the last chunk */
    ss_quantile_table *table[SS_MEASURES]; /* where quantiles are wanted */
    uint64_t bursts;                       /* busy periods with a loss, since the start */
    bool in_burst;
    double busy_for;                /* the time since the queue was empty, with `time-scale` */
    ss_quantile_table *lost_by_age; /* that time, weighed by what was lost at it */
    ss_history history;             /* with the setting `next` */
} ss_station;

/* The plan must outlive the station, which is to be released even on failure. */
ss_status ss_station_init(ss_station *s, const ss_queue_plan *plan, double buffer, ss_error *err);
void ss_station_release(ss_station *s);

/* Runs a chunk, whose work has this extent, through the queue. */
ss_status ss_station_serve(ss_station *s, ss_chunk in, ss_extent work, ss_outcome *out,
                           ss_error *err);

/* How many values of a measure the last chunk gave. */
size_t ss_station_observed(const ss_station *s, ss_measure measure);

/* Forgets the first batches, or with SIZE_MAX all that was seen. Quantiles start afresh. */
void ss_station_forget(ss_station *s, size_t batches);

#endif
