#include "queue/tails.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

enum { LOWEST_SCORE = -8, HIGHEST_SCORE = 37, STEPS_PER_UNIT = 8 };

double ss_unseen_share(const ss_dist *dist, int order, double n)
{
    double edge = gsl_cdf_ugaussian_Qinv(1 / fmax(n, 2)), log_mean = log(ss_dist_mean(dist));
    double seen = 0, unseen = 0;
    for (int i = LOWEST_SCORE * STEPS_PER_UNIT; i < HIGHEST_SCORE * STEPS_PER_UNIT; i++) {
        double z = (i + 0.5) / STEPS_PER_UNIT;
        *(z < edge ? &seen : &unseen) +=
            exp(order * (log(ss_dist_at_score(dist, z)) - log_mean) - z * z / 2);
    }
    return 1 - seen / (seen + unseen);
}

void ss_largest_add(ss_largest *largest, const double *x, size_t n, double max)
{
    double *kept = largest->value;
    for (size_t i = 0; i < n && max > kept[SS_LARGEST_KEPT - 1]; i++) {
        size_t place = SS_LARGEST_KEPT - 1;
        if (x[i] <= kept[place])
            continue;
        for (; place > 0 && kept[place - 1] < x[i]; place--)
            kept[place] = kept[place - 1];
        kept[place] = x[i];
    }
}

double ss_tail_index(const ss_largest *largest, double mean)
{
    double threshold = largest->value[SS_LARGEST_KEPT - 1] - mean, logs = 0;
    if (!(threshold > 0))
        return INFINITY;
    for (size_t i = 0; i + 1 < SS_LARGEST_KEPT; i++)
        logs += log((largest->value[i] - mean) / threshold);
    return (SS_LARGEST_KEPT - 1) / logs;
}
