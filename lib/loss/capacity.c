/* Newton's method on the logarithm of the loss, whose slope each estimate gives as well. Rough
 * estimates come near the target, and a precise one ends it. */
#include "loss/estimate.h"

#include <math.h>

enum { MOST_STEPS = 24 };

#define ROUGH 0.6
/* Within this of the target, in logarithms, one step of Newton's adds little to the error. */
#define NEAR_ROUGHLY 1.0
#define NEAR 0.4

/* A loss is about a tenth of its cheapest burst's exp(-cost). */
static double first_guess(const ss_study *study, ss_question q, double target)
{
    double mean = study->traffic->mean, low = log(1e-3), high = log(1e4),
           cost = fmax(0.3, -log(10 * target));
    for (int i = 0; i < 12; i++) {

        double middle = (low + high) / 2;
        ss_survey survey = ss_survey_bursts(study->cells, ss_at_rate(q, mean * (1 + exp(middle))));
        *(survey.cost < cost ? &low : &high) = middle;
    }
    return mean * (1 + exp(low));
}

ss_status ss_estimate_capacity(ss_study *study, double target, double precision,
                               ss_question *question, double *se, ss_answer *a, ss_error *err)
{
    ss_question q = ss_at_rate(*question, first_guess(study, *question, target));
    double least = study->traffic->mean * (1 - target), low = least, high = INFINITY;
    bool near = precision >= ROUGH;
    *se = NAN;
    *question = ss_at_rate(q, NAN);
    for (int step = 0; step < MOST_STEPS && study->spent < study->traffic->budget; step++) {
        SS_TRY(ss_estimate_loss(study, q, near ? precision : ROUGH, a, err));
        double excess = log(a->value / target), scale = a->value / a->slope,
               next = q.rate + excess * scale;
        if (near && fabs(excess) < fmax(NEAR, precision)) {
            *question = ss_at_rate(q, next);
            *se = a->se / a->value * scale * hypot(1, excess);
            return SS_OK;
        }
        if (fabs(excess) > NEAR_ROUGHLY)
            *(excess > 0 ? &low : &high) = q.rate;
        if (!(next > low && next < high))
            next = isinf(high) ? least + 2 * (q.rate - least) : (low + high) / 2;
        near |= fabs(excess) < NEAR_ROUGHLY;
        q = ss_at_rate(q, next);
    }
    return SS_OK;
}
