#include "fit/change.h"

#include "core/decimal.h"
#include "core/memory.h"
#include "queue/capacities.h"
#include "queue/parts.h"

/* Near the limit of single precision, as the parts of steady traffic differ by little. */
#define TOLERANCE 1e-4

enum { DIGITS = 4 };

_Static_assert(SS_DEMANDS == SS_KEPT_BUFFERS * SS_KEPT_LOSSES, "one search finds all of them");

static double mean_of(const float *work, size_t n)
{
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += work[i];
    return sum / (double)n;
}

static double rounded(double value)
{
    return ss_to_digits(value, DIGITS);
}

static ss_capacity_change rounded_change(const ss_by_part capacity, const ss_by_part mean)
{
    ss_capacity_change c = ss_capacity_change_of(capacity, mean);
    c.noise = rounded(c.noise);
    for (ss_part_spread *s = c.cut; s < c.cut + SS_CUTS; s++)
        *s = (ss_part_spread){rounded(s->median), rounded(s->below), rounded(s->above)};
    return c;
}

ss_status ss_record_change(ss_model *model, const double *x, const float *work, size_t n,
                           ss_error *err)
{
    static const double buffers[] = SS_KEPT_BUFFER_LIST, losses[] = SS_KEPT_LOSS_LIST;
    ss_demand demand[SS_DEMANDS];
    ss_by_part mean, capacity[SS_DEMANDS];
    if (n < SS_MOST_PARTS)
        return SS_OK;
    for (int d = 0; d < SS_DEMANDS; d++)
        demand[d] = (ss_demand){buffers[d % SS_KEPT_BUFFERS], losses[d / SS_KEPT_BUFFERS]};
    for (size_t k = 1; k <= SS_MOST_PARTS; k *= 2) {
        for (size_t i = 0; i < k; i++) {
            size_t first = ss_part_start(n, k, i), length = ss_part_start(n, k, i + 1) - first;
            double found[SS_DEMANDS] = {0};
            mean[k + i] = mean_of(work + first, length);
            ss_find_capacities((ss_work){work + first, length, 0}, demand, TOLERANCE, found);
            for (int d = 0; d < SS_DEMANDS; d++)
                capacity[d][k + i] = found[d];
        }
    }
    SS_ALLOC(model->change, 1, err);
    double room[SS_MOST_PARTS];
    ss_level_change level =
        ss_level_change_of(mean, ss_levels_without_calendar(x, n, ss_model_slot(model), room));
    model->change->level =
        (ss_level_change){rounded(level.drift), rounded(level.latest), rounded(level.trend)};
    model->change->of_mean = rounded_change(mean, mean);
    for (int d = 0; d < SS_DEMANDS; d++)
        model->change->kept[d / SS_KEPT_BUFFERS][d % SS_KEPT_BUFFERS] =
            (ss_kept_capacity){rounded(capacity[d][1]), rounded_change(capacity[d], mean)};
    return SS_OK;
}
