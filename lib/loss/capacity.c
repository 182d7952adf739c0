/* Each estimate of a loss gives its slope as well. Rough estimates bring the search near the
 * target, and a precise one ends it. */
#include "loss/estimate.h"
#include "queue/search.h"

enum { MOST_STEPS = 24, GUESSES = 12 };

/* The precision of an estimate that only guides the search, and the loosest that can end it. */
#define ROUGH 0.8
#define LOOSE 0.35
/* A twin's capacity is precise once it is known to this share of the precision. That is 2.5% by
 * default, which is closer than most twins match their trace. */
#define CAPACITY_SHARE 0.25
/* The noise of the search may be this share of that error, and its last step as much again. In a
 * pool it is less. The rest is then much the same for all questions, so their answers keep their
 * order. */
#define SEARCH_SHARE 0.5
#define POOL_SEARCH_SHARE 0.2
/* At the peak itself nothing is lost, so there is no slope to start from. */
#define BELOW_PEAK 0.99
/* The mean of the replications may be this far below that of their traffic. */
#define MEAN_ERROR 0.02
/* Within these of the target, in logarithms, a step of Newton's can be relied on. */
#define NEAR_ROUGHLY 1.0
#define NEAR 0.4
/* An estimate that is this many standard errors off bounds the rate for the rest of the search. */
#define SURE 5.0

/* Plain simulation takes as long as the loss is rare. So where the loss is steep it stays at a loss
 * that is up to this many times the target, and leaves the rest to the last step. */
#define MOST_EASED 4.0

/* A loss is about a tenth of its cheapest burst's exp(-cost). */
double ss_guess_capacity(const ss_traffic *traffic, ss_question q, double target)
{
    double mean = traffic->mean, low = log(1e-3), high = log(1e4),
           cost = fmax(0.3, -log(10 * target));
    for (int i = 0; i < GUESSES; i++) {
        double middle = (low + high) / 2;
        ss_survey survey = ss_survey_bursts(traffic, ss_at_rate(q, mean * (1 + exp(middle))));
        *(survey.cost < cost ? &low : &high) = middle;
    }
    return mean * (1 + exp(low));
}

/* A pool that has too few bursts at this rate has fewer still at a higher one. Plain simulation
 * shows fewer at a rarer loss too, though by less than the loss falls, as they are also smaller. */
static bool is_out_of_sight(const ss_study *study, const ss_loss_estimate *a, double target)
{
    const ss_traffic *t = study->traffic;
    if (t->way == SS_BY_POOL)
        return a->value > target && a->pool.streams < SS_LEAST_STREAMS;
    if (t->way != SS_BY_TWIN || a->value == 0)
        return t->way == SS_BY_TWIN && a->replications == 0;
    return a->effective * sqrt(fmin(1, target / a->value)) * (t->budget - study->spent) /
               (a->cost * a->replications) <
           SS_LEAST_EFFECTIVE / 2.0;
}

/* The loss is convex in the rate, so its tangent meets the target at too low a rate. */
static void narrow(ss_search *search, double rate, const ss_loss_estimate *a, double target)
{
    double tangent = rate + (a->value - target) / a->slope;
    ss_search_narrow(search, tangent > rate && tangent < search->high ? tangent : rate,
                     a->value > target);
}

/* The logarithm of how much commoner a loss the search aims at. A step of x errs by under
 * scale x^2 / 2. */
static double easing(const ss_traffic *t, double close, double scale)
{
    return t->way == SS_BY_TWIN && scale > 0 ? fmin(log(MOST_EASED), sqrt(close / t->z / scale))
                                             : 0;
}

double ss_plain_guess(const ss_traffic *plain, const ss_finding *pooled, double precision)
{
    double rate = pooled->last_tried, scale = pooled->answer.value / pooled->answer.slope;
    double ease = easing(plain, SEARCH_SHARE * CAPACITY_SHARE * precision * rate, scale);
    return ease > 0 ? rate - ease * scale : rate;
}

ss_status ss_estimate_capacity(ss_study *study, double target, double precision, double guess,
                               ss_finding *f, ss_error *err)
{
    const ss_traffic *t = study->traffic;
    double least = t->mean * (1 - target) * (1 - MEAN_ERROR),
           rate = fmin(guess, least + BELOW_PEAK * (t->peak - least));
    double tolerance = t->blueprint ? CAPACITY_SHARE * precision : 0, wanted = ROUGH;
    ss_search search = {.origin = least, .low = least, .high = t->peak};
    ss_loss_estimate a;
    study->rough = true;
    f->question = ss_at_rate(f->question, NAN);
    for (int step = 0; step < MOST_STEPS && study->spent < t->budget; step++) {
        SS_TRY(ss_estimate_loss(study, ss_at_rate(f->question, rate), wanted, &a, err));
        double excess = log(a.value / target), scale = a.value / a.slope,
               close = (t->way == SS_BY_POOL ? POOL_SEARCH_SHARE : SEARCH_SHARE) * tolerance * rate;
        /* The step errs by about as much as it would if the loss were straight, and not its
         * logarithm. */
        double noise = hypot(a.own_se / a.value * scale * hypot(1, excess), a.pool.rate_se),
               bend = scale * (excess + expm1(-excess));
        double ease = easing(t, close, scale), aim = target * exp(ease), off = excess - ease;
        bool is_close = t->z * bend < close;
        bool found = !study->rough && (is_close || fabs(excess) < fmax(NEAR, wanted));
        if (found) {
            f->question = ss_at_rate(f->question, fmin(rate + excess * scale, t->peak));
            f->rate_se = hypot(noise, bend);
            a.precise |= t->z * f->rate_se <= tolerance * rate;
        }
        if (found || isnan(f->question.rate))
            f->answer = a;
        f->answer.samples = study->spent;
        f->last_tried = rate;
        if ((found && (is_close || bend <= noise)) || is_out_of_sight(study, &a, aim))
            break;
        ss_search likely = search;
        narrow(&likely, rate, &a, aim);
        search = fabs(off) * a.value < SURE * a.own_se ? search : likely;
        study->rough &= !(is_close || fabs(off) < NEAR_ROUGHLY);
        wanted = study->rough ? ROUGH : fmax(precision, fmin(LOOSE, close / scale));
        rate = ss_search_next(&likely, rate, off, scale);
    }
    return SS_OK;
}
