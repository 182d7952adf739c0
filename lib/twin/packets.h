/* The packets of a slot. */
#pragma once

#include "core/random.h"
#include "model/model.h"

/* Keeps the facts that the trees of a packet model ask about. A fit learns from the very steps that
 * a twin takes. They are part of the model format, and fix what seeds give. */

/* Only the first two members are set at the start. */
typedef struct {
    double slot, drain;
    double time;    /* of the latest packet, from the start of this slot */
    double backlog; /* just after that packet */
    double sent, left, work_left;
    float fact[SS_FACTS];
} ss_facts;

static inline void ss_update_facts(ss_facts *f)
{
    double now = ss_at_least(f->time, 0), time_left = f->slot - now,
           each = 1 / ss_at_least(f->left, 1);
    f->fact[SS_FACT_SENT] = (float)f->sent;
    f->fact[SS_FACT_LEFT] = (float)f->left;
    f->fact[SS_FACT_WORK_LEFT] = (float)f->work_left;
    f->fact[SS_FACT_TIME_LEFT] = (float)time_left;
    f->fact[SS_FACT_WORK_EACH] = (float)(f->work_left * each);
    f->fact[SS_FACT_TIME_EACH] = (float)(time_left * each);
    f->fact[SS_FACT_PACE] = (float)(time_left / ss_at_least(f->work_left, 1));
    f->fact[SS_FACT_BACKLOG] = (float)ss_at_least(f->backlog - f->drain * (now - f->time), 0);
}

static inline void ss_open_slot(ss_facts *f, double work, double next_work)
{
    f->time -= f->slot;
    f->work_left = work;
    f->sent = f->left = 0;
    f->fact[SS_FACT_WORK] = (float)work;
    f->fact[SS_FACT_NEXT_WORK] = (float)next_work;
    f->fact[SS_FACT_IDLE] = (float)-f->time;
    ss_update_facts(f);
}

static inline void ss_note_count(ss_facts *f, double count)
{
    f->left = count;
    ss_update_facts(f);
}

static inline void ss_note_size(ss_facts *f, double size)
{
    f->fact[SS_FACT_EARLIER_SIZE] = f->fact[SS_FACT_SIZE];
    f->fact[SS_FACT_SIZE] = (float)size;
}

static inline void ss_note_packet(ss_facts *f, double time, double size)
{
    double gap = time - f->time;
    f->backlog = size + ss_at_least(f->backlog - f->drain * gap, 0);
    f->time = time;
    f->work_left -= size;
    f->sent++;
    f->left--;
    f->fact[SS_FACT_EARLIER_GAP] = f->fact[SS_FACT_GAP];
    f->fact[SS_FACT_GAP] = (float)gap;
    ss_update_facts(f);
}

/* Cuts the work of one slot after another into packets, as a model's trees say. */

/* A twin fills each block of so many slots afresh, so that it can start anywhere. */
enum { SS_SLOTS_AT_ONCE = 4096 };

typedef struct {
    const ss_packet_model *model;
    ss_facts facts;
    double owed;     /* the work of the slots so far, less that of their packets */
    bool may_run_on; /* past the end of the slot, by up to another */
    ss_rng rng;
} ss_slot_packets;

/* The slot is the model's own, in seconds. */
void ss_slot_packets_init(ss_slot_packets *f, const ss_packet_model *model, double slot,
                          ss_seed seed);

/* Moves on to a slot with this much work, and says how much the one after it has. */
void ss_slot_packets_open(ss_slot_packets *f, double work, double next_work, bool may_run_on);

/* The same for the slot of this number in a twin, which starts afresh at each block. */
void ss_slot_packets_open_in_twin(ss_slot_packets *f, ss_seed seed, uint64_t slot,
                                  const double work[2]);

/* Gives the slot's next packet, whose time counts from the slot's start; false if it has no more.
 */
bool ss_slot_packets_next(ss_slot_packets *f, ss_packet *packet);
