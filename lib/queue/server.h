/* How a kind of queue is defined. Each is a step function, and a line in queue.c. */
#ifndef SS_QUEUE_SERVER_H
#define SS_QUEUE_SERVER_H

#include "core/batches.h"
#include "core/kernels.h"
#include "core/memory.h"
#include "queue/settings.h"

#include <math.h>
#include <selfsim/queue.h>

enum { SS_QUEUE_CHUNK = 1024 };

/* Amounts this near, relatively, are equal: a loss must not turn on how 0.1 + 0.2 is rounded. */
#define SS_TIE 1e-10

/* The sums kept for each batch: first one for each measure, and last one for each tail level. */
enum {
    SS_ARRIVED = SS_MEASURES,
    SS_ADMITTED,
    SS_DROPPED,
    SS_OFFERED,
    SS_AT_RISK, /* what was offered, leaving out negative work: the most that could be lost */
    SS_SERVED,
    SS_FIRST_TAIL
};

typedef struct {
    const double *work;
    const double *time; /* the gap before each arrival, or each slot's share of the mean rate */
    size_t n;
} ss_chunk;

typedef struct {
    double value[SS_MEASURES][SS_QUEUE_CHUNK];
} ss_outcome;

typedef struct {
    double leaves, size;
} ss_customer;

typedef struct {
    double buffer, rate;
    double delay;        /* if above 0, the buffer holds what is served in this time */
    bool buffer_in_work; /* or else in customers */
    double backlog;

    /* For arrivals at any time. The clock starts again with each busy period. */
    double clock;
    ss_customer *present; /* [first, end) */
    size_t first, end, capacity;
} ss_server;

typedef struct {
    ss_method about;
    bool slotted, drops_whole, has_sizes;
    /* Fills in the outcome, and the zeroed sums up to SS_FIRST_TAIL. */
    ss_status (*step)(ss_server *server, ss_chunk in, ss_outcome *out, double *sums, ss_error *err);
} ss_queue_type;

static inline void ss_set_rate(ss_server *server, double rate)
{
    server->rate = rate;
    if (server->delay > 0)
        server->buffer = server->delay * rate;
}

static inline double ss_positive_work(ss_chunk in, ss_extent work)
{
    double sum = work.sum;
    for (size_t i = 0; work.min < 0 && i < in.n; i++)
        sum -= fmin(in.work[i], 0);
    return work.max > 0 ? sum : 0;
}

extern const ss_queue_type ss_fluid_queue, ss_frame_queue, ss_packet_queue, ss_trace_queue;

#endif
