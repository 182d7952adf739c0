/* Makes a series coarser, by the sums or the means of groups of samples. */
#include <selfsim/stats.h>

size_t ss_aggregate(ss_grouping *grouping, double *x, size_t n)
{
    ss_grouping g = *grouping;
    size_t made = 0;
    for (size_t i = 0; i < n; i++) {
        g.sum += x[i];
        if (++g.waiting < g.size)
            continue;
        x[made++] = g.average ? g.sum / (double)g.size : g.sum;
        g.waiting = 0;
        g.sum = 0;
    }
    *grouping = g;
    return made;
}
