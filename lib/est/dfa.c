/* Detrended fluctuation analysis, or the variance of residuals (Peng and others): about a line
 * fitted to each block of m, the walk's mean square grows as m^2H.
 *
 * The multifractal form (Kantelhardt and others) takes the mean of the blocks' root mean squares to
 * the power q. Its qth root grows as m^H(q); H(q) is the same for every q if there is one fractal
 * dimension, as in FGN, and falls with q if the calm stretches scale unlike the bursts. */
#include "est/scaling.h"

static const ss_option options[] = {SS_SCALING_OPTIONS("16", "n/16"), {0}};

/* Taking out the chord first keeps the sums small. */
static double residual_squares(const double *y, size_t m)
{
    double n = (double)m, chord = (y[m - 1] - y[0]) / (n - 1), sum = 0, product = 0, squares = 0;
    for (size_t t = 0; t < m; t++) {
        double r = y[t] - y[0] - chord * (double)t;
        sum += r;
        product += r * ((double)t - (n - 1) / 2);
        squares += r * r;
    }
    return squares - sum * sum / n - product * product * 12 / (n * (n * n - 1));
}

static double statistic(const ss_job *job, const double *walk, size_t index)
{
    size_t m = ss_scale(index), covered = job->series->held / m * m;
    double sum = 0;
    for (size_t t = 0; t < covered; t += m)
        sum += residual_squares(walk + 1 + t, m);
    double variance = sum / (double)covered;
    return variance > ss_series_noise_floor(job->series) * (double)m ? variance : 0;
}

static ss_status estimate(ss_job *job, ss_error *err)
{
    ss_scaling method = {.least_defined = 4,
                         .least = 16,
                         .most = (double)job->series->n / 16,
                         .base = 0,
                         .per_slope = 0.5,
                         .statistic = statistic};
    return ss_estimate_by_scaling(job, &method, err);
}

const ss_estimator_type ss_dfa_estimator = {
    .about = {.name = "dfa",
              .summary = "growth of the variance of residuals",
              SS_OPTIONS(options),
              .accuracy = "little bias, wide spread",
              .cost = "O(n log n)",
              .advice = "for comparison with work in physics and physiology"},
    SS_BY_SCALING(ss_scaling_settings, "block size", "variance of residuals"),
    .estimate = estimate,
};

typedef struct {
    ss_scaling_settings scaling;
    ss_list q;
} multifractal_settings;

static const ss_option multifractal_options[] = {
    SS_SCALING_OPTIONS("32", "n/16"),
    {"q", SS_LIST_AT(multifractal_settings, q), "[-20, 20]", "-4,-3,-2,-1,0,1,2,3,4",
     "a list of orders of the moment"},
    {0},
};

/* Blocks are laid from both ends, so that no sample is left out. The sum is kept in logarithms. A
 * flat block would rule any moment of negative order. */
static double fluctuation(const ss_job *job, const double *walk, size_t index)
{
    size_t m = ss_scale(index), blocks = job->series->held / m, spare = job->series->held % m;
    double q = job->q, largest = -INFINITY, sum = 0,
           flat = ss_series_noise_floor(job->series) * (double)m;
    for (size_t b = 0; b < 2 * blocks; b++) {
        double variance = residual_squares(walk + 1 + b / 2 * m + b % 2 * spare, m) / (double)m;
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
              SS_OPTIONS(multifractal_options),
              .accuracy = "H(q) of FGN is flat to about 0.02",
              .cost = "O(n log n) for each q",
              .advice = "to see whether bursts scale unlike calm stretches"},
    SS_BY_SCALING(multifractal_settings, "block size", "fluctuation F(q)"),
    .estimate = estimate_at_order,
};
