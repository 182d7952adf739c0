/* Maximum likelihood for gamma-pareto. Given the splice, the tail index is Hill's, and the gamma
 * part sees the samples above the splice as censored. The splice is the best of a grid. */
#include "core/decimal.h"
#include "core/quiet.h"
#include "core/solve.h"
#include "core/sort.h"
#include "fit/marginal.h"
#include "model/dist.h"

#include <gsl/gsl_sf_gamma.h>
#include <gsl/gsl_statistics_double.h>

enum { LEAST_TAIL = 10 };

/* Each splice leaves this much less in the tail than the last. */
#define GRID_RATIO 0.9

/* In units of the mean. A zero is taken as any value below the least positive one. */
typedef struct {
    double n, zeros, least;
    double below, sum, log_sum;
    double above, splice;
} censored;

/* Minus the log-likelihood of each sample, from ln shape and ln mean. */
static double gamma_cost(const double *unknown, void *context)
{
    SS_QUIET_GSL;
    const censored *c = context;
    double shape = exp(unknown[0]), scale = exp(unknown[1]) / shape;
    if (!(shape > 1e-4 && shape < 1e6 && scale > 1e-30 && scale < 1e30))
        return 1e6;
    double likelihood = (shape - 1) * c->log_sum - c->sum / scale -
                        c->below * (shape * log(scale) + gsl_sf_lngamma(shape)) +
                        c->above * log(ss_gamma_tail(shape, c->splice / scale, true));
    if (c->zeros > 0)
        likelihood += c->zeros * log(ss_gamma_tail(shape, c->least / scale, false));
    return isfinite(likelihood) ? -likelihood / c->n : 1e6;
}

ss_status ss_fit_gamma_pareto(const double *sorted, size_t n, ss_dist **dist, ss_error *err)
{
    double mean = gsl_stats_mean(sorted, 1, n), all_logs = 0, least_cost = INFINITY;
    ss_dist_settings best = {0};
    size_t next = ss_count_below(sorted, n, nextafter(0, 1));
    censored c = {
        .n = (double)n, .zeros = (double)next, .least = sorted[ss_min(next, n - 1)] / mean};
    for (size_t i = next; i < n; i++)
        all_logs += log(sorted[i] / mean);
    double unknown[2] = {log(fmin(1e5, pow(mean / gsl_stats_sd(sorted, 1, n), 2))), 0};

    for (size_t kept = (n - next) / 2; kept >= LEAST_TAIL;
         kept = (size_t)(GRID_RATIO * (double)kept)) {
        double splice = sorted[n - kept - 1];
        for (; next < n && sorted[next] <= splice; next++) {
            c.below++;
            c.sum += sorted[next] / mean;
            c.log_sum += log(sorted[next] / mean);
        }
        if (n - next < LEAST_TAIL)
            break;
        c.above = (double)(n - next);
        c.splice = splice / mean;
        double tail_logs = all_logs - c.log_sum,
               tail = c.above / (tail_logs - c.above * log(c.splice));
        SS_TRY(ss_minimise_vector(gamma_cost, &c, 2, unknown, err));
        double cost = gamma_cost(unknown, &c) - (c.above * (log(tail) - 1) - tail_logs) / c.n;
        if (cost < least_cost) {
            least_cost = cost;
            best.shape = exp(unknown[0]);
            best.scale = mean * exp(unknown[1] - unknown[0]);
            best.tail = tail;
            best.splice = splice;
        }
    }
    if (!(least_cost < 1e5))
        return SS_FAIL(err, SS_BAD_DATA, "too few different values for gamma-pareto");
    const ss_setting settings[] = {{.name = "shape", .value = ss_to_digits(best.shape, 6)},
                                   {.name = "scale", .value = ss_to_digits(best.scale, 6)},
                                   {.name = "tail", .value = ss_to_digits(best.tail, 6)},
                                   {.name = "splice", .value = ss_to_digits(best.splice, 6)},
                                   {0}};
    return ss_dist_new(dist, "gamma-pareto", settings, err);
}
