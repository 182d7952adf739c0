/* Answers a question to a precision: chooses the horizon and the kind of replication, and runs
 * enough. */
#ifndef SS_LOSS_ESTIMATE_H
#define SS_LOSS_ESTIMATE_H

#include "loss/survey.h"

/* Fewer effective replications than this give no interval. */
enum { SS_LEAST_EFFECTIVE = 30 };

/* What is carried from one estimate to the next of a series. It starts zeroed but for the first
 * two. */
typedef struct {
    const ss_traffic *traffic;
    const ss_cells *cells;
    uint64_t round;
    size_t horizon;
    double spent; /* samples */
    bool rough;   /* the estimate only guides a search, so it need not be one to believe */
} ss_study;

/* `precision` is the half-width that is wanted, as a share of the value. */
ss_status ss_estimate_loss(ss_study *study, ss_question question, double precision,
                           ss_loss_estimate *answer, ss_error *err);

/* Sets the question's rate to that at which the loss is `target`, or to NaN if that was not found.
 * The standard error is that rate's, and the answer is at a rate next to it. */
ss_status ss_estimate_capacity(ss_study *study, double target, double precision,
                               ss_question *question, double *se, ss_loss_estimate *answer,
                               ss_error *err);

#endif
