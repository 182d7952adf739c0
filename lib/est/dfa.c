/* Detrended fluctuation analysis, or the variance of residuals (Peng and others): about a
 * polynomial fitted to each block of m, the walk's mean square grows as m^2H.
 *
 * The multifractal form (Kantelhardt and others) takes the mean of the blocks' root mean squares to
 * the power q. Its qth root grows as m^H(q); H(q) is the same for every q if there is one fractal
 * dimension, as in FGN, and falls with q if the calm stretches scale unlike the bursts. */
#include "est/methods.h"

typedef struct {
    ss_scaling_settings scaling;
    double order, overlap;
    ss_list q;
} dfa_settings;

enum { HIGHEST_ORDER = 5 };

/* What is left of a sum of squares is rounding error if it is below this share of it. */
#define ROUNDING 1e-13

// clang-format off
#define BLOCK_OPTIONS \
    {"order", SS_WHOLE_AT(dfa_settings, order), "[1, 5]", "1", \
     "the degree of the polynomial that is fitted to each block"}, \
    {"overlap", SS_REAL_AT(dfa_settings, overlap), "[0, 0.99]", "0", \
     "the share of each block that the next one overlaps"}
// clang-format on

static const ss_param options[] = {SS_SCALING_OPTIONS("8 (order + 1)", "n/16"), BLOCK_OPTIONS, {0}};

/* Gram's polynomials p[k+1] = u p[k] - beta[k] p[k-1] are orthogonal over the block, where u counts
 * from its middle, so each takes its own part of the squares. Taking out the chord first keeps the
 * sums small. */
static inline double residual_squares(const double *y, size_t m, int order)
{
    double n = (double)m, chord = (y[m - 1] - y[0]) / (n - 1), squares = 0, norm = 1;
    double beta[HIGHEST_ORDER + 1] = {n}, product[HIGHEST_ORDER + 1] = {0};
    for (int k = 1; k <= order; k++)
        beta[k] = k * k * (n * n - k * k) / (16 * k * k - 4);
    for (size_t t = 0; t < m; t++) {
        double r = y[t] - y[0] - chord * (double)t, u = (double)t - (n - 1) / 2, p = u, before = 1;
        squares += r * r;
        product[0] += r;
        for (int k = 1; k <= order; k++) {
            double next = u * p - beta[k] * before;
            product[k] += r * p;
            before = p;
            p = next;
        }
    }
    double left = squares;
    for (int k = 0; k <= order; k++) {
        norm *= beta[k];
        left -= product[k] * product[k] / norm;
    }
    return left > ROUNDING * squares ? left : 0;
}

/* The usual order gets a loop of its own, which is twice as fast. */
static double residual_variance(const dfa_settings *s, const double *y, size_t m)
{
    return (s->order == 1 ? residual_squares(y, m, 1) : residual_squares(y, m, (int)s->order)) /
           (double)m;
}

/* From the start of one block to that of the next. */
static size_t stride(const dfa_settings *s, size_t m)
{
    return ss_max(1, m - (size_t)round(s->overlap * (double)m));
}

static double statistic(const ss_job *job, const double *walk, size_t index)
{
    size_t m = ss_scale(index), step = stride(job->settings, m);
    size_t blocks = (job->series->held - m) / step + 1;
    double sum = 0;
    for (size_t b = 0; b < blocks; b++)
        sum += residual_variance(job->settings, walk + 1 + b * step, m);
    double variance = sum / (double)blocks;
    return variance > ss_series_noise_floor(job->series) * (double)m ? variance : 0;
}

static ss_status estimate(ss_job *job, ss_error *err)
{
    const dfa_settings *s = job->settings;
    ss_scaling method = {.least_defined = (size_t)s->order + 3,
                         .least = 8 * (s->order + 1),
                         .most = (double)job->series->n / 16,
                         .base = 0,
                         .per_slope = 0.5,
                         .statistic = statistic};
    return ss_estimate_by_scaling(job, &method, err);
}

const ss_estimator_type ss_dfa_estimator = {
    .about = {.name = "dfa",
              .summary = "growth of the variance of residuals",
              .params = options,
              .accuracy = "little bias, wide spread",
              .cost = "O(n log n)",
              .advice = "for comparison with work in physics and physiology"},
    SS_BY_SCALING(dfa_settings, "block size", "variance of residuals"),
    .estimate = estimate,
};

static const ss_param multifractal_options[] = {
    SS_SCALING_OPTIONS("32", "n/16"),
    BLOCK_OPTIONS,
    {"q", SS_LIST_AT(dfa_settings, q), "[-20, 20]", "-4,-3,-2,-1,0,1,2,3,4",
     "a list of orders of the moment"},
    {0},
};

/* Blocks are laid from both ends, so that no sample is left out. The sum is kept in logarithms. A
 * flat block would rule any moment of negative order. */
static double fluctuation(const ss_job *job, const double *walk, size_t index)
{
    size_t m = ss_scale(index), step = stride(job->settings, m);
    size_t blocks = (job->series->held - m) / step + 1, spare = (job->series->held - m) % step;
    double q = job->q, largest = -INFINITY, sum = 0,
           flat = ss_series_noise_floor(job->series) * (double)m;
    for (size_t b = 0; b < 2 * blocks; b++) {
        double variance =
            residual_variance(job->settings, walk + 1 + b / 2 * step + b % 2 * spare, m);
        if (variance <= flat && q <= 0)
            return 0;
        if (variance <= flat)
            continue;
        double term = (q == 0 ? 1 : q) * log(variance) / 2, top = fmax(largest, term);
        sum = q == 0 ? sum + term : sum * exp(largest - top) + exp(term - top);
        largest = top;
    }
    return exp(q == 0 ? sum / (double)(2 * blocks)
                      : (largest + log(sum / (double)(2 * blocks))) / q);
}

static ss_status estimate_at_order(ss_job *job, ss_error *err)
{
    ss_scaling method = {.least_defined = 8,
                         .least = fmin(32, fmax(8, (double)job->series->n / 16)),
                         .most = (double)job->series->n / 16,
                         .per_slope = 1,
                         .statistic = fluctuation};
    ss_status status = ss_estimate_by_scaling(job, &method, err);
    if (status == SS_BAD_DATA)
        ss_prefix_message(err, "at q = %g", job->q);
    return status;
}

const ss_estimator_type ss_mfdfa_estimator = {
    .about = {.name = "mfdfa",
              .summary = "multifractal DFA: an H(q) for each order q of the moment",
              .params = multifractal_options,
              .accuracy = "H(q) of FGN is flat to about 0.02",
              .cost = "O(n log n) for each q",
              .advice = "to see whether bursts scale unlike calm stretches"},
    SS_BY_SCALING(dfa_settings, "block size", "fluctuation F(q)"),
    .estimate = estimate_at_order,
};
