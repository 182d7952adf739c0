#include "est/verdict.h"

#include "core/host.h"
#include "est/estimator.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>

/* Hill's estimate takes the root of the number of samples, so at least 20 and at most 181. From 20
 * it has a standard error of 22%. */
enum { TAIL_SAMPLE = 1 << 15, MOST_TAIL = 181, LEAST_TAIL_SAMPLE = 400 };

/* Standard errors. H must be above 1 by the first, which chance gives in 0.6% of series even if H
 * is 1. The second is large since the error of a slope rests on H, which is itself uncertain. */
#define WANDER_SCORE 2.5
#define TREND_SCORE 5.0
/* The error of a slope is worked out at the top of H's interval, but its formula fails at 1. */
#define HIGHEST_FOR_SLOPE 0.99

/* In a running sum, the mean square of a step is below this share of the variance, so that
 * neighbours have a correlation of 7/8 or more. */
#define SMALL_STEP 0.25
/* In a sum of FGN, 8 steps have 8^2H times the mean square of one, which is this at H = 0.135.
 * Noise about a level has about 1. */
enum { STEPS = 8 };
#define LEAST_GROWTH 1.75
/* A sum of steps of either sign starts within so many typical steps of 0. */
#define FIRST_STEP 4.0

/* With more zeros than this, the mean gap between events is over ten samples. */
#define MOSTLY_ZERO 0.9

/* A sample is wild if it is this many standard deviations out, which at most 1% of them can be
 * (Chebyshev), or if it holds most of the variance by itself. */
#define WILD_SCORE 10.0
#define MOST 0.5
enum { NAMED_SAMPLES = 3 };

/* A power law at the lowest frequencies, allowed to be steeper than any stationary series'. */
static ss_status fit_coarse(const double *x, size_t n, ss_spectral_fit *fit, ss_error *err)
{
    *fit = (ss_spectral_fit){.shape = SS_SHAPE_POWER_LAW, .highest = 2};
    ss_status status = ss_whittle_fit_series(fit, x, n, n / 4, 1, err);
    if (status != SS_BAD_DATA)
        return status;
    *fit = (ss_spectral_fit){.hurst = 0.5};
    return SS_OK;
}

double ss_detrend(double *x, size_t n)
{
    double k = (double)n, product = 0;
    for (size_t t = 0; t < n; t++)
        product += ((double)t - (k - 1) / 2) * x[t];
    double slope = product * 12 / (k * (k * k - 1));
    for (size_t t = 0; t < n; t++)
        x[t] -= slope * (double)t;
    return slope;
}

/* The standard error of that slope, if the residuals are FGN. For unit variance, the sum of
 * products that gives the slope has the variance n^(2H+2) (1 - H) / (4 + 4H). */
static double slope_error(const double *residual, size_t n, double hurst)
{
    double k = (double)n, steps = 0;
    double form = pow(k, 2 * hurst + 2) * (1 - hurst) / (4 + 4 * hurst);
    for (size_t t = 1; t < n; t++)
        steps += pow(residual[t] - residual[t - 1], 2) / (k - 1);

    return sqrt(form * steps / (2 * (1 - ss_fgn_acf(hurst, 1)))) * 12 / (k * (k * k - 1));
}

static double mean_square_change(const double *x, size_t n, size_t lag)
{
    double sum = 0;
    for (size_t t = lag; t < n; t++)
        sum += (x[t] - x[t - lag]) * (x[t] - x[t - lag]);
    return sum / (double)(n - lag);
}

/* A load wanders too, but it is never negative, and its steps fall about as often as they rise. */
bool ss_is_like_running_sum(const ss_series *s, const double *x)
{
    size_t n = s->held, falls = 0;
    double one = mean_square_change(x, n, 1), mean = ss_kernels()->extent(x, n).sum / (double)n;
    if (!(one < SMALL_STEP * (ss_kernels()->dot(x, x, n) / (double)n - mean * mean)))
        return false;
    for (size_t t = 1; t < n; t++)
        falls += s->x[t] < s->x[t - 1];
    bool starts_at_zero = s->offset < FIRST_STEP * sqrt(one) && s->extent.zeros <= 1;
    if (s->extent.min >= 0 && !starts_at_zero && 4 * falls > n)
        return false;
    return mean_square_change(x, n, STEPS) > LEAST_GROWTH * one;
}

/* Works on the batch sums, which span the whole stream; if all of it is held, less its cycles. */
static ss_status check_drift(const ss_series *s, ss_notes *d, ss_error *err)
{
    size_t n = s->batches.count;
    SS_SCRATCH(double, x, n, err);
    for (size_t i = 0; i < n; i++)
        x[i] = s->acyclic.cycles > 0 && s->held == s->n
                   ? ss_kernels()->extent(s->acyclic.x + i * s->batches.size, s->batches.size).sum
                   : s->batches.sums[i];
    double slope = ss_detrend(x, n), size = (double)s->batches.size;
    ss_spectral_fit fit;
    SS_TRY(fit_coarse(x, n, &fit, err));
    double least_error = sqrt(ss_series_noise_floor(s)) * size / (double)n;
    double hurst = fmin(fmax(fit.hurst + 2 * fit.se, 0.5), HIGHEST_FOR_SLOPE);
    bool wanders = fit.hurst > 1 + WANDER_SCORE * fit.se;
    if (wanders && !ss_is_like_running_sum(s, s->acyclic.x))
        ss_add_note(d, SS_CAUSE_WANDERING_LEVEL,
                    "the level may not be stationary: at coarse scales the series wanders more "
                    "than any H below 1 allows");
    else if (wanders)
        ss_add_note(d, SS_CAUSE_CUMULATIVE,
                    "the series looks cumulative: it wanders as no stationary "
                    "series does; `diff` analyses its increments");
    else if (fabs(slope) > TREND_SCORE * fmax(slope_error(x, n, hurst), least_error))
        ss_add_note(d, SS_CAUSE_TREND,
                    "the series looks trending or cumulative: its level moves by %.3g from "
                    "start to end, which inflates H",
                    slope * (double)n / size);
    return SS_OK;
}

