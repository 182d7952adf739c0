#include "est/doubts.h"

#include "est/estimator.h"
#include "est/likelihood.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <selfsim/process.h>
#include <string.h>

enum { NEIGHBOURS = 32, TAIL_SAMPLE = 1 << 15, MOST_TAIL = 181, LEAST_TAIL_SAMPLE = 400 };

#define TREND_SCORE 5.0
#define PERIOD_SHARE 0.005
#define PERIOD_LEVEL 1e-4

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

/* Removes the least-squares line, and returns its slope. */
static double detrend(double *x, size_t n)
{
    double k = (double)n, product = 0;
    for (size_t t = 0; t < n; t++)
        product += ((double)t - (k - 1) / 2) * x[t];
    double slope = product * 12 / (k * (k * k - 1));
    for (size_t t = 0; t < n; t++)
        x[t] -= slope * (double)t;
    return slope;
}

/* The standard error of that slope, if the residuals are FGN. */
static double slope_error(const double *residual, size_t n, double hurst)
{
    double k = (double)n, steps = 0, form = 0;
    for (size_t t = 1; t < n; t++)
        steps += pow(residual[t] - residual[t - 1], 2) / (k - 1);
    for (size_t lag = 0; lag < n; lag++) {
        double h = (double)lag, rest = k - h;
        form += (lag ? 2 : 1) * ss_fgn_acf(hurst, lag) * rest * (rest * rest - 1 - 3 * h * h) / 12;
    }
    return sqrt(form * steps / (2 * (1 - ss_fgn_acf(hurst, 1)))) * 12 / (k * (k * k - 1));
}

/* A running sum moves little in one step, beside its whole range. */
static bool moves_in_small_steps(const ss_series *s)
{
    double steps = 0;
    for (size_t t = 1; t < s->held; t++)
        steps += pow(s->x[t] - s->x[t - 1], 2) / (double)(s->held - 1);
    return steps < 0.25 * gsl_stats_variance(s->x, 1, s->held);
}

/* Works on the batch sums, which span the whole stream. */
static ss_status check_drift(const ss_series *s, ss_notes *d, ss_error *err)
{
    size_t n = s->batches.count;
    SS_AUTO double *x = NULL;
    SS_ALLOC(x, n, err);
    memcpy(x, s->batches.sums, n * sizeof *x);
    double slope = detrend(x, n), size = (double)s->batches.size;
    ss_spectral_fit fit;
    SS_TRY(fit_coarse(x, n, &fit, err));
    double least_error = sqrt(ss_series_noise_floor(s)) * size / (double)n;
    double hurst = fmin(fmax(fit.hurst + 2 * fit.se, 0.5), 0.99);
    bool wanders = fit.hurst > 1 + 2.5 * fit.se;
    if (wanders && !moves_in_small_steps(s))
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

/* The chance that one exponential exceeds `ratio` times the (k/2)th smallest of k others. */
static double peak_probability(const double *power, size_t j, size_t last)
{
    double others[2 * NEIGHBOURS], probability = 1;
    size_t k = 0, side = ss_min(NEIGHBOURS, j - 1);
    for (size_t i = j - side; i <= ss_min(last, j + side); i++)
        if (i != j)
            others[k++] = power[i];
    if (k < 2)
        return 1;
    double ratio = power[j] / gsl_stats_select(others, 1, k, k / 2 - 1);
    for (size_t i = 0; i < k / 2; i++)
        probability *= (double)(k - i) / ((double)(k - i) + ratio);
    return probability;
}

size_t ss_strong_peak(const double *power, size_t last)
{
    size_t peak = 0;
    double least = PERIOD_SHARE * ss_kernels()->extent(power + 1, last).sum;
    for (size_t j = 3; j <= last; j++) {
        if (power[j] > least && peak_probability(power, j, last) < PERIOD_LEVEL / (double)j) {
            peak = j;
            least = 1.5 * power[j]; /* prefer the fundamental to a harmonic as strong */
        }
    }
    return peak;
}

static ss_status check_period(ss_series *s, ss_notes *d, ss_error *err)
{
    const double *power;
    SS_TRY(ss_series_power(s, &power, err));
    size_t peak = ss_strong_peak(power, s->held / 2);
    if (peak)
        ss_add_note(d, SS_CAUSE_PERIOD,
                    "the series has a strong period of about %.4g samples, which biases H",
                    (double)s->held / (double)peak);
    return SS_OK;
}

/* Hill's estimate of the tail index, from the largest sqrt(n) deviations of a thinned sample. */
static ss_status check_tail(const ss_series *s, ss_notes *d, ss_error *err)
{
    size_t n = ss_min(s->held, TAIL_SAMPLE), k = (size_t)sqrt((double)n);
    if (n < LEAST_TAIL_SAMPLE)
        return SS_OK;
    SS_AUTO double *deviation = NULL;
    SS_ALLOC(deviation, n, err);
    double mean = ss_series_mean(s), largest[MOST_TAIL + 1], sum = 0;
    for (size_t i = 0; i < n; i++)
        deviation[i] = fabs(s->x[i * s->held / n] - mean);
    gsl_sort_largest(largest, k + 1, deviation, 1, n);
    for (size_t i = 0; i < k; i++)
        sum += log(largest[i] / largest[k]);
    if (largest[k] > 0 && (double)k < 2 * sum)
        ss_add_note(d, SS_CAUSE_HEAVY_TAIL,
                    "the tail is so heavy (index about %.2g) that the variance may be infinite, "
                    "and H then means little",
                    (double)k / sum);
    return SS_OK;
}

ss_status ss_find_doubts(ss_series *series, ss_notes *doubts, ss_error *err)
{
    doubts->count = 0;
    SS_TRY(check_drift(series, doubts, err));
    if (doubts->count == 0 || !moves_in_small_steps(series))
        SS_TRY(check_period(series, doubts, err));
    double zeros = (double)series->extent.zeros / (double)series->n;
    if (zeros <= 0.9)
        return check_tail(series, doubts, err);
    ss_add_note(doubts, SS_CAUSE_OTHER,
                "the series is mostly zero (%.1f%%), so its fine scales show only the spacing of "
                "events; use wider bins",
                100 * zeros);
    return SS_OK;
}
