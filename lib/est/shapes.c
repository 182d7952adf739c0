/* Whittle's likelihood for f = A g(w) + N + C / (2 sin(w/2))^2, where g is the spectrum of FGN or
 * of FARIMA, N is white noise, and the last term is what a trend or shifts of the mean add (Hou and
 * Perron). Each shape is fitted by Fisher's scoring, on a periodogram that is pooled once. */
#include "est/likelihood.h"

#include "core/fft.h"
#include "core/host.h"
#include "core/solve.h"
#include "est/estimator.h"

#include <gsl/gsl_cdf.h>

enum { LEVEL, HURST, AR1, AR2, MA, NOISE, DRIFT, UNKNOWNS };
enum { MOST_STEPS = 40, MOST_HALVINGS = 8 };

/* The other shapes are not tried if FGN is the best of the first few, and fits at this level. */
enum { FIRST_SHAPES = 4 };
#define SLIGHT_MISFIT 0.01
/* A step that gains less deviance than this moves H by under 3% of its standard error. */
#define SLIGHT_GAIN 1e-3
/* Chance gains this much from a drift in 1% of series. */
#define DRIFT_COST 5.4
/* Keeps a pole or a zero off the unit circle. */
#define EDGE 0.9999
/* Nearer to 0.5 than this, FGN cannot be told from the noise above it. */
#define LEAST_UNDER_NOISE 0.55

/* A shape that starts with an unknown other than 0 has it free. Some are tried from two starts, as
 * long memory and a slow pole are rival explanations, each with its own local minimum. */
static const struct {
    const char *name;
    double start[UNKNOWNS];
    double cost; /* in deviance */
    bool is_fgn;
} shapes[SS_SHAPES] = {
    {"fgn", {[HURST] = 0.7}, 0, true},
    {"fgn+noise", {[HURST] = 0.8, [NOISE] = 0.3}, 6.5, true},
    {"farima(0,d,0)", {[HURST] = 0.7}, 6.5, false},
    {"farima(1,d,0)", {[HURST] = 0.7, [AR1] = 0.01}, 10, false},
    {"farima(1,d,0)", {[HURST] = 0.5, [AR1] = 0.9}, 10, false},
    {"farima(0,d,1)", {[HURST] = 0.7, [MA] = 0.01}, 10, false},
    {"farima(2,d,0)", {[HURST] = 0.6, [AR1] = 0.3, [AR2] = 0.01}, 16, false},
    {"farima(1,d,1)", {[HURST] = 0.6, [AR1] = 0.3, [MA] = 0.1}, 16, false},
    {"farima(1,d,1)", {[HURST] = 0.5, [AR1] = 0.9, [MA] = -0.6}, 16, false},
};

typedef struct {
    double count, power; /* the mean power of all the frequencies is 1 */
    double w, log_w, cosine, sine, half_chord, log_chord, drift;
    double f, slope[UNKNOWNS];
} pool;

typedef struct {
    pool item[SS_MOST_POOLS];
    size_t count;
    double n;
    bool is_fgn, is_free[UNKNOWNS];
    double low[UNKNOWNS], high[UNKNOWNS];
} spectrum;

