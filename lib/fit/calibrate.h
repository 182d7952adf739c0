/* Sets a blueprint's curves by simulation. */
#ifndef SS_FIT_CALIBRATE_H
#define SS_FIT_CALIBRATE_H

#include "fit/subject.h"
#include "twin/sender.h"

/* A long run of a blueprint, always from the same random numbers. */
typedef struct {
    const ss_subject *subject;
    ss_blueprint *blueprint;
    ss_sender *sender[SS_MOST_FIT_THREADS]; /* each is made when its worker first needs it */
    float *x;
    size_t n; /* this may be lowered, for a shorter run */
} ss_rehearsal;

/* It starts zeroed, and is to be released even on failure. */
ss_status ss_rehearsal_init(ss_rehearsal *rehearsal, const ss_subject *subject,
                            ss_blueprint *blueprint, ss_error *err);
void ss_rehearsal_release(ss_rehearsal *rehearsal);

/* To be called when the blueprint has a new process. */
void ss_rehearsal_drop_senders(ss_rehearsal *rehearsal);

/* Places the knots of a splitting twin's curves, from the top down, so that each level has the
 * quantiles that are their values. */
ss_status ss_calibrate_splits(ss_rehearsal *rehearsal, ss_error *err);

/* Sets the curve of scores so that the twin has the model's marginals, and leaves that twin in x,
 * in mean samples of the trace. */
ss_status ss_calibrate_scores(ss_rehearsal *rehearsal, ss_error *err);

/* Changes the values of a splitting twin's curves to meet the trace's capacities and burstiness,
 * and leaves the curve of scores calibrated. */
ss_status ss_stretch_splitting(ss_rehearsal *rehearsal, ss_error *err);

#endif
