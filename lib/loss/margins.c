#include "loss/question.h"

#include "queue/fluid.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>

/* The normal density is still a double at the last score. A marginal that rises between the two is
 * taken to have no largest value. */
#define FAR_SCORE 30.0
#define LAST_SCORE 37.0
/* Even a step in a marginal then makes an error of under 0.5% in an integral, up to a score of 10.
 */
#define SCORE_STEP 0x1p-10
/* An integral ends where a whole unit of score adds less than this share to it. */
#define NEGLIGIBLE 1e-7

static double largest_value(const ss_traffic *t, const ss_dist *dist)
{
    if (t->blueprint)
        return ss_dist_at_score(dist, ss_curve_at(&t->blueprint->scores, INFINITY));
    double value = ss_dist_at_score(dist, LAST_SCORE);
    return value > ss_dist_at_score(dist, FAR_SCORE) ? INFINITY : value;
}

/* E(X - level)+ if `side` is 1, and E(level - X)+ if it is -1, by the midpoint rule. */
static double mean_beyond(const ss_dist *dist, double level, double side)
{
    double low = -LAST_SCORE, high = LAST_SCORE, sum = 0;
    while (high - low > SCORE_STEP) {
        double middle = (low + high) / 2;
        *(side * (ss_dist_at_score(dist, side * middle) - level) > 0 ? &high : &low) = middle;
    }
    for (int step = 0; step < (LAST_SCORE - low) / SCORE_STEP; step++) {
        double z = low + (step + 0.5) * SCORE_STEP;
        double term =
            fmax(0, side * (ss_dist_at_score(dist, side * z) - level)) * gsl_ran_ugaussian_pdf(z);
        if (!isfinite(term) || (z > 0 && term < NEGLIGIBLE * sum))
            break;
        sum += term * SCORE_STEP;
    }
    return sum;
}

/* The same for a sample of any frame type. */
static double mean_of_pattern_beyond(const ss_model *model, double level, double side)
{
    double share[SS_FRAME_TYPES] = {0}, sum = 0;
    size_t period = strlen(model->gop);
    for (size_t i = 0; i < period; i++)
        share[(unsigned char)model->gop[i]] += 1 / (double)period;
    for (size_t type = 0; type < SS_FRAME_TYPES; type++)
        if (share[type] > 0)
            sum += share[type] * mean_beyond(model->marginal[type], level, side);
    return sum;
}

double ss_variance_within_types(const ss_model *model)
{
    size_t period = strlen(model->gop);
    double sum = 0;
    for (size_t i = 0; i < period; i++)
        sum += ss_dist_variance(model->cycle[i]);
    return sum / (double)period;
}

/* Sources cancel each other's negative work, so their sum has no more of it than they have apart.
 * Nor has it much more than if it were normal, as sums of many are. */
static double negative_work(const ss_traffic *t)
{
    double sources = (double)t->sources, apart = sources * mean_of_pattern_beyond(t->model, 0, -1);
    double sd = sqrt(sources * ss_variance_within_types(t->model)), z = t->mean / sd;
    return t->sources == 1
               ? apart
               : fmin(apart, sd * gsl_ran_ugaussian_pdf(z) - t->mean * gsl_cdf_ugaussian_Q(z));
}

void ss_measure_traffic(ss_traffic *t)
{
    t->mean = (double)t->sources * ss_model_mean(t->model);
    t->mean_offered = t->mean + negative_work(t);
    t->peak = 0;
    for (size_t i = 0; t->model->gop[i]; i++)
        t->peak = fmax(t->peak, (double)t->sources * largest_value(t, t->model->cycle[i]));
}

/* At worst every source sends its largest frames, in step with the others. */
bool ss_is_impossible(const ss_traffic *t, ss_question q)
{
    size_t period = strlen(t->model->gop);
    double queue = 0, gain = 0;
    for (size_t i = 0; i < 2 * period && queue <= q.buffer; i++) {
        double rise = (double)t->sources * largest_value(t, t->model->cycle[i % period]) - q.rate;
        queue = ss_fluid_backlog(queue + rise, INFINITY);
        gain += rise;
    }
    return queue <= q.buffer && gain <= 0;
}

double ss_loss_in_jumps(const ss_traffic *t, ss_question question)
{
    double level = ss_jump_level(t, question);
    return t->way != SS_BY_SCORES || isinf(level)
               ? 0
               : (double)t->sources * mean_of_pattern_beyond(t->model, level, 1) / t->mean_offered;
}