/* Sets f and its derivatives in each pool, and returns -2 ln likelihood. */
static double evaluate(spectrum *s, const double *x)
{
    const double step = 1e-6;
    bool is_fgn = s->is_fgn;
    double deviance = 0, level = exp(x[LEVEL]);
    ss_fgn_spectrum fgn, moved;
    if (is_fgn) {
        ss_fgn_spectrum_init(&fgn, x[HURST]);
        ss_fgn_spectrum_init(&moved, x[HURST] + step);
    }
    for (pool *p = s->item; p < s->item + s->count; p++) {
        double complex z = CMPLX(p->cosine, p->sine), zz = ss_times(z, z);
        double complex poles = 1 - x[AR1] * z - x[AR2] * zz, zeros = 1 + x[MA] * z;
        double own;
        if (is_fgn) {
            double peak = exp(-fgn.exponent * p->log_w),
                   common = level * p->half_chord * p->half_chord;
            own = common * fgn.scale * (peak + ss_fgn_aliases(&fgn, p->w));
            peak *= 1 - 2 * step * p->log_w;
            p->slope[HURST] =
                (common * moved.scale * (peak + ss_fgn_aliases(&moved, p->w)) - own) / step;
        } else {
            own =
                exp(x[LEVEL] + (1 - 2 * x[HURST]) * p->log_chord) * ss_norm(zeros) / ss_norm(poles);
            p->slope[HURST] = -2 * own * p->log_chord;
        }
        p->slope[LEVEL] = own;
        p->slope[AR1] = 2 * own * creal(ss_times(z, conj(poles))) / ss_norm(poles);
        p->slope[AR2] = 2 * own * creal(ss_times(zz, conj(poles))) / ss_norm(poles);
        p->slope[MA] = 2 * own * (p->cosine + x[MA]) / ss_norm(zeros);
        p->slope[NOISE] = 1;
        p->slope[DRIFT] = p->drift;
        p->f = own + x[NOISE] + x[DRIFT] * p->drift;
        deviance += 2 * (p->count * log(p->f) + p->power / p->f);
    }
    return deviance;
}

/* Gives Fisher's step from the last evaluation, and the variance of H. Returns the deviance that
 * the step should gain. An unknown that presses on its bound stays there. */
static double find_step(const spectrum *s, const double *x, double *step, double *variance)
{
    double score[UNKNOWNS] = {0}, information[UNKNOWNS * UNKNOWNS] = {0}, gain = 0;
    size_t moving[UNKNOWNS], count = 0;
    for (size_t k = 0; k < UNKNOWNS; k++) {
        for (const pool *p = s->item; s->is_free[k] && p < s->item + s->count; p++)
            score[k] += p->slope[k] * (p->power - p->count * p->f) / (p->f * p->f);
        if (s->is_free[k] && x[k] != (score[k] > 0 ? s->high[k] : s->low[k]))
            moving[count++] = k;
        step[k] = 0;
    }
    for (const pool *p = s->item; p < s->item + s->count; p++) {
        double weight = p->count / (p->f * p->f);
        for (size_t i = 0; i < count; i++)
            for (size_t j = 0; j < count; j++)
                information[i * count + j] += weight * p->slope[moving[i]] * p->slope[moving[j]];
    }
    *variance = NAN;
    if (!ss_invert(information, count))
        return 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < count; j++)
            step[moving[i]] += information[i * count + j] * score[moving[j]];
        gain += step[moving[i]] * score[moving[i]];
        *variance = moving[i] == HURST ? information[i * count + i] : *variance;
    }
    return gain;
}

/* Moves x to the nearest minimum of the deviance, and returns that. */
static double descend(spectrum *s, double *x, double *variance)
{
    double deviance = evaluate(s, x), step[UNKNOWNS], next[UNKNOWNS];
    for (int i = 0; find_step(s, x, step, variance) > SLIGHT_GAIN && i < MOST_STEPS; i++) {
        double tried = INFINITY;
        for (int halvings = 0; !(tried < deviance) && halvings < MOST_HALVINGS; halvings++) {
            for (size_t k = 0; k < UNKNOWNS; k++)
                next[k] = fmin(fmax(x[k] + ldexp(step[k], -halvings), s->low[k]), s->high[k]);
            tried = evaluate(s, next);
        }
        if (!(tried < deviance))
            return evaluate(s, x);
        memcpy(x, next, sizeof next);
        deviance = tried;
    }
    return deviance;
}

/* By the likelihood ratio against a free level in each octave, or eighth of all frequencies. Those
 * that a drift rules are left out, as one step has a spectrum that swings about its mean. */
static double misfit_probability(const spectrum *s, const double *x)
{
    double deviance = 0, count = 0, sum = 0, below = 0, freedom = 0;
    for (size_t k = 0; k < DRIFT; k++)
        freedom -= s->is_free[k];
    for (const pool *p = s->item; p < s->item + s->count; p++) {
        if (2 * x[DRIFT] * p->drift > p->f)
            continue;
        count += p->count;
        sum += p->power / p->f;
        if (count < fmin(fmax(below, 7), s->n / 16) && p + 1 < s->item + s->count)
            continue;
        deviance += 2 * (sum - count - count * log(sum / count));
        freedom++;
        below += count;
        count = sum = 0;
    }
    SS_QUIET_GSL;
    return freedom > 0 ? gsl_cdf_chisq_Q(deviance, freedom) : 1;
}

