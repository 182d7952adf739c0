/* A capacity is the mean and some headroom. The record says how the mean varies, and how the
 * capacity of one source does. Many sources, or a longer buffer than any on record, leave
 * less headroom than that, and the capacity then varies more nearly as the mean does. The sources
 * are taken to change together, since all of them are modelled on the one trace. */
#include "loss/next.h"

#include <math.h>

/* The longest buffer on record stands for those up to so many times as long. */
#define NEAR 2

static const double buffers[] = SS_KEPT_BUFFER_LIST, losses[] = SS_KEPT_LOSS_LIST;

/* The weight of one point of a rising list, between which a value is placed by its logarithm. */
static double weight_of(const double *list, size_t count, size_t i, double value)
{
    size_t other = value < list[i] ? i - 1 : i + 1;
    return other >= count ? 1 : fmax(0, log(value / list[other]) / log(list[i] / list[other]));
}

static void add_weighted(ss_capacity_change *sum, const ss_capacity_change *term, double weight)
{
    sum->noise += weight * term->noise;
    for (int cut = 0; cut < SS_CUTS; cut++) {
        sum->cut[cut].median += weight * term->cut[cut].median;
        sum->cut[cut].below += weight * term->cut[cut].below;
        sum->cut[cut].above += weight * term->cut[cut].above;
    }
}

static ss_kept_capacity interpolate(const ss_change *change, double buffer, double loss)
{
    ss_kept_capacity sum = {0};
    for (size_t l = 0; l < SS_KEPT_LOSSES; l++) {
        for (size_t b = 0; b < SS_KEPT_BUFFERS; b++) {
            double weight = weight_of(losses, SS_KEPT_LOSSES, l, loss) *
                            weight_of(buffers, SS_KEPT_BUFFERS, b, buffer);
            sum.capacity += weight * change->kept[l][b].capacity;
            add_weighted(&sum.change, &change->kept[l][b].change, weight);
        }
    }
    return sum;
}

ss_past ss_past_of(const ss_finding *f, double loss, double scale)
{
    const ss_traffic *t = f->traffic;
    const ss_model *model = t->model;
    double buffer = f->question.buffer / t->mean, rate = f->question.rate;
    ss_kept_capacity one = interpolate(model->change, buffer, loss);
    double headroom = fmax(0, 1 - t->mean / rate), own_headroom = 1 - 1 / one.capacity;
    bool is_recorded = t->sources == 1 && buffer < NEAR * buffers[SS_KEPT_BUFFERS - 1];
    double share = !is_recorded && headroom < own_headroom ? headroom / own_headroom : 1;
    ss_past past = {.level = model->change->level,
                    .capacity = scale * rate,
                    .mean = scale * t->mean,
                    .doubt = f->rate_se / rate,
                    .samples = model->length,
                    .buffer_share = buffer / model->length};
    add_weighted(&past.change, &one.change, share);
    add_weighted(&past.change, &model->change->of_mean, 1 - share);
    return past;
}
