/* Carries what a model records of its trace's parts over to the question that was asked. */
#ifndef SS_LOSS_NEXT_H
#define SS_LOSS_NEXT_H

#include "loss/question.h"
#include "queue/next.h"

/* For a capacity that was found, of a model that has the record. Its work is multiplied by `scale`.
 */
ss_past ss_past_of(const ss_finding *finding, double loss, double scale);

#endif
