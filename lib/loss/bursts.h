/* The likeliest ways to an overflow under the Gaussian part, and paths that are drawn towards them.
 */
#pragma once

#include "core/fft.h"
#include "loss/question.h"

/* A bias of a source's place in the pattern of frames, towards the places that put large frames in
 * a burst. Place p has frame p of the pattern in the slot now. */

typedef struct {
    size_t period;
    double cost; /* the divergence from an even choice */
    float chance[SS_MAX_GOP];
} ss_phase_law;

size_t ss_pick_phase(const ss_phase_law *law, double u);

/* The likeliest ways in which a model's Gaussian scores overflow a buffer in the slot now. The past
 * is cut into cells that grow with their age, and a burst is a bias of the scores in the latest
 * cells. */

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

/* Exact Gaussian series, each as the sum of a smooth part and as much white noise as its spectrum
 * allows. The two can then be biased apart. */

typedef struct {
    size_t length, size; /* of a series, and of the circle that holds it */
    double white_sd;
    double *amplitude; /* of the smooth part at each frequency; NULL if there is no such part */
    fftw_plan plan;
} ss_path_law;

/* It is to be released even on failure. The length is a power of two, from 64. */
ss_status ss_path_law_init(ss_path_law *law, const ss_process *process, size_t length,
                           ss_error *err);
void ss_path_law_release(ss_path_law *law);

/* One thread's room. */
typedef struct {
    ss_address random;
    uint64_t group;         /* of normals, the next to be used */
    double *smooth, *white; /* the latter has a variance of 1 */
    double complex *spectrum;
    float *normals;
} ss_path;

/* It starts zeroed, and is to be released even on failure. */
ss_status ss_path_init(ss_path *path, const ss_path_law *law, ss_error *err);
void ss_path_release(ss_path *path);

void ss_path_draw(ss_path *path, const ss_path_law *law);

/* The law that replications are drawn from: a mixture of bursts of every length, of all sources and
 * of few. A replication is then weighted by the model's density over the mixture's. */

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
