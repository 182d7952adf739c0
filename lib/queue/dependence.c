#include "queue/dependence.h"

#include "core/fft.h"
#include "core/solve.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { LEAST_FREQUENCIES = 24, LEAST_BATCHES = 256, GROUPS = 32 };

#define SCORE 3.0
#define LARGEST_D 0.45

/* The logarithms of the frequency and of the periodogram, from frequency 1. */
typedef struct {
    double x[SS_MOST_BATCHES / 2], y[SS_MOST_BATCHES / 2];
    size_t count;
} log_spectrum;

static bool varies(const ss_batches *b, size_t column)
{
    const double *x = b->sums + column;
    return b->count >= 2 && gsl_stats_sd(x, b->width, b->count) > 1e-9 * fabs(x[0]);
}

static ss_status take_spectrum(const ss_batches *b, size_t column, log_spectrum *s, ss_error *err)
{
    double x[SS_MOST_BATCHES], power[SS_MOST_BATCHES / 2 + 1];
    for (size_t i = 0; i < b->count; i++)
        x[i] = b->sums[i * b->width + column];
    SS_TRY(ss_periodogram(x, b->count, gsl_stats_mean(x, 1, b->count), 1, power, err));
    double rounding = 1e-18 * gsl_stats_variance(x, 1, b->count);
    s->count = (b->count - 1) / 2;
    for (size_t j = 1; j <= s->count; j++) {
        s->x[j - 1] = log((double)j);
        s->y[j - 1] = log(power[j] + rounding);
    }
    return SS_OK;
}

/* Geweke and Porter-Hudak's d = H - 1/2 from the lowest m frequencies. In logarithms the few lines
 * of a cycle weigh little. */
static double memory_of(const log_spectrum *s, size_t m, double *se)
{
    *se = M_PI / sqrt(24 * gsl_stats_tss(s->x, 1, m));
    return -ss_fit_line(s->x, s->y, NULL, m).slope / 2;
}

/* A cycle can cancel the correlation of neighbours, but some band of frequencies lies below it. */
ss_status ss_batches_correlated(const ss_batches *b, size_t column, bool *correlated, ss_error *err)
{
    log_spectrum s;
    *correlated = false;
    if (!varies(b, column))
        return SS_OK;
    *correlated = gsl_stats_lag1_autocorrelation(b->sums + column, b->width, b->count) *
                      sqrt((double)b->count) >
                  SCORE;
    if (*correlated || b->count < LEAST_BATCHES)
        return SS_OK;
    SS_TRY(take_spectrum(b, column, &s, err));
    for (size_t m = s.count; m >= LEAST_FREQUENCIES; m /= 2) {
        double se, d = memory_of(&s, m, &se);
        *correlated |= d > SCORE * se;
    }
    return SS_OK;
}

/* If the mean of one of k groups has the variance v, that of all is v k^(2d-1), and the sample
 * variance of the groups is about their difference. */
ss_status ss_relative_error_of_mean(const ss_batches *b, size_t column, double *error,
                                    ss_error *err)
{
    log_spectrum s;
    double group[GROUPS] = {0}, se;
    *error = 0;
    if (b->count < LEAST_BATCHES || !varies(b, column))
        return SS_OK;
    SS_TRY(take_spectrum(b, column, &s, err));
    double d = memory_of(&s, s.count / 4, &se);
    double share = pow(GROUPS, d > 2 * se ? 2 * fmin(d, LARGEST_D) - 1 : -1);
    for (size_t i = 0; i < GROUPS; i++) {
        size_t first = i * b->count / GROUPS, end = (i + 1) * b->count / GROUPS;
        group[i] = gsl_stats_mean(b->sums + first * b->width + column, b->width, end - first);
    }
    *error = sqrt(gsl_stats_variance(group, 1, GROUPS) * share / (1 - share)) /
             fabs(gsl_stats_mean(group, 1, GROUPS));
    return SS_OK;
}
