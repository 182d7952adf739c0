/* Turns an answer into the rows of a report, and says when it is not to be believed. */
#ifndef SS_LOSS_FINDINGS_H
#define SS_LOSS_FINDINGS_H

#include "loss/question.h"
#include "loss/settings.h"

/* Whether it rests on enough bursts to have an interval. */
bool ss_was_measured(const ss_finding *finding);

ss_status ss_add_finding(ss_results *results, const ss_loss_plan *plan, const ss_finding *finding,
                         ss_error *err);

#endif
