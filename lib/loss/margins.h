/* What the marginals of a model settle by themselves, with no simulation. */
#ifndef SS_LOSS_MARGINS_H
#define SS_LOSS_MARGINS_H

#include "loss/question.h"

#include <math.h>

/* Sets the means and the peak of traffic whose model, blueprint and sources are set. */
void ss_measure_traffic(ss_traffic *traffic);

/* Averaged over the pattern, about each frame type's own mean. */
double ss_variance_within_types(const ss_model *model);

/* Whether even the largest samples cannot overflow the buffer. */
bool ss_is_impossible(const ss_traffic *traffic, ss_question question);

/* A sample's jump is its part above this level, which no queue could hold. Jumps are the whole
 * variance of a loss under a heavy tail, so their mean is found by integration. The level is twice
 * what a queue can take in, so that simulation always has a part of the loss to count. A
 * jump need not be lost if the negative work of another source can cancel it. */
static inline double ss_jump_level(const ss_traffic *traffic, ss_question question)
{
    bool can_cancel = traffic->sources > 1 && traffic->mean_offered > traffic->mean;
    return question.tail || can_cancel ? INFINITY : 2 * (question.rate + question.buffer);
}

/* The share of the work that the jumps of the Gaussian part hold. */
double ss_loss_in_jumps(const ss_traffic *traffic, ss_question question);

#endif
