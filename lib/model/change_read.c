/* Reads the entry `change` of a model file. */
#include "core/memory.h"
#include "model/words.h"

/* No ratio of two capacities that fit in single precision has a larger logarithm. */
#define LARGEST_LOG 100

static ss_status read_capacity_change(ss_words *in, ss_capacity_change *c)
{
    SS_TRY(ss_expect_within(in, "a noise", 0, LARGEST_LOG, &c->noise));
    for (ss_part_spread *s = c->cut; s < c->cut + SS_CUTS; s++) {
        SS_TRY(ss_expect_within(in, "a median", -LARGEST_LOG, LARGEST_LOG, &s->median));
        SS_TRY(ss_expect_within(in, "a spread", 0, LARGEST_LOG, &s->below));
        SS_TRY(ss_expect_within(in, "a spread", 0, LARGEST_LOG, &s->above));
    }
    return SS_OK;
}

ss_status ss_read_change(ss_words *in, ss_model *model)
{
    SS_ALLOC(model->change, 1, in->err);
    ss_change *c = model->change;
    SS_TRY(ss_expect_within(in, "the drift", 0, SS_MOST_PARTS, &c->level.drift));
    SS_TRY(ss_expect_within(in, "the latest level", -1, 1, &c->level.latest));
    SS_TRY(ss_expect_within(in, "the trend", -LARGEST_LOG, LARGEST_LOG, &c->level.trend));
    SS_TRY(ss_expect_keyword(in, "mean"));
    SS_TRY(read_capacity_change(in, &c->of_mean));
    for (size_t l = 0; l < SS_KEPT_LOSSES; l++) {
        for (ss_kept_capacity *k = c->kept[l]; k < c->kept[l] + SS_KEPT_BUFFERS; k++) {
            SS_TRY(ss_expect_keyword(in, "capacity"));
            SS_TRY(ss_expect_within(in, "a capacity", 0, 1e15, &k->capacity));
            SS_TRY(read_capacity_change(in, &k->change));
        }
    }
    return SS_OK;
}
