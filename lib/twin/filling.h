/* Cuts the work of one slot after another into packets, as a model's trees say. */
#ifndef SS_TWIN_FILLING_H
#define SS_TWIN_FILLING_H

#include "core/random.h"
#include "model/model.h"
#include "twin/facts.h"

/* A twin fills each block of so many slots afresh, so that it can start anywhere. */
enum { SS_FILLING_BLOCK = 4096 };

typedef struct {
    const ss_packet_model *model;
    ss_facts facts;
    double owed;     /* the work of the slots so far, less that of their packets */
    bool may_run_on; /* past the end of the slot, by up to another */
    ss_rng rng;
} ss_filling;

/* The slot is the model's own, in seconds. */
void ss_filling_init(ss_filling *f, const ss_packet_model *model, double slot, ss_seed seed);

/* Moves on to a slot with this much work, and says how much the one after it has. */
void ss_filling_open(ss_filling *f, double work, double next_work, bool may_run_on);

/* The same for the slot of this number in a twin, which starts afresh at each block. */
void ss_filling_open_in_twin(ss_filling *f, ss_seed seed, uint64_t slot, const double work[2]);

/* Gives the slot's next packet, whose time counts from the slot's start; false if it has no more.
 */
bool ss_filling_next(ss_filling *f, ss_packet *packet);

#endif
