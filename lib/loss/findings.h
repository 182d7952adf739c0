/* Turns an answer into the rows of a report, and says when it is not to be believed. */
#ifndef SS_LOSS_FINDINGS_H
#define SS_LOSS_FINDINGS_H

#include "loss/question.h"
#include "loss/settings.h"

/* The question is in the model's unit, and has the rate that was found if there is a target. */
typedef struct {
    ss_question question;
    ss_loss_estimate answer;
    double rate_se;
    bool impossible;    /* no traffic of the model can overflow */
    bool gaussian_part; /* the model has a better twin, which could not give the answer */
} ss_finding;

ss_status ss_add_finding(ss_results *results, const ss_loss_plan *plan, const ss_traffic *traffic,
                         const ss_finding *finding, ss_error *err);

#endif
