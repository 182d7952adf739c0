/* What callers can ask of a distribution, whatever its family. */
#include "model/dist.h"

#include <float.h>

/* Beyond this score the tail probability is no longer a normal double. */
#define LARGEST_SCORE 37.5

void ss_dist_free(ss_dist *dist)
{
    if (!dist)
        return;
    free(dist->value);
    free(dist->lower);
    free(dist->upper);
    free(dist);
}

const char *ss_dist_name(const ss_dist *dist)
{
    return dist->family->about.name;
}

const char *ss_dist_describe(const ss_dist *dist)
{
    return dist->description;
}

double ss_dist_mean(const ss_dist *dist)
{
    return dist->mean;
}

double ss_dist_variance(const ss_dist *dist)
{
    return dist->variance;
}

double ss_dist_at_score(const ss_dist *dist, double z)
{
    double y = dist->family->at_score(dist, fmax(-LARGEST_SCORE, fmin(z, LARGEST_SCORE)));
    return isinf(y) ? copysign(DBL_MAX, y) : y;
}

double ss_dist_cdf(const ss_dist *dist, double y)
{
    return dist->family->cdf(dist, y);
}
