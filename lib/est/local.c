#include "est/likelihood.h"

#include "core/solve.h"

/* Within a band that is 1/NARROWNESS as wide as its frequency, the spectrum is as good as flat. */
enum { NARROWNESS = 48, LEAST_USED = 8, LEAST_RANGE = 32 };

/* Chance exceeds this in 0.05% of comparisons, and the 8 ranges of 2^15 samples make 28 of them. So
 * the range is narrowed without cause in about 1% of series. */
#define STEADY_SCORE 3.5

static void set_terms(double u, double *term)
{
    term[0] = 1;
    term[1] = -2 * log(u);
    term[2] = u * u;
}

bool ss_pool(const ss_acyclic *series, size_t m, ss_pools *all)
{
    all->count = 0;
    all->used = all->power = 0;
    for (size_t j = 1, end; j <= m && all->count < SS_MOST_POOLS; j = end) {
        ss_pooled b = {0};
        end = ss_min(m + 1, j + 1 + j / NARROWNESS);
        b.power = ss_kept_power(series, j, end, &b.count);
        set_terms((double)(j + end - 1) / 2 / (double)m, b.term);
        all->item[all->count] = b;
        all->count += b.count > 0;
        all->used += b.count;
        all->power += b.power;
    }
    return all->used >= LEAST_USED && all->power > 0;
}

