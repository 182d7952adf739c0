/* A pulse spreads its power over all its harmonics, so no line of the periodogram need stand out.
 * Their sum does, as in the search for pulsars. */
#include "fit/pulse.h"

#include "core/fft.h"
#include "core/kernels.h"
#include "core/memory.h"
#include "core/quiet.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort.h>
#include <math.h>

/* The longest period is a week of minutes. With fewer turns, harmonics would not be independent. */
enum { LONGEST_PERIOD = 10080, LEAST_TURNS = 8 };

/* Up to five bursts of a sparse series fall in step by chance at one period or another. */
enum { LEAST_RETURNS = 6 };

/* Any spectrum is about level over so many frequencies, away from the very lowest. */
enum { BAND = 256 };

/* The chance that noise shows a pulse at any period. It is a tenth of that for a line. */
#define FALSE_PULSE 1e-4

/* Replaces each power by the exponential quantile of its rank within its band. */
static void whiten(double *power, size_t count)
{
    size_t order[BAND];
    for (size_t first = 0, size; first < count; first += size) {
        size = ss_min(BAND, count - first);
        gsl_sort_index(order, power + first, 1, size);
        for (size_t rank = 0; rank < size; rank++)
            power[first + order[rank]] = -log1p(-((double)rank + 0.5) / (double)size);
    }
}

/* In noise the sum has a gamma law. Its cube root is near normal, and this is that root's
 * standard score. */
static double prominence(const double *power, size_t size, size_t period)
{
    size_t harmonics = period / 2;
    double sum = 0, variance = 1 / (9 * (double)harmonics);
    for (size_t k = 1; k <= harmonics; k++)
        sum += power[(2 * k * size + period) / (2 * period)];
    return (cbrt(sum / (double)harmonics) - 1 + variance) / sqrt(variance);
}

/* Whether the busiest phase is above the mean in enough turns. */
static bool recurs(const double *scores, size_t n, size_t period, double mean)
{
    double highest = -INFINITY;
    size_t raised_there = 0;
    for (size_t phase = 0; phase < period; phase++) {
        double sum = 0;
        size_t raised = 0;
        for (size_t t = phase; t < n; t += period) {
            sum += scores[t] - mean;
            raised += scores[t] > mean;
        }
        raised_there = sum > highest ? raised : raised_there;
        highest = fmax(highest, sum);
    }
    return raised_there >= LEAST_RETURNS;
}

ss_status ss_find_pulse(const double *scores, size_t n, size_t *period, ss_error *err)
{
    SS_AUTO double *padded = NULL, *power = NULL;
    /* Zeros double the length, so that no harmonic falls far between two frequencies. */
    size_t size = ss_fft_good_size(2 * n), longest = ss_min(LONGEST_PERIOD, n / LEAST_TURNS);
    double mean = ss_kernels()->extent(scores, n).sum / (double)n;
    SS_ALLOC(padded, size, err);
    SS_ALLOC(power, size / 2 + 1, err);
    ss_kernels()->shift(scores, n, -mean, padded);
    SS_TRY(ss_periodogram(padded, size, 0, 1, power, err));
    whiten(power + 1, size / 2);

    SS_QUIET_GSL;
    double best = gsl_cdf_ugaussian_Qinv(FALSE_PULSE / (double)longest);
    *period = 0;
    for (size_t tried = 2; tried <= longest; tried++) {
        double score = prominence(power, size, tried);
        *period = score > best ? tried : *period;
        best = fmax(best, score);
    }
    if (*period > 0 && !recurs(scores, n, *period, mean))
        *period = 0;
    return SS_OK;
}
