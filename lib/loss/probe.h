/* A fluid queue that starts empty, beside one that starts half way through the horizon. Their
 * difference shows whether the horizon is long enough. */
#ifndef SS_LOSS_PROBE_H
#define SS_LOSS_PROBE_H

#include "loss/question.h"
#include "queue/fluid.h"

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

#endif
