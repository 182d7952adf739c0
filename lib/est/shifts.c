/* A step has the spectrum 1 / j^2, so steps in noise give a spectrum that is too steep at the
 * lowest frequencies and too flat above them. Qu's test sees that, but also sees long memory under
 * noise; a fit that allows for the noise tells the two apart. The steps are then sought by binary
 * segmentation, and accepted if they are few and abrupt, and what is left is far less persistent.
 */
#include "est/verdict.h"

#include "core/fft.h"

#include <gsl/gsl_statistics_double.h>

/* Qu's limit is for many frequencies, and for sums that reach at least a fiftieth of the way. */
enum { LEAST_FREQUENCIES = 40, TRIMMING = 50 };
/* The second range is this much narrower than the usual one. */
enum { NARROWER = 8 };
/* The three lowest frequencies of white noise are this many times as strong as the next 37 in
 * under 0.2% of series, by the F distribution. */
enum { LOWEST = 3, STANDING_OUT = 4 };
/* Steps have the spectrum of H = 1.5, and a stationary series has H below 1. The margin is for the
 * error of an estimate, and where that error is known this many of them are taken off too. */
#define STEEP_H 1.05
#define STEEP_SCORE 3.0

/* With 64 steps at most, a quarter of the pairs of these blocks at most are spoilt by one. */
enum { BLOCKS = 512 };
/* Shorter stretches are bursts, and are not levels. */
enum { LEAST_SEGMENT = 8, LEAST_MEAN_SEGMENT = 64 };
/* The median of the square of a standard normal. */
#define MEDIAN_SQUARE 0.455
/* A step costs this times ln n. Schwarz's criterion asks 2, for its place and its size, and this is
 * stricter. Without noise, a gain is rounding error below the other share of the first. */
#define STEP_PENALTY 3.0
#define ROUNDING 1e-9
/* A clean step has the abruptness 1, and a straight drift 1 / LEAST_SEGMENT. */
#define LEAST_ABRUPTNESS 0.8
/* A few steps cannot imitate long memory, so they need only leave a series that is stationary.
 * Many can, so the interval of what they leave must reach down nearly to 0.5. */
enum { FEW_STEPS = 3 };
#define MOST_AFTER_FEW 0.95
#define MOST_AFTER_MANY 0.55

/* With v the centred ln j, the largest -sum_{j<=k} v (I / f - 1) / |v| for k from m / TRIMMING. */
static double qu_statistic(const ss_acyclic *series, const ss_local_fit *fit)
{
    double sum = 0, largest = 0;
    for (size_t j = 1; j <= fit->m; j++) {
        if (ss_is_kept(series, j))
            sum += ss_local_influence(fit, (double)j) *
                   (series->power[j] / ss_local_spectrum(fit, (double)j) - 1);
        largest = TRIMMING * j >= fit->m ? fmax(largest, sum / fit->se) : 0;
    }
    return largest;
}

/* Without that, the slope of a power law above the noise is any at all. */
static bool lowest_stand_out(const double *power)
{
    return gsl_stats_mean(power + 1, 1, LOWEST) >
           STANDING_OUT * gsl_stats_mean(power + 1 + LOWEST, 1, LEAST_FREQUENCIES - LOWEST);
}

/* Short memory can hide the excess in the usual range of n^0.7, so a narrower one is tried too. */
static ss_status test_spectrum(const ss_acyclic *series, ss_shifts *shifts, ss_error *err)
{
    size_t usual = ss_usual_range(series->n);
    for (size_t m = usual; m >= LEAST_FREQUENCIES && m >= usual / NARROWER && !shifts->too_steep;
         m /= NARROWER) {
        ss_local_fit fit;
        if (!ss_fit_locally(series, m, false, &fit))
            break;
        double qu = qu_statistic(series, &fit), hurst = fit.hurst - STEEP_SCORE * fit.se;
        if (qu > SS_QU_LIMIT)
            SS_TRY(ss_fit_above_noise(series, m, &hurst, err));
        shifts->qu = fmax(shifts->qu, qu);
        shifts->too_steep = hurst > STEEP_H && lowest_stand_out(series->power);
    }
    return SS_OK;
}

/* The variance of a sum over its length, from neighbouring blocks; a median, so that the few pairs
 * with a step between them do not count. */
static double long_run_variance(const double *walk, size_t n)
{
    double squares[BLOCKS];
    size_t size = ss_max(n / BLOCKS + 1, LEAST_SEGMENT), pairs = n / size - 1;
    for (size_t i = 0; i < pairs; i++)
        squares[i] = pow(walk[(i + 2) * size] - 2 * walk[(i + 1) * size] + walk[i * size], 2);
    return gsl_stats_median(squares, 1, pairs) / MEDIAN_SQUARE / (2 * (double)size);
}

typedef struct {
    size_t first, end, cut;
    double gain; /* in the sum of squares, from cutting there */
} segment;

