/* The law that replications are drawn from: a mixture of bursts of every length, of all sources and
 * of few. A replication is then weighted by the model's density over the mixture's. */
#ifndef SS_LOSS_MIXTURE_H
#define SS_LOSS_MIXTURE_H

#include "loss/bursts.h"
#include "loss/paths.h"

enum {
    SS_STRENGTHS = 3,
    SS_MOST_SHARES = 3,
    SS_PHASE_STEPS_KEPT = 3,
    SS_MOST_BURSTS = (SS_MOST_SHARES + SS_PHASE_STEPS_KEPT) * SS_MOST_CELLS,
    SS_MOST_COMPONENTS = SS_STRENGTHS * SS_MOST_BURSTS + 1
};

/* A burst at one of a few strengths. The logarithm of a biased source's density over its own is
 * constant + the sum over cells of push S + linear W + quadratic Q, where S and W are the cell's
 * sums of the smooth and white parts, and Q its sum of the white part's squares. */
typedef struct {
    size_t cells;
    double share, strength, chance;
    const ss_phase_law *phases; /* NULL for an even choice */
    const float *shift;         /* of the smooth part at strength 1, in the order of time */
    double white_mean[SS_MOST_CELLS], white_sd[SS_MOST_CELLS];
    double constant, term[3 * SS_MOST_CELLS];
} ss_component;

typedef struct {
    const ss_cells *cells;
    const ss_path_law *law;
    size_t past; /* the slots of a path up to and with the one now */
    size_t cells_used, count;
    ss_burst *burst;
    ss_component *component;
    float *shifts;
} ss_mixture;

/* It is to be released even on failure. One component is the model's own law, which bounds the
 * weights. */
ss_status ss_mixture_init(ss_mixture *mixture, const ss_cells *cells, const ss_path_law *law,
                          size_t past, ss_question question, ss_error *err);
void ss_mixture_release(ss_mixture *mixture);

/* The component that a uniform number picks. */
const ss_component *ss_mixture_pick(const ss_mixture *mixture, double u);

void ss_bias_path(const ss_mixture *mixture, const ss_component *component, ss_path *path);

/* Gives S, W and Q for each cell in use. */
void ss_sum_cells(const ss_mixture *mixture, const ss_path *path, double *sums);

/* The weight of a replication, from those sums and the place in the pattern of each source in turn.
 * The sums need room for one source more. `origin` gets the chance that each component made it. */
double ss_weigh(const ss_mixture *mixture, double *sums, const size_t *places, double *origin);

/* Moves the chances towards the components that were of use, by amounts in any unit. */
void ss_mixture_learn(ss_mixture *mixture, const double *use);

#endif
