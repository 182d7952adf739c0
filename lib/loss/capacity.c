/* Newton's method on the logarithm of the loss, whose slope each estimate gives as well. Rough
 * estimates come near the target, and a precise one ends it. */
#include "loss/estimate.h"

#include <math.h>

enum { MOST_STEPS = 24 };

#define ROUGH 0.8
/* Within these of the target, in logarithms, a step of Newton's can be relied on. */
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

/* A twin is simulated plainly, so the bursts that it shows fall about as its loss does. */
static bool is_out_of_sight(const ss_study *study, const ss_loss_estimate *a, double target)
{
    const ss_traffic *t = study->traffic;
    if (!t->blueprint || a->value == 0)
        return t->blueprint && a->replications == 0;
    double each = (double)t->sources * (a->horizon + t->model->length);
    return a->effective * fmin(1, target / a->value) * (t->budget - study->spent) /
               (each * a->replications) <
           SS_LEAST_EFFECTIVE / 3.0;
}

ss_status ss_estimate_capacity(ss_study *study, double target, double precision,
                               ss_question *question, double *se, ss_loss_estimate *a,
                               ss_error *err)
{
    ss_question q = ss_at_rate(*question, first_guess(study, *question, target));
    double least = study->traffic->mean * (1 - target) * 0.99, low = least, high = INFINITY;
    bool near = false;
    *se = NAN;
    *question = ss_at_rate(q, NAN);
    for (int step = 0; step < MOST_STEPS && study->spent < study->traffic->budget; step++) {
        study->rough = !near;
        SS_TRY(ss_estimate_loss(study, q, near ? precision : ROUGH, a, err));
        double excess = log(a->value / target), scale = a->value / a->slope,
               next = q.rate + excess * scale;
        /* The step errs by about as much as it would if the loss were straight, and not its
         * logarithm. */
        double noise = a->se / a->value * scale * hypot(1, excess),
               bend = scale * excess * excess / 2;
        if (near && fabs(excess) < fmax(NEAR, precision)) {
            *question = ss_at_rate(q, next);
            *se = hypot(noise, bend);
            if (bend <= noise)
                return SS_OK;
        }
        if (is_out_of_sight(study, a, target))
            return SS_OK;
        /* A rough estimate bounds the rate only if it is far off. */
        if (fabs(excess) > 2 * NEAR_ROUGHLY)
            *(excess > 0 ? &low : &high) = q.rate;
        if (!(next > low && next < high))
            next = isinf(high) ? least + 2 * (q.rate - least) : (low + high) / 2;
        near |= fabs(excess) < NEAR_ROUGHLY;
        q = ss_at_rate(q, next);
    }
    return SS_OK;
}
