/* Normal scores from ranks, with ties in random order. Rank r of n becomes Phi^-1((r - 1/2) / n).
 */
#include "core/memory.h"
#include "core/random.h"
#include "core/sort.h"

#include <gsl/gsl_cdf.h>
#include <selfsim/dist.h>

static void shuffle(ss_rng *rng, size_t *items, size_t n)
{
    for (size_t i = n; i > 1; i--) {
        size_t j = (size_t)(ss_next_uniform(rng) * (double)i), moved = items[j];
        items[j] = items[i - 1];
        items[i - 1] = moved;
    }
}

ss_status ss_normal_scores(double *x, size_t n, ss_seed seed, ss_error *err)
{
    SS_AUTO size_t *order = NULL;
    SS_TRY(ss_sort_order(x, n, &order, err));
    ss_rng rng;
    ss_rng_init(&rng, ss_address_of(seed, SS_USE_TIES, 1));
    for (size_t first = 0, end; first < n; first = end) {
        end = ss_end_of_ties(x, order, n, first);
        shuffle(&rng, order + first, end - first);
        for (size_t r = first; r < end; r++)
            x[order[r]] = gsl_cdf_ugaussian_Pinv(((double)r + 0.5) / (double)n);
    }
    return SS_OK;
}
