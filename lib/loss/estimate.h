/* From replications to estimates, and from those to the rows of a report. */
#pragma once

#include "loss/pool.h"
#include "queue/fluid.h"

/* A fluid queue that starts empty, beside one that starts half way through the horizon. Their
 * difference shows whether the horizon is long enough. */

/* Sums over the slots that are counted: of lost work, or for a tail of the slots above the level.
 */
typedef struct {
    double value;
    double early;  /* what the later queue misses of it */
    double bursts; /* the busy periods that began to lose work */
    double slope;  /* minus its derivative by the rate */
} ss_reading;

/* Only the question is set at the start. */
typedef struct {
    ss_question question;
    ss_fluid_state queue;
    double later_queue;
    ss_reading reading;
} ss_probe;

typedef enum { SS_FIRST_HALF, SS_SECOND_HALF, SS_COUNTED } ss_probe_stage;

/* The time above a level is the rate of upward crossings times the length of each stay. This gives
 * that length if the first of the n slots is such a crossing, and otherwise 0. */
void ss_probe_stay(ss_probe *probe, const double *work, size_t n);

void ss_probe_feed(ss_probe *probe, ss_probe_stage stage, const double *work, size_t n);

/* Feeds both halves of a horizon of n slots. */
void ss_probe_warm_up(ss_probe *probe, const double *work, size_t n);

/* Runs independent replications of a queue, on all threads, with results that do not depend on how
 * many. */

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

/* Answers a question to a precision: chooses the horizon and the kind of replication, and runs
 * enough. */

/* With fewer effective replications than the first there is no interval: that is the usual least
 * for a mean to be near normal. Skewed ones need the second before it covers as it should. */
enum { SS_LEAST_EFFECTIVE = 30, SS_ENOUGH_EFFECTIVE = 100 };

/* Normal influences would give a third of the streams, and one burst gives 1. */
#define SS_LEAST_STREAMS 4

static inline bool ss_has_enough_bursts(const ss_traffic *t, const ss_loss_estimate *a,
                                        double least)
{
    return a->effective >= least && (t->way != SS_BY_POOL || a->pool.streams >= SS_LEAST_STREAMS);
}

/* What is carried from one estimate to the next of a series. It starts zeroed but for the traffic.
 */
typedef struct {
    const ss_traffic *traffic;
    uint64_t round;
    size_t horizon;
    double spent; /* samples */
    bool rough;   /* the estimate only guides a search, so it need not be one to believe */
} ss_study;

/* `precision` is the half-width that is wanted, as a share of the value. */
ss_status ss_estimate_loss(ss_study *study, ss_question question, double precision,
                           ss_loss_estimate *answer, ss_error *err);

double ss_guess_capacity(const ss_traffic *traffic, ss_question question, double target);

/* Where plain simulation should start its search, after that in a pool. */
double ss_plain_guess(const ss_traffic *plain, const ss_finding *pooled, double precision);

/* Looks for the rate at which the loss in the finding's question is `target`. */
ss_status ss_estimate_capacity(ss_study *study, double target, double precision, double guess,
                               ss_finding *finding, ss_error *err);

/* Turns an answer into the rows of a report, and says when it is not to be believed. */

/* Whether it rests on enough bursts to have an interval. */
bool ss_was_measured(const ss_finding *finding);

ss_status ss_add_finding(ss_results *results, const ss_loss_plan *plan, const ss_finding *finding,
                         ss_error *err);
