#include "queue/interval.h"

#include "core/fft.h"
#include "core/quiet.h"
#include "core/solve.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* Batches are joined into at least this many groups, and fewer than twice as many. */
enum { MEAN_GROUPS = 32, TEST_GROUPS = 128, SPECTRAL_GROUPS = 256 };
enum { SPECTRAL_POINTS = 50, TERMS = 3 };

#define CORRELATION_SCORE 2.5
#define LEAST_EFFECTIVE_GROUPS 5.0
/* Of the estimate itself. Beyond this a correction for skew cannot be relied on. */
#define LARGEST_SKEWNESS 0.45

typedef struct {
    size_t count, occupied;
    double effective; /* how many equal groups would be as uneven as these */
    /* The linear part of each group's ratio, less the value. */
    double residual[2 * SPECTRAL_GROUPS];
} groups;

/* Every batch is in a group, the unfinished one too, so the groups differ a little in size. */
static void regroup(const ss_batches *b, size_t top, size_t bottom, double value, size_t least,
                    groups *g)
{
    size_t rows = b->count + (b->filled > 0);
    double weight = 0, sum = 0, squares = 0;
    *g = (groups){.count = b->count / (b->count / least)};
    for (size_t i = 0; i < g->count; i++) {
        double above = 0, below = 0;
        size_t end = i + 1 < g->count ? (i + 1) * b->count / g->count : rows;
        for (size_t row = i * b->count / g->count; row < end; row++) {
            above += b->sums[row * b->width + top];
            below += b->sums[row * b->width + bottom];
        }
        g->occupied += above != 0;
        g->residual[i] = above - value * below;
        weight += below / (double)g->count;
        sum += above / value;
        squares += pow(above / value, 2);
    }
    g->effective = sum * sum / squares;
    for (size_t i = 0; i < g->count; i++)
        g->residual[i] /= weight;
}

/* Heidelberger and Welch: fit a parabola to the log of the periodogram averaged in pairs, whose
 * bias is -0.270 and variance 0.645, and read off the spectrum at frequency 0. */
static ss_status spectral_variance(const groups *g, double *variance, double *freedom,
                                   ss_error *err)
{
    double power[SPECTRAL_GROUPS + 1], normal[TERMS * TERMS] = {0}, right[TERMS] = {0}, at_zero = 0;
    SS_TRY(ss_periodogram(g->residual, g->count, 0, 1, power, err));
    for (size_t k = 1; k <= SPECTRAL_POINTS; k++) {
        double f = (4 * (double)k - 1) / (4 * SPECTRAL_POINTS);
        double y = log((power[2 * k - 1] + power[2 * k]) / 2) + 0.270;
        for (int i = 0; i < TERMS; i++) {
            right[i] += pow(f, i) * y;
            for (int j = 0; j < TERMS; j++)
                normal[i * TERMS + j] += pow(f, i + j);
        }
    }
    ss_invert(normal, TERMS);
    for (int i = 0; i < TERMS; i++)
        at_zero += normal[i] * right[i];
    double log_variance = 0.645 * normal[0];
    *variance = exp(at_zero - log_variance / 2);
    *freedom = 2 / expm1(log_variance);
    return SS_OK;
}

ss_status ss_ratio_interval(const ss_batches *b, size_t top, size_t bottom, ss_analysis_kind kind,
                            double confidence, ss_interval *interval, ss_error *err)
{
    SS_QUIET_GSL;
    double total = ss_batches_total(b, bottom);
    double value = total > 0 ? ss_batches_total(b, top) / total : NAN;
    *interval = (ss_interval){.value = value,
                              .below = NAN,
                              .above = NAN,
                              .remark = value > 0 ? SS_REMARK_TOO_FEW : SS_REMARK_NONE_OBSERVED};
    if (!(value > 0) || b->count < SPECTRAL_GROUPS)
        return SS_OK;

    groups g;
    regroup(b, top, bottom, value, TEST_GROUPS, &g);
    double root = sqrt((double)g.count);
    bool correlated =
        gsl_stats_lag1_autocorrelation(g.residual, 1, g.count) * root > CORRELATION_SCORE;
    double skewness = gsl_stats_skew(g.residual, 1, g.count) / root;
    regroup(b, top, bottom, value, MEAN_GROUPS, &g);
    if (g.effective < LEAST_EFFECTIVE_GROUPS) {
        interval->remark = SS_REMARK_FEW_BURSTS;
        return SS_OK;
    }
    bool rare = 4 * g.occupied < 3 * g.count;
    double variance = gsl_stats_variance(g.residual, 1, g.count), freedom = (double)g.count - 1;
    if (kind == SS_SPECTRAL && !rare) {
        regroup(b, top, bottom, value, SPECTRAL_GROUPS, &g);
        SS_TRY(spectral_variance(&g, &variance, &freedom, err));
    }
    if (!(sqrt(variance) > 1e-12 * value)) {
        interval->remark = rare ? SS_REMARK_TOO_FEW : SS_REMARK_CONSTANT;
        return SS_OK;
    }
    double t = gsl_cdf_tdist_Qinv((1 - confidence) / 2, freedom),
           se = sqrt(variance / (double)g.count);
    /* A run that has missed the rare long queues is both low and narrow: Johnson's correction. */
    interval->below = t * se;
    interval->above = (t + fmax(skewness, 0) * (2 * t * t + 1) / 6) * se;
    interval->remark = rare                          ? SS_REMARK_RARE
                       : correlated                  ? SS_REMARK_CORRELATED
                       : skewness > LARGEST_SKEWNESS ? SS_REMARK_SKEWED
                                                     : SS_REMARK_NONE;
    return SS_OK;
}

size_t ss_transient_batches(const ss_batches *b, size_t column)
{
    double sum = 0, squares = 0, least = INFINITY;
    double last = b->sums[(b->count - 1) * b->width + column];
    size_t best = 0;
    for (size_t d = b->count; d-- > 0;) {
        double x = b->sums[d * b->width + column] - last, kept = (double)(b->count - d);
        sum += x;
        squares += x * x;
        double error = (squares - sum * sum / kept) / (kept * kept);
        if (2 * d <= b->count && error <= least) {
            least = error;
            best = d;
        }
    }
    return best;
}
