/* Runs independent replications of a queue, on all threads, with results that do not depend on how
 * many. */
#ifndef SS_LOSS_REPLICATE_H
#define SS_LOSS_REPLICATE_H

#include "loss/mixture.h"

/* Sums over replications, each of which gives an unbiased estimate. */
typedef struct {
    double count, value, squares, early, slope, bursts, extreme;
    double use[SS_MOST_COMPONENTS]; /* the value, by the component that it is owed to */
} ss_tally;

typedef struct ss_replicator ss_replicator;

/* A replication warms a queue up over the horizon, and then counts what it loses. */
typedef struct {
    size_t horizon;      /* a power of two */
    size_t biased_slots; /* how many are counted; if 0, many are, without a bias */
    bool follows_stay;   /* a tail is found from its crossings, with as long again to follow each */
} ss_design;

/* The samples that one replication takes, of all sources together. */
double ss_replication_cost(const ss_traffic *traffic, ss_design design);

ss_status ss_replicator_new(ss_replicator **replicator, const ss_traffic *traffic,
                            ss_question question, ss_design design, ss_error *err);
void ss_replicator_free(ss_replicator *replicator);

/* Adds `count` replications to the tally. Each `round` has random numbers of its own. */
ss_status ss_replicate(ss_replicator *replicator, uint64_t round, uint64_t count, ss_tally *tally,
                       ss_error *err);

/* Favours the bursts that a tally found of use. */
void ss_replicator_learn(ss_replicator *replicator, const ss_tally *tally);

#endif
