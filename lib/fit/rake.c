/* A twin reaches the leaves of a tree more or less often than the trace did, as the work of its
 * slots is not a sum of real sizes. So in every leaf, the weight of a class is multiplied by its
 * share in the trace over its share in the twins. That is Deming and Stephan's raking. */
#include "fit/rake.h"

#include <math.h>

/* Both counts of a class get so many more of the trace's, so that chance hardly moves a rare one.
 */
#define PRIOR_COUNT 4
/* No step changes a weight by more than this factor. */
#define LARGEST_STEP 2.0

static void reweigh(uint32_t *below, size_t classes, const double *factor)
{
    double weight[SS_MOST_CLASSES], most = 0;
    for (size_t c = 0; c < classes; c++) {
        weight[c] = (below[c + 1] - below[c]) * factor[c];
        most = fmax(most, weight[c]);
    }
    for (size_t c = 0; c < classes; c++)
        below[c + 1] =
            below[c] + (uint32_t)fmax(weight[c] > 0, round(weight[c] * SS_MOST_WEIGHT / most));
}

static void rake(ss_tree *tree, const double *wanted, const double *found)
{
    double factor[SS_MOST_CLASSES], all_wanted = 0, all_found = 0;
    for (size_t c = 0; c < tree->classes; c++) {
        all_wanted += wanted[c];
        all_found += found[c];
    }
    if (all_found == 0)
        return;
    for (size_t c = 0; c < tree->classes; c++) {
        double ratio =
            (wanted[c] + PRIOR_COUNT) / (found[c] * all_wanted / all_found + PRIOR_COUNT);
        factor[c] = fmin(fmax(ratio, 1 / LARGEST_STEP), LARGEST_STEP);
    }
    for (size_t i = 0; i < tree->nodes; i++)
        reweigh(tree->below[i], tree->classes, factor);
}

void ss_rake_trees(ss_packet_model *model, const ss_meter *trace, const ss_meter *twins)
{
    for (size_t which = 0; which < SS_FIRST_MARK_TREE + model->marks.count; which++)
        rake(&model->tree[which], trace->in_class[which], twins->in_class[which]);
}
