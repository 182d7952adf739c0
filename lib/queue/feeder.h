/* Turns the caller's arrivals into checked chunks, drawing service where it is random. */
#ifndef SS_QUEUE_FEEDER_H
#define SS_QUEUE_FEEDER_H

#include "core/random.h"
#include "model/score_map.h"
#include "queue/server.h"

typedef struct {
    const ss_queue_type *type;
    int negative;
    const ss_dist *service;
    ss_address at;
    uint64_t origin; /* where a rewind goes back to */
    uint64_t done, clipped;
    ss_score_map map;
    double ones[SS_QUEUE_CHUNK], drawn[SS_QUEUE_CHUNK], kept[SS_QUEUE_CHUNK];
} ss_feeder;

ss_status ss_feeder_init(ss_feeder *f, const ss_queue_type *type, int negative,
                         const ss_dist *service, ss_seed seed, ss_error *err);

/* Starts again, with the same service. */
void ss_feeder_rewind(ss_feeder *f);

/* Arrivals [first, first + n), where n is at most SS_QUEUE_CHUNK. */
ss_status ss_feeder_next(ss_feeder *f, ss_arrivals arrivals, size_t first, size_t n,
                         ss_chunk *chunk, ss_error *err);

#endif
