/* The fluid queue's recursion. */
#include "core/vector/lanes.h"

KERNEL double fluid(const double *work, const double *share, size_t n, double rate, double buffer,
                    double q, double *queue, double *lost)
{
    double served = 0;
    for (size_t i = 0; i < n; i++) {
        double capacity = rate * share[i], present = q + work[i], left = q + (work[i] - capacity);
        served += lesser(splat(present), splat(capacity))[0];
        q = lesser(greater(splat(left), splat(0)), splat(buffer))[0];
        lost[i] = greater(splat(left - buffer), splat(0))[0];
        queue[i] = q;
    }
    return served;
}
