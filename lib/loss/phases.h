/* A bias of a source's place in the pattern of frames, towards the places that put large frames in
 * a burst. Place p has frame p of the pattern in the slot now. */
#ifndef SS_LOSS_PHASES_H
#define SS_LOSS_PHASES_H

#include "model/model.h"

typedef struct {
    size_t period;
    double cost; /* the divergence from an even choice */
    float chance[SS_MAX_GOP];
} ss_phase_law;

/* The chance of a place is proportional to exp(b w), where w is the mean work that it puts in the
 * last `slots`. This finds the b that has the cost asked for, or the most that any b has. */
void ss_tilt_phases(const ss_model *model, size_t slots, double cost, ss_phase_law *law);

/* The share of each frame type among the slots whose ages are from `young` up to `old`. */
void ss_expected_types(const ss_model *model, const ss_phase_law *law, size_t young, size_t old,
                       double share[SS_FRAME_TYPES]);

size_t ss_pick_phase(const ss_phase_law *law, double u);

#endif
