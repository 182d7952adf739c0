/* The likeliest ways in which a model's Gaussian scores overflow a buffer in the slot now. The past
 * is cut into cells that grow with their age, and a burst is a bias of the scores in the latest
 * cells. */
#ifndef SS_LOSS_BURSTS_H
#define SS_LOSS_BURSTS_H

#include "loss/question.h"

enum { SS_LONGEST_HORIZON = 1 << 18, SS_MOST_CELLS = 64, SS_MAP_POINTS = 1601 };

/* What bursts are worked out from, whatever the rate and the buffer. */
typedef struct {
    const ss_traffic *traffic;
    size_t cells, edge[SS_MOST_CELLS + 1]; /* cell c has the ages from edge[c] up to edge[c + 1] */
    double *running_acf;                   /* entry k sums the lags below k */
    double covariance[SS_MOST_CELLS][SS_MOST_CELLS]; /* of the sums of two cells */
    double map[SS_MAP_POINTS]; /* the work at a score, averaged over the pattern */
} ss_cells;

/* They start zeroed, and are to be released even on failure. */
ss_status ss_cells_init(ss_cells *cells, const ss_traffic *traffic, ss_error *err);
void ss_cells_release(ss_cells *cells);

/* A source in a burst has its density multiplied by exp(push x + widen w^2 / 2) for each slot,
 * where x is the score and w its white part. */
typedef struct {
    size_t cells;
    double share; /* of the sources that are in the burst */
    double cost;  /* about -ln of its probability; infinite if no such burst overflows */
    double push[SS_MOST_CELLS], widen[SS_MOST_CELLS];
} ss_burst;

#define SS_MOST_WIDENING 0.75

/* Fills in the burst for its number of cells and its share. */
void ss_shape_burst(const ss_cells *cells, ss_question question, double white_sd, ss_burst *burst);

/* What a rough look at the bursts of all sources shows. */
typedef struct {
    double cost;   /* of the cheapest */
    size_t length; /* of the longest that is about as cheap, and cheaper than its neighbours */
    size_t steady; /* so many slots at the end of any cheap burst add only about 2 to its cost */
} ss_survey;

ss_survey ss_survey_bursts(const ss_cells *cells, ss_question question);

#endif
