/* Answers a question to a precision: chooses the horizon and the kind of replication, and runs
 * enough. */
#ifndef SS_LOSS_ESTIMATE_H
#define SS_LOSS_ESTIMATE_H

#include "loss/survey.h"

/* With fewer effective replications than the first there is no interval: that is the usual least
 * for a mean to be near normal. Skewed ones need the second before it covers as it should. */
enum { SS_LEAST_EFFECTIVE = 30, SS_ENOUGH_EFFECTIVE = 100 };

/* Normal influences would give a third of the streams, and one burst gives 1. */
#define SS_LEAST_STREAMS 4

static inline bool ss_has_enough_bursts(const ss_traffic *t, const ss_loss_estimate *a,
                                        double least)
{
    return a->effective >= least && (t->way != SS_BY_POOL || a->pool.streams >= SS_LEAST_STREAMS);
}

/* What is carried from one estimate to the next of a series. It starts zeroed but for the traffic.
 */
typedef struct {
    const ss_traffic *traffic;
    uint64_t round;
    size_t horizon;
    double spent; /* samples */
    bool rough;   /* the estimate only guides a search, so it need not be one to believe */
} ss_study;

/* `precision` is the half-width that is wanted, as a share of the value. */
ss_status ss_estimate_loss(ss_study *study, ss_question question, double precision,
                           ss_loss_estimate *answer, ss_error *err);

double ss_guess_capacity(const ss_traffic *traffic, ss_question question, double target);

/* Where plain simulation should start its search, after that in a pool. */
double ss_plain_guess(const ss_traffic *plain, const ss_finding *pooled, double precision);

/* Looks for the rate at which the loss in the finding's question is `target`. */
ss_status ss_estimate_capacity(ss_study *study, double target, double precision, double guess,
                               ss_finding *finding, ss_error *err);

#endif