static ss_shape_fit fit_shape(spectrum *s, size_t shape, double *x)
{
    double variance, deviance = descend(s, x, &variance), longest = s->n;
    for (const pool *p = s->item; p < s->item + s->count; p++)
        longest = 2 * x[DRIFT] * p->drift > p->f ? 2 * M_PI / p->w : longest;

    bool is_inside = x[HURST] > s->low[HURST] && x[HURST] < s->high[HURST];
    return (ss_shape_fit){.name = shapes[shape].name,
                          .drifts = s->is_free[DRIFT],
                          .hurst = x[HURST],
                          .se = is_inside ? sqrt(variance) : NAN,
                          .turnovers = s->n * (1 - x[AR1] - x[AR2]),
                          .longest = longest,
                          .cost = deviance + shapes[shape].cost + s->is_free[DRIFT] * DRIFT_COST,
                          .misfit = misfit_probability(s, x)};
}

static void fit_with_and_without_drift(spectrum *s, size_t shape, ss_shape_fit fit[2])
{
    static const double low[UNKNOWNS] = {-INFINITY, SS_LOWEST_H, -EDGE, -EDGE, -EDGE, 0, 0};
    static const double high[UNKNOWNS] = {INFINITY, SS_HIGHEST_H, EDGE,    EDGE,
                                          EDGE,     INFINITY,     INFINITY};
    double x[UNKNOWNS], sum = 0, count = 0;
    for (size_t k = 0; k < UNKNOWNS; k++) {
        x[k] = shapes[shape].start[k];
        s->is_free[k] = k == LEVEL || x[k] != 0;
        double reach = k == AR1 && shapes[shape].start[AR2] != 0 ? 2 : 1;
        s->low[k] = reach * low[k];
        s->high[k] = reach * high[k];
    }
    s->low[HURST] = s->is_free[NOISE] ? LEAST_UNDER_NOISE : SS_LOWEST_H;
    s->is_fgn = shapes[shape].is_fgn;
    evaluate(s, x);
    for (const pool *p = s->item; p < s->item + s->count; p++) {
        sum += p->power / p->f;
        count += p->count;
    }
    x[LEVEL] = log(sum / count);
    x[NOISE] *= sum / count;
    fit[0] = fit_shape(s, shape, x);
    s->is_free[DRIFT] = true;
    fit[1] = fit_shape(s, shape, x);
}

ss_status ss_fit_shapes(const ss_acyclic *series, ss_shape_fit fit[2 * SS_SHAPES], size_t *count,
                        ss_error *err)
{
    ss_pools all;
    size_t last = (series->n - 1) / 2;
    *count = 0;
    if (!ss_pool(series, last, &all))
        return SS_OK;
    SS_SCRATCH(spectrum, s, 1, err);
    s->n = (double)series->n;
    for (const ss_pooled *b = all.item; b < all.item + all.count; b++) {
        double w = 2 * M_PI * sqrt(b->term[2]) * (double)last / s->n, chord = 2 * sin(w / 2);
        s->item[s->count++] = (pool){.count = b->count,
                                     .power = b->power * all.used / all.power,
                                     .w = w,
                                     .log_w = log(w),
                                     .cosine = cos(w),
                                     .sine = sin(w),
                                     .half_chord = chord / 2,
                                     .log_chord = log(chord),
                                     .drift = 1 / (chord * chord)};
    }
    bool fgn_is_best = true;
    for (size_t shape = 0; shape < (fgn_is_best ? FIRST_SHAPES : SS_SHAPES); shape++) {
        fit_with_and_without_drift(s, shape, fit + *count);
        fgn_is_best &= fit[*count].cost >= fit->cost && fit->misfit > SLIGHT_MISFIT;
        *count += 2;
    }
    return SS_OK;
}
