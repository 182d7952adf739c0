/* What is asked about a model's traffic, and what a set of replications says of it. */
#ifndef SS_LOSS_QUESTION_H
#define SS_LOSS_QUESTION_H

#include "model/model.h"

/* Work is in the model's own unit. */
typedef struct {
    const ss_model *model;
    const ss_blueprint *blueprint; /* NULL for the Gaussian part */
    size_t sources;
    double mean; /* of all sources together */
    ss_seed seed;
    unsigned threads;
    double z;      /* standard errors to each side of an interval */
    double budget; /* the most samples, of all sources together, for one answer */
} ss_traffic;

/* The loss ratio with this buffer or, for a `tail`, the chance that an endless queue is above it.
 */
typedef struct {
    double rate, buffer;
    bool tail;
    double delay; /* if above 0, the buffer holds what is served in this many slots */
} ss_question;

static inline ss_question ss_at_rate(ss_question question, double rate)
{
    question.rate = rate;
    question.buffer = question.delay > 0 ? question.delay * rate : question.buffer;
    return question;
}

typedef struct {
    double value, se;
    double slope;     /* how fast a loss falls as the rate rises */
    double effective; /* the number of equal replications that would be as precise */
    double early;     /* the share of the value that is missed with half the horizon */
    double extreme;   /* the share that comes with a sample rarer than those of the fitted trace */
    double horizon, replications, samples;
    bool precise, short_horizon;
} ss_loss_estimate;

#endif