static ss_status check_shifts(const ss_series *s, ss_notes *d, ss_error *err)
{
    ss_shifts shifts;
    SS_TRY(ss_find_shifts(&s->acyclic, s->threads, &shifts, err));
    if (shifts.explained)
        ss_add_note(d, SS_CAUSE_LEVEL_SHIFT,
                    "the mean shifts in %zu place%s, most clearly by %.3g after sample %zu, and "
                    "that passes for long memory",
                    shifts.count, shifts.count > 1 ? "s" : "", shifts.shift->size,
                    shifts.shift->at);
    return SS_OK;
}

/* From the largest sqrt(n) deviations of a thinned sample. */
ss_status ss_series_tail_index(const ss_series *s, double *index, ss_error *err)
{
    SS_QUIET_GSL;
    *index = NAN;
    size_t n = ss_min(s->held, TAIL_SAMPLE), k = (size_t)sqrt((double)n);
    if (n < LEAST_TAIL_SAMPLE)
        return SS_OK;
    SS_SCRATCH(double, deviation, n, err);
    double mean = ss_series_mean(s), largest[MOST_TAIL + 1], sum = 0;
    for (size_t i = 0; i < n; i++)
        deviation[i] = fabs(s->x[i * s->held / n] - mean);
    gsl_sort_largest(largest, k + 1, deviation, 1, n);
    for (size_t i = 0; i < k; i++)
        sum += log(largest[i] / largest[k]);
    *index = largest[k] > 0 ? (double)k / sum : NAN;
    return SS_OK;
}

bool ss_name_wild_samples(const ss_series *s, char text[SS_WILD_TEXT_SIZE])
{
    const size_t size = SS_WILD_TEXT_SIZE;
    const double *x = s->x, n = (double)s->held;
    ss_extent e = ss_kernels()->extent(x, s->held);
    double mean = e.sum / n, total = ss_kernels()->dot(x, x, s->held) - mean * e.sum, wild = 0;
    double limit = sqrt(total * fmin(WILD_SCORE * WILD_SCORE / n, MOST));
    if (fmax(e.max - mean, mean - e.min) <= limit)
        return false;
    size_t count = 0, wildest[NAMED_SAMPLES + 1] = {0};
    for (size_t t = 0; t < s->held; t++) {
        if (fabs(x[t] - mean) <= limit)
            continue;
        wild += (x[t] - mean) * (x[t] - mean);
        size_t place = ss_min(count++, NAMED_SAMPLES);
        for (; place > 0 && fabs(x[wildest[place - 1]] - mean) < fabs(x[t] - mean); place--)
            wildest[place] = wildest[place - 1];
        wildest[place] = t;
    }
    snprintf(text, size, "%.3g%% of the variance%s is in %zu wild sample%s: ", 100 * wild / total,
             s->held < s->n ? " of the start" : "", count, count > 1 ? "s" : "");
    for (size_t i = 0; i < ss_min(count, NAMED_SAMPLES); i++)
        ss_append(text, size, "%ssample %zu is %.6g", i ? ", " : "", wildest[i] + 1,
                  s->offset + x[wildest[i]]);
    ss_append(text, size, "%s", count > NAMED_SAMPLES ? ", and so on" : "");
    return wild > MOST * total;
}

static ss_status check_tail(const ss_series *s, ss_notes *d, ss_error *err)
{
    double index;
    char wild[SS_WILD_TEXT_SIZE];
    if (ss_name_wild_samples(s, wild))
        ss_add_note(d, SS_CAUSE_HEAVY_TAIL, "%s; so H says little about the others", wild);
    SS_TRY(ss_series_tail_index(s, &index, err));
    if (index < SS_FINITE_VARIANCE)
        ss_add_note(d, SS_CAUSE_HEAVY_TAIL,
                    "the tail is so heavy (index about %.2g) that the variance may be infinite, "
                    "and H then means little",
                    index);
    return SS_OK;
}

ss_status ss_find_doubts(ss_series *series, bool mind_cycles, ss_notes *doubts, ss_error *err)
{
    const ss_acyclic *rest;
    doubts->count = 0;
    SS_TRY(ss_series_without_cycles(series, &rest, err));
    SS_TRY(check_shifts(series, doubts, err));
    if (doubts->count == 0)
        SS_TRY(check_drift(series, doubts, err));
    if (mind_cycles && rest->cycles > 0 && rest->cycle->share > SS_STRONG_CYCLE)
        ss_add_note(doubts, SS_CAUSE_PERIOD,
                    "the series has a strong period of about %.4g samples, which biases H",
                    rest->cycle->period);
    double zeros = (double)series->extent.zeros / (double)series->n;
    if (zeros <= MOSTLY_ZERO)
        return check_tail(series, doubts, err);
    ss_add_note(doubts, SS_CAUSE_OTHER,
                "the series is mostly zero (%.1f%%), so its fine scales show only the spacing of "
                "events; use wider bins",
                100 * zeros);
    return SS_OK;
}
