/* A pool is a stored sample of one source of a twin: independent streams, joined in a circle. Each
 * of many sources can then be a random place in it, which costs far less than making it anew, and
 * the busy places can be favoured. Sources that have a cycle in common take places of one phase. */
#ifndef SS_LOSS_POOL_H
#define SS_LOSS_POOL_H

#include "loss/question.h"

enum {
    SS_POOL_STREAMS = 64,
    SS_POOL_HORIZON = 1 << 16, /* no stream is shorter */
    SS_POOL_LENGTHS = 48,
    SS_POOL_CLASSES = 256,
    SS_POOL_BLOCK = 64,
};

#define SS_NO_TIME SIZE_MAX

/* The windows of one length that end at each place, in equal classes by the work that they hold. */
typedef struct {
    size_t length;
    double least, density;              /* class = (work - least) density */
    uint32_t (*count)[SS_POOL_CLASSES]; /* for each phase */
    uint8_t *highest;                   /* the class in each block of each stream */
} ss_windows;

struct ss_pool {
    size_t span;   /* of a stream, in whole periods */
    double *total; /* the work up to and with each place; two spans come before place 0 */
    /* The times of a span in order of phase. Each phase fills whole blocks, with SS_NO_TIME. */
    size_t phases, *time, *first_block;
    double *share; /* of the time, for each phase */
    ss_windows windows[SS_POOL_LENGTHS];
    size_t lengths;
};

/* It starts zeroed, and is to be released even on failure. */
ss_status ss_pool_init(ss_pool *pool, const ss_traffic *traffic, ss_error *err);
void ss_pool_release(ss_pool *pool);

/* The work of one source in a slot. */
double ss_pool_mean(const ss_pool *pool);

/* A place, as a pointer to the total there. */
static inline const double *ss_pool_place(const ss_pool *pool, size_t stream, size_t time)
{
    return pool->total + (stream + 2) * pool->span + time;
}

static inline int ss_class_at(const ss_windows *w, const double *place)
{
    return (int)((*place - *(place - w->length) - w->least) * w->density);
}

#endif
