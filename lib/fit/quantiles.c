/* An empirical marginal in few points: start from the two ends, and keep splitting the straight
 * piece that strays most from the sample's quantile function. */
#include "core/decimal.h"
#include "fit/marginal.h"
#include "model/dist.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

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

ss_status ss_fit_quantiles(const double *sorted, size_t n, ss_dist **dist, ss_error *err)
{
    sample s = {sorted, n, gsl_stats_sd(sorted, 1, n)};
    knot k[MOST_KNOTS];
    double p[MOST_KNOTS], y[MOST_KNOTS];
    size_t count = place_knots(&s, k);
    double offset = s.sd > 0 ? fabs(sorted[n / 2]) / s.sd : INFINITY;
    for (size_t i = 0; i < count; i++) {
        p[i] = ss_to_digits(probability(&s, k[i].point), (int)log10((double)n) + 3);
        y[i] = ss_to_digits(value(&s, k[i].point), (int)fmin(17, 6 + log10(1 + offset)));
    }
    return ss_dist_quantiles(dist, p, y, count, err);
}
