/* Fits a marginal to a sample. Most families take its mean and variance, since those decide the
 * load and the burstiness. */
#include "fit/gaussian.h"

#include "core/host.h"
#include "core/sort.h"
#include "model/dist.h"

#include <gsl/gsl_sf_gamma.h>
#include <gsl/gsl_statistics_double.h>

/* Maximum likelihood for gamma-pareto. Given the splice, the tail index is Hill's, and the gamma
 * part sees the samples above the splice as censored. The splice is the best of a grid. */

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

static ss_status fit_gamma_pareto(const double *sorted, size_t n, ss_dist **dist, ss_error *err)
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

/* An empirical marginal in few points: start from the two ends, and keep splitting the straight
 * piece that strays most from the sample's quantile function. */

enum { MOST_KNOTS = 100 };

/* Of the root mean square distance, in standard deviations and in probability together. */
#define TOLERANCE 1e-3

typedef struct {
    const double *sorted;
    size_t n;
    double sd;
} sample;

typedef struct {
    size_t point;
    size_t split; /* where the piece that starts here strays most */
    double cost;
} knot;

/* Points 1 to n are the order statistics; 0 and n + 1 carry the extremes to the ends. */
static double probability(const sample *s, size_t point)
{
    return fmin(1, fmax(0, ((double)point - 0.5) / (double)s->n));
}

static double value(const sample *s, size_t point)
{
    return s->sorted[ss_min(ss_max(point, 1), s->n) - 1];
}

static void measure(const sample *s, knot *k)
{
    size_t first = k[0].point, last = k[1].point;
    double p = probability(s, first), y = value(s, first), worst = 0;
    double slope = (value(s, last) - y) / (probability(s, last) - p);
    k->cost = 0;
    for (size_t i = first + 1; slope > 0 && i < last; i++) {
        double miss = value(s, i) - y - slope * (probability(s, i) - p);
        double cost = pow(miss / s->sd, 2) + pow(miss / slope, 2);
        k->cost += cost / (double)s->n;
        k->split = cost > worst ? i : k->split;
        worst = fmax(worst, cost);
    }
}

static size_t place_knots(const sample *s, knot *k)
{
    size_t count = 2;
    k[0] = (knot){0};
    k[1] = (knot){.point = s->n + 1};
    measure(s, k);
    for (; count < MOST_KNOTS; count++) {
        size_t worst = 0;
        double total = 0;
        for (size_t i = 0; i + 1 < count; i++) {
            total += k[i].cost;
            worst = k[i].cost > k[worst].cost ? i : worst;
        }
        if (!(total > TOLERANCE * TOLERANCE))
            break;
        memmove(k + worst + 1, k + worst, (count - worst) * sizeof *k);
        k[worst + 1].point = k[worst].split;
        measure(s, k + worst);
        measure(s, k + worst + 1);
    }
    return count;
}

/* It stays at or below the largest value, which may be a limit such as an MTU. */
double ss_vague_value(const double *sorted, size_t n, double value, double copies, int digits)
{
    enum { COMMON = 5 };
    size_t count =
        ss_count_below(sorted, n, nextafter(value, INFINITY)) - ss_count_below(sorted, n, value);
    double rounded = ss_to_digits(value, digits);
    if ((double)count >= COMMON * copies)
        return value;
    if (rounded > sorted[n - 1])
        return ss_to_digits(rounded - pow(10, floor(log10(fabs(value))) + 1 - digits), digits);
    return rounded;
}

/* Two of its cases: an empirical marginal in few points, and the likeliest gamma-pareto. */
static ss_status fit_quantiles(const double *sorted, size_t n, ss_dist **dist, ss_error *err)
{
    sample s = {sorted, n, gsl_stats_sd(sorted, 1, n)};
    knot k[MOST_KNOTS];
    double p[MOST_KNOTS], y[MOST_KNOTS];
    size_t count = place_knots(&s, k);
    double offset = s.sd > 0 ? fabs(sorted[n / 2]) / s.sd : INFINITY;
    int digits = (int)fmin(17, SS_VAGUE_DIGITS + 0.5 + log10(1 + offset));
    for (size_t i = 0; i < count; i++) {
        p[i] = ss_to_digits(probability(&s, k[i].point), (int)log10((double)n) + 3);
        y[i] = ss_vague_value(sorted, n, value(&s, k[i].point), 1, digits);
        y[i] = i > 0 ? fmax(y[i], y[i - 1]) : y[i];
    }
    return ss_dist_quantiles(dist, p, y, count, err);
}

/* By maximum likelihood, as the variance may not exist. */
static ss_status fit_pareto(const double *sorted, size_t n, ss_dist **dist, ss_error *err)
{
    double logs = 0;
    if (sorted[0] == 0)
        return SS_FAIL(err, SS_BAD_DATA, "pareto cannot have the value 0");
    for (size_t i = 0; i < n; i++)
        logs += log(sorted[i] / sorted[0]);
    ss_setting settings[] = {{"shape", (double)n / logs, NULL}, {"min", sorted[0], NULL}, {0}};
    return ss_dist_new(dist, "pareto", settings, err);
}

static ss_status fit_moments(const ss_method *family, const double *x, size_t n, ss_dist **dist,
                             ss_error *err)
{
    ss_setting settings[3] = {{"mean", gsl_stats_mean(x, 1, n), NULL}};
    if (ss_find_param(family, "sd"))
        settings[1] = (ss_setting){"sd", gsl_stats_sd(x, 1, n), NULL};
    return ss_dist_new(dist, family->name, settings, err);
}

ss_status ss_fit_marginal(const char *family, const double *sorted, size_t n, ss_dist **dist,
                          ss_error *err)
{
    const ss_method *method;
    SS_TRY(ss_find_method(ss_family_about, "distribution", family, &method, err));
    if (method == &ss_empirical_family.about)
        return fit_quantiles(sorted, n, dist, err);
    if (sorted[0] < 0 && method != &ss_normal_family.about && method != &ss_uniform_family.about)
        return SS_FAIL(err, SS_BAD_DATA, "%s cannot have a negative value such as %g", family,
                       sorted[0]);
    ss_status status;
    if (method == &ss_gamma_pareto_family.about)
        status = fit_gamma_pareto(sorted, n, dist, err);
    else if (method == &ss_pareto_family.about)
        status = fit_pareto(sorted, n, dist, err);
    else
        status = fit_moments(method, sorted, n, dist, err);
    return status == SS_INVALID ? SS_BAD_DATA : status;
}

double ss_marginal_distance(const ss_dist *dist, const double *sorted, size_t n)
{
    double largest = 0;
    for (size_t first = 0, end = 0; first < n; first = end) {
        while (end < n && sorted[end] == sorted[first])
            end++;
        double margin = 1e-6 * fmin(fabs(sorted[first]), sorted[n - 1] - sorted[0]) + 1e-300;
        largest =
            fmax(largest, (double)end / (double)n - ss_dist_cdf(dist, sorted[first] + margin));
        largest =
            fmax(largest, ss_dist_cdf(dist, sorted[first] - margin) - (double)first / (double)n);
    }
    return largest;
}