static segment best_cut(const double *walk, size_t first, size_t end)
{
    segment s = {.first = first, .end = end};
    double n = (double)(end - first), mean = (walk[end] - walk[first]) / n;
    for (size_t t = first + LEAST_SEGMENT; t + LEAST_SEGMENT <= end; t++) {
        double k = (double)(t - first), excess = walk[t] - walk[first] - k * mean;
        double gain = excess * excess * n / (k * (n - k));
        s.cut = gain > s.gain ? t : s.cut;
        s.gain = gain > s.gain ? gain : s.gain;
    }
    return s;
}

/* Starts from part[0], the whole. Returns the number of segments, or 0 if there are too many. */
static size_t cut_into_segments(const double *walk, size_t n, double penalty, segment *part,
                                ss_shifts *shifts)
{
    for (size_t count = 1; count <= ss_min(SS_MOST_SHIFTS, n / LEAST_MEAN_SEGMENT); count++) {
        segment *best = part;
        for (segment *s = part; s < part + count; s++)
            best = s->gain > best->gain ? s : best;
        if (!(best->gain > penalty))
            return count;
        shifts->shift[shifts->count++].at = best->cut;
        part[count] = best_cut(walk, best->cut, best->end);
        *best = best_cut(walk, best->first, best->cut);
    }
    return 0;
}

static double squares_about_line(const double *x, size_t n)
{
    double k = (double)n, product = 0;
    for (size_t t = 0; t < n; t++)
        product += ((double)t - (k - 1) / 2) * x[t];
    return gsl_stats_tss(x, 1, n) - product * product * 12 / (k * (k * k - 1));
}

/* A step is as large just beside its place as between the whole segments. A drift that has been cut
 * into steps is not. This is the ratio of the two, weighted by the steps' sizes. */
static double abruptness(const double *walk, const segment *part, size_t count)
{
    double product = 0, squares = 0;
    for (const segment *left = part; left < part + count; left++) {
        for (const segment *right = part; right < part + count; right++) {
            if (left->end != right->first)
                continue;
            size_t at = left->end, before = at - left->first, after = right->end - at;
            size_t near = ss_min(before, after) / LEAST_SEGMENT;
            double size = (walk[right->end] - walk[at]) / (double)after -
                          (walk[at] - walk[left->first]) / (double)before;
            product += size * (walk[at + near] - 2 * walk[at] + walk[at - near]);
            squares += size * size * (double)near;
        }
    }
    return product / squares;
}

static ss_status try_steps(const ss_acyclic *series, unsigned threads, ss_shifts *shifts,
                           ss_error *err)
{
    segment part[SS_MOST_SHIFTS + 1];
    size_t n = series->n;
    SS_SCRATCH(double, walk, n + 1, err);
    SS_SCRATCH(double, rest, n, err);
    for (size_t t = 0; t < n; t++)
        walk[t + 1] = walk[t] + series->x[t];
    part[0] = best_cut(walk, 0, n);
    double penalty =
        fmax(STEP_PENALTY * log((double)n) * long_run_variance(walk, n), ROUNDING * part[0].gain);
    size_t count = cut_into_segments(walk, n, penalty, part, shifts);
    if (count < 2 || abruptness(walk, part, count) < LEAST_ABRUPTNESS)
        return SS_OK;
    double squares = penalty * (double)(count - 1);
    for (const segment *s = part; s < part + count; s++) {
        double level = (walk[s->end] - walk[s->first]) / (double)(s->end - s->first);
        for (size_t t = s->first; t < s->end; t++)
            squares += pow(rest[t] = series->x[t] - level, 2);
        for (ss_shift *shift = shifts->shift; shift < shifts->shift + shifts->count; shift++)
            shift->size += level * ((shift->at == s->first) - (shift->at == s->end));
    }
    if (squares > squares_about_line(series->x, n))
        return SS_OK; /* it is a trend, cut into steps */
    SS_TRY(ss_periodogram(rest, n, 0, threads, walk, err));
    ss_acyclic flat = {.n = n, .x = rest, .power = walk, .left_out = series->left_out};
    ss_local_fit between;
    if (ss_fit_locally(&flat, ss_usual_range(n), false, &between) && between.hurst > 1)
        return SS_OK; /* it is a random walk, which wanders between the cuts too */
    ss_status status = ss_fit_robustly(&flat, threads, &shifts->rest, err);
    if (status == SS_BAD_DATA) /* nothing is left */
        shifts->rest = (ss_local_fit){.hurst = NAN, .se = NAN};
    shifts->explained = count - 1 <= FEW_STEPS
                            ? !(shifts->rest.hurst > MOST_AFTER_FEW)
                            : !(shifts->rest.hurst - 2 * shifts->rest.se > MOST_AFTER_MANY);
    return status == SS_BAD_DATA ? SS_OK : status;
}

ss_status ss_find_shifts(const ss_acyclic *series, unsigned threads, ss_shifts *shifts,
                         ss_error *err)
{
    *shifts = (ss_shifts){0};
    SS_TRY(test_spectrum(series, shifts, err));
    return shifts->too_steep ? try_steps(series, threads, shifts, err) : SS_OK;
}