static double dot(const double *a, const double *b, size_t n)
{
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Sums weight times the products of the terms, and inverts that. */
static bool invert_products(const ss_pools *all, const double *theta, size_t terms, double *inverse)
{
    for (size_t k = 0; k < terms * terms; k++)
        inverse[k] = 0;
    for (const ss_pooled *b = all->item; b < all->item + all->count; b++) {
        double weight = theta ? b->power * exp(-dot(theta, b->term, terms)) : b->count;
        for (size_t k = 0; k < terms * terms; k++)
            inverse[k] += weight * b->term[k / terms] * b->term[k % terms];
    }
    return ss_invert(inverse, terms);
}

/* The likelihood is concave, so Newton's method finds its top if no step is too long. */
static bool maximise(const ss_pools *all, size_t terms, double *theta)
{
    theta[0] = log(all->power / all->used);
    for (int round = 0; round < 200; round++) {
        double score[SS_LOCAL_TERMS] = {0}, inverse[SS_LOCAL_TERMS * SS_LOCAL_TERMS],
               step[SS_LOCAL_TERMS], longest = 0;
        if (!invert_products(all, theta, terms, inverse))
            return false;
        for (const ss_pooled *b = all->item; b < all->item + all->count; b++) {
            double excess = b->power * exp(-dot(theta, b->term, terms)) - b->count;
            for (size_t k = 0; k < terms; k++)
                score[k] += excess * b->term[k];
        }
        for (size_t k = 0; k < terms; k++)
            step[k] = dot(inverse + k * terms, score, terms);
        for (const ss_pooled *b = all->item; b < all->item + all->count; b++)
            longest = fmax(longest, fabs(dot(step, b->term, terms)));
        for (size_t k = 0; k < terms; k++)
            theta[k] += step[k] / fmax(1, longest / 2);
        if (longest < 1e-6)
            return true;
    }
    return false;
}

bool ss_fit_locally(const ss_acyclic *series, size_t m, bool with_bend, ss_local_fit *fit)
{
    ss_pools all;
    size_t terms = with_bend ? SS_LOCAL_TERMS : SS_LOCAL_TERMS - 1;
    double theta[SS_LOCAL_TERMS] = {0}, covariance[SS_LOCAL_TERMS * SS_LOCAL_TERMS];
    if (!ss_pool(series, m, &all) || !maximise(&all, terms, theta) ||
        !invert_products(&all, NULL, terms, covariance))
        return false;
    *fit = (ss_local_fit){
        .m = m,
        .level = theta[0],
        .hurst = 0.5 + theta[1],
        .se = sqrt(covariance[terms + 1]),
        .bend = theta[2],
        .bend_se = with_bend ? sqrt(covariance[SS_LOCAL_TERMS * SS_LOCAL_TERMS - 1]) : NAN};
    for (size_t k = 0; k < terms; k++)
        fit->influence[k] = covariance[terms + k];
    return true;
}

size_t ss_usual_range(size_t n)
{
    return ss_min((size_t)pow((double)n, 0.7), (n - 1) / 2);
}

double ss_local_spectrum(const ss_local_fit *fit, double j)
{
    double term[SS_LOCAL_TERMS];
    set_terms(j / (double)fit->m, term);
    return exp(fit->level + (fit->hurst - 0.5) * term[1] + fit->bend * term[2]);
}

double ss_local_influence(const ss_local_fit *fit, double j)
{
    double term[SS_LOCAL_TERMS];
    set_terms(j / (double)fit->m, term);
    return dot(fit->influence, term, SS_LOCAL_TERMS);
}

/* The wider estimate is efficient, so their difference has the difference of their variances. */
static bool agree(const ss_local_fit *wide, const ss_local_fit *narrow)
{
    return pow(wide->hurst - narrow->hurst, 2) <=
           pow(STEADY_SCORE, 2) * (pow(narrow->se, 2) - pow(wide->se, 2));
}

/* The ranges halve from 4 n^0.7. A bias too small to be seen in one range still matters there, so
 * the choice is two halvings below the last that agrees with all narrower ones. */
bool ss_fit_steady_range(const ss_acyclic *series, ss_local_fit *fit)
{
    ss_local_fit tried[64]; /* the widest first */
    size_t count = 0, m = ss_min((size_t)(4 * pow((double)series->n, 0.7)), (series->n - 1) / 2);
    while ((count == 0 || m >= LEAST_RANGE) && ss_fit_locally(series, m, true, &tried[count])) {
        count++;
        m /= 2;
    }
    if (count == 0)
        return false;
    size_t widest = count - 1;
    for (bool steady = true; steady && widest > 0; widest -= steady)
        for (size_t narrower = widest; narrower < count; narrower++)
            steady &= agree(&tried[widest - 1], &tried[narrower]);
    size_t chosen = ss_min(widest + 2, count - 1);
    *fit = tried[chosen];
    if (chosen >= 2)
        fit->drift = tried[chosen - 2].hurst - fit->hurst;
    return true;
}

/* The bounds of the searches. That of H takes in the 1.5 of a step or a random walk. The highest
 * corner leaves no floor to speak of, and the largest bend is a factor of 55 over the range. */
#define LOWEST_H 0.55
#define HIGHEST_H 1.6
#define HIGHEST_LOG_CORNER 8.0
#define LARGEST_BEND 4.0

/* The fit allows for the bend of short memory, but not for its higher terms. Those are smaller than
 * the bend, so they are harmless while it is within this many standard errors of 0. */
#define BEND_SCORE 3.0

/* Two unknowns, of which the inner is fitted anew for each value of the outer. */
typedef struct {
    ss_pools all;
    ss_function *inner_contrast;
    double outer, inner_low, inner_high;
    double hurst; /* where it is given */
    ss_status status;
    ss_error *err;
} search;

/* Whittle's, for f proportional to noise exp(bend u^2) + law u^(1 - 2H). */
static double contrast(const ss_pools *all, double noise, double bend, double law, double hurst)
{
    double ratio = 0, logs = 0;
    for (const ss_pooled *b = all->item; b < all->item + all->count; b++) {
        double shape = noise * exp(bend * b->term[2]) + law * exp((hurst - 0.5) * b->term[1]);
        ratio += b->power / shape;
        logs += b->count * log(shape);
    }
    return log(ratio) + logs / all->used;
}

static double profile(double outer, void *context)
{
    search *s = context;
    double inner = 0;
    s->outer = outer;
    if (s->status == SS_OK)
        s->status = ss_minimise(s->inner_contrast, s, s->inner_low, s->inner_high, &inner, s->err);
    return s->inner_contrast(inner, s);
}

/* The outer unknown is H. The corner is the u at which the power law meets the floor. */
static double contrast_at_corner(double log_corner, void *context)
{
    const search *s = context;
    return contrast(&s->all, 1, 0, exp((2 * s->outer - 1) * log_corner), s->outer);
}

ss_status ss_fit_above_noise(const ss_acyclic *series, size_t m, double *hurst, ss_error *err)
{
    search s = {.inner_contrast = contrast_at_corner,
                .inner_low = -log((double)m),
                .inner_high = HIGHEST_LOG_CORNER,
                .err = err};
    *hurst = NAN;
    if (ss_pool(series, m, &s.all))
        SS_TRY(ss_minimise(profile, &s, LOWEST_H, HIGHEST_H, hurst, err));
    return s.status;
}

/* The outer unknown is the FGN's share of the power at u = 1, apart from the bend. */
static double contrast_at_bend(double bend, void *context)
{
    const search *s = context;
    return contrast(&s->all, 1 - s->outer, bend, s->outer, s->hurst);
}

static double score(search *s, double share, double best)
{
    return sqrt(fmax(0, 2 * s->all.used * (profile(share, s) - profile(best, s))));
}

/* The widest range, by halves, that shows no bend and is less steep than what is sought. */
static size_t flat_range(const ss_acyclic *series, size_t least, double hurst)
{
    ss_local_fit fit;
    for (size_t m = (series->n - 1) / 2; m > least; m /= 2)
        if (ss_fit_locally(series, m, true, &fit) && fabs(fit.bend) < BEND_SCORE * fit.bend_se &&
            fit.hurst < hurst)
            return m;
    return least;
}

/* At a low frequency w, FGN of variance 1 has the power sin(pi H) Gamma(2H + 1) w^(1 - 2H). */
ss_status ss_fit_faint_memory(const ss_acyclic *series, size_t m, double hurst, double variance,
                              ss_faint_fit *fit, ss_error *err)
{
    search s = {.inner_contrast = contrast_at_bend,
                .inner_low = -LARGEST_BEND,
                .inner_high = LARGEST_BEND,
                .hurst = hurst,
                .err = err};
    *fit = (ss_faint_fit){0};
    m = flat_range(series, m, hurst);
    if (!ss_pool(series, m, &s.all))
        return SS_OK;
    double w = 2 * M_PI * (double)m / (double)series->n;
    double power = variance * sin(M_PI * hurst) * tgamma(2 * hurst + 1) * pow(w, 1 - 2 * hurst);
    double best, given = fmin(1, power / (s.all.power / s.all.used));
    SS_TRY(ss_minimise(profile, &s, 0, 1, &best, err));
    fit->above_none = score(&s, 0, best);
    fit->below_given = copysign(score(&s, given, best), given - best);
    return s.status;
}
