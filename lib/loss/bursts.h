/* The likeliest ways in which a model's Gaussian scores overflow a buffer in the slot now. The past
 * is cut into cells that grow with their age, and a burst is a bias of the scores in the latest
 * cells. */
#ifndef SS_LOSS_BURSTS_H
#define SS_LOSS_BURSTS_H

#include "loss/phases.h"
#include "loss/question.h"

enum { SS_LONGEST_HORIZON = 1 << 18, SS_MOST_CELLS = 64, SS_MAP_POINTS = 1601 };

/* What bursts are worked out from, whatever the rate and the buffer. */
struct ss_cells {
    const ss_traffic *traffic;
    size_t cells, edge[SS_MOST_CELLS + 1]; /* cell c has the ages from edge[c] up to edge[c + 1] */
    double *running_acf;                   /* entry k sums the lags below k */
    double covariance[SS_MOST_CELLS][SS_MOST_CELLS]; /* of the sums of two cells */
    size_t types;
    unsigned char type[SS_FRAME_TYPES];
    double (*map)[SS_MAP_POINTS]; /* the work of each of those frame types at a score */
};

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
    ss_phase_law phases;
} ss_burst;

#define SS_MOST_WIDENING 0.75

/* The bias of the places in the pattern comes in steps, of which step 0 is none. */
enum { SS_PHASE_STEPS = 10 };

/* Fills in the burst for its number of cells and its share. A `white_sd` of NaN asks for a quick
 * and rough one. False if the bias of the places cannot be as strong as that step, or does not
 * matter. */
bool ss_shape_burst(const ss_cells *cells, ss_question question, double white_sd, int phase_step,
                    ss_burst *burst);

#endif
