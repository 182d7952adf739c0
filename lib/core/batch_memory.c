/* Long memory in a column of batches, and the error of their mean that follows from it. */
#include "core/batches.h"

#include "core/fft.h"
#include "core/solve.h"

#include <gsl/gsl_statistics_double.h>

enum { LEAST_TESTED = 24, LEAST_FITTED = 16, LEAST_BATCHES = 256 };

#define SCORE 3.0
#define STEADY_SCORE 1.5

/* The logarithms of the frequency and of the periodogram, from frequency 1. */
typedef struct {
    double x[SS_MOST_BATCHES / 2], y[SS_MOST_BATCHES / 2];
    size_t count;
} log_spectrum;

static bool varies(const ss_batches *b, size_t column)
{
    return b->count >= 2 &&
           gsl_stats_sd(b->sums + column, b->width, b->count) > 1e-9 * fabs(b->sums[column]);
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
ss_status ss_batches_are_correlated(const ss_batches *b, size_t column, bool *correlated,
                                    ss_error *err)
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
    for (size_t m = s.count; m >= LEAST_TESTED; m /= 2) {
        double se, d = memory_of(&s, m, &se);
        *correlated |= d > SCORE * se;
    }
    return SS_OK;
}

/* Short memory flattens the lowest frequencies, so the range is halved for as long as d falls. The
 * error of a mean grows ever faster with d, so d is taken one standard error high. */
ss_status ss_batches_memory(const ss_batches *b, size_t column, double *memory, ss_error *err)
{
    log_spectrum s;
    double se;
    *memory = b->count < LEAST_BATCHES && varies(b, column) ? INFINITY : 0;
    if (b->count < LEAST_BATCHES || !varies(b, column))
        return SS_OK;
    SS_TRY(take_spectrum(b, column, &s, err));
    double d = memory_of(&s, s.count / 2, &se);
    for (size_t m = s.count / 4; m >= LEAST_FITTED; m /= 2) {
        double narrow_se, narrow = memory_of(&s, m, &narrow_se);
        if (d < 0.5 && d - narrow < STEADY_SCORE * se)
            break;
        d = narrow;
        se = narrow_se;
    }
    *memory = fmax(0, d + se);
    return SS_OK;
}

/* If the mean of one of k groups has the variance v, that of all has v k^(2d - 1), and the groups
 * differ from each other by the rest. */
double ss_error_of_groups(const double *mean, size_t count, double memory)
{
    double k = (double)count, share = pow(k, 2 * memory - 1);
    return memory < 0.5 ? sqrt(gsl_stats_tss(mean, 1, count) / k * share / (1 - share)) : NAN;
}

double ss_batches_error(const ss_batches *b, size_t column, double memory)
{
    double group[SS_BATCH_GROUPS];
    if (b->count < LEAST_BATCHES)
        return NAN;
    for (size_t i = 0; i < SS_BATCH_GROUPS; i++) {
        size_t first = i * b->count / SS_BATCH_GROUPS, end = (i + 1) * b->count / SS_BATCH_GROUPS;
        group[i] = gsl_stats_mean(b->sums + first * b->width + column, b->width, end - first);
    }
    return ss_error_of_groups(group, SS_BATCH_GROUPS, memory) / (double)b->size;
}
