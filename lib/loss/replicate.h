/* Runs independent replications of a queue, on all threads, with results that do not depend on how
 * many. */
#ifndef SS_LOSS_REPLICATE_H
#define SS_LOSS_REPLICATE_H

#include "loss/mixture.h"

/* Sums over replications, each of which gives an unbiased estimate. */
typedef struct {
    double count, value, squares, early, slope, extreme;
    double use[SS_MOST_COMPONENTS]; /* the value, by the component that it is owed to */
} ss_tally;

typedef struct ss_replicator ss_replicator;

/* A replication warms a queue up over the horizon, a power of two. It then counts `biased_slots`
 * or, if that is 0, many slots without a bias. Traffic with a recipe cannot be biased. */
ss_status ss_replicator_new(ss_replicator **replicator, const ss_traffic *traffic,
                            const ss_cells *cells, ss_question question, size_t horizon,
                            size_t biased_slots, ss_error *err);
void ss_replicator_free(ss_replicator *replicator);

/* The samples that one replication takes, of all sources together. */
double ss_replication_cost(const ss_replicator *replicator);

/* Adds `count` replications to the tally. Each `round` has random numbers of its own. */
ss_status ss_replicate(ss_replicator *replicator, uint64_t round, uint64_t count, ss_tally *tally,
                       ss_error *err);

/* Favours the bursts that a tally found of use. */
void ss_replicator_learn(ss_replicator *replicator, const ss_tally *tally);

#endif
