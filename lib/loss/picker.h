/* The law by which a replication picks the places of its sources in a pool: a mixture of tilts of
 * every length and phase. The replication is then weighted by the chance of those places under an
 * even choice, over their chance under the mixture. */
#ifndef SS_LOSS_PICKER_H
#define SS_LOSS_PICKER_H

#include "core/random.h"
#include "loss/tilt.h"

typedef struct {
    ss_tilt tilt;
    double chance;
    double *bound; /* over the blocks of its phase, the running sum of their highest tilts */
} ss_pick;

typedef struct {
    const ss_traffic *traffic;
    ss_pick *pick; /* in order of phase; each phase starts with an even choice */
    size_t count;
} ss_picker;

/* Bursts have up to `longest` slots, so with 0 the choice is even. It starts zeroed, and is to be
 * released even on failure. */
ss_status ss_picker_init(ss_picker *picker, const ss_traffic *traffic, ss_question question,
                         size_t longest, ss_error *err);
void ss_picker_release(ss_picker *picker);

/* Gives each source a place, and says which component did. */
const ss_pick *ss_pick_places(const ss_picker *picker, ss_rng *rng, const double **places);

double ss_weigh_places(const ss_picker *picker, const ss_pick *pick, const double *const *places);

/* How far the pool can be relied on for bursts of up to `longest` slots. */
ss_status ss_judge_pool(const ss_traffic *traffic, ss_question question, size_t longest,
                        ss_pool_doubt *doubt, ss_error *err);

#endif
