/* How a kind of queue is defined. Each is a step function, and a line in queue.c. */
#ifndef SS_QUEUE_SERVER_H
#define SS_QUEUE_SERVER_H

#include "core/batches.h"
#include "core/kernels.h"
#include "core/memory.h"
#include "core/settings.h"

#include <math.h>
#include <selfsim/queue.h>

enum { SS_QUEUE_CHUNK = 1024 };

/* Amounts this near, relatively, are equal: a loss must not turn on how 0.1 + 0.2 is rounded. */
#define SS_TIE 1e-10

/* What is seen of each slot or arrival. Those that are lost have no wait or response. */
typedef enum { SS_QUEUE, SS_WAIT, SS_RESPONSE, SS_LOST, SS_MEASURES } ss_measure;

/* The sums kept for each batch: first one for each measure, and last one for each tail level. */
enum { SS_ARRIVED = SS_MEASURES, SS_ADMITTED, SS_DROPPED, SS_OFFERED, SS_SERVED, SS_FIRST_TAIL };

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

extern const ss_queue_type ss_fluid_queue, ss_frame_queue, ss_packet_queue, ss_trace_queue;

/* Every list of parameters starts with these. */
enum {
    SS_RATE,
    SS_LOAD,
    SS_BUFFER,
    SS_TARGET_LOSS,
    SS_TAIL,
    SS_QUANTILES,
    SS_SERIES,
    SS_WARMUP,
    SS_PRECISION,
    SS_METRIC,
    SS_ANALYSIS,
    SS_CONFIDENCE,
    SS_AFTER_QUEUE
};

/* Those that follow, as far as a kind has them. */
enum {
    SS_INPUT_MEAN = SS_AFTER_QUEUE,
    SS_THEORY,
    SS_THEORY_ONLY,
    SS_NEGATIVE,
    SS_INPUT_H,
    SS_INPUT_SD
};
enum { SS_BUFFER_UNIT = SS_AFTER_QUEUE };
enum { SS_NEGATIVE_ERROR, SS_NEGATIVE_CLIP, SS_NEGATIVE_KEEP };

// clang-format off
#define SS_QUEUE_PARAMS                                                                            \
    {"rate", SS_REAL, "(0, inf)", NULL, "work served in a slot or unit of time"},                  \
    {"load", SS_REAL, "(0, inf)", NULL, "mean work offered over the rate, in place of --rate"},    \
    {"buffer", SS_TEXT, NULL, "inf", "a list of buffer sizes"},                                    \
    {"target-loss", SS_REAL, "[0, 1)", NULL, "find the least rate that loses no more than this"},  \
    {"tail", SS_TEXT, NULL, NULL, "a list of levels b, for P(Q > b)"},                             \
    {"quantiles", SS_TEXT, NULL, NULL, "a list of probabilities"},                                 \
    {"series", SS_CHOICE, "queue|wait|response|lost", NULL, "give this series, not a report"},     \
    {"warmup", SS_WHOLE, "[0, 1e18]", NULL, "observations to delete; --precision finds its own"},  \
    {"precision", SS_REAL, "(0, 1)", NULL, "stop when the half-width is this share of the value"}, \
    {"metric", SS_CHOICE, "queue|wait|response|loss", NULL, "to stop on; else loss, or wait"},     \
    {"analysis", SS_CHOICE, "batch|spectral", "batch", "how intervals are found"},                 \
    SS_CONFIDENCE_PARAM

#define SS_SERIES_INPUT_PARAMS                                                                     \
    {"mean", SS_REAL, "(0, inf)", NULL, "the input's mean, for --load on an endless stream"},      \
    {"theory", SS_FLAG, NULL, NULL, "give closed forms beside the results"},                       \
    {"theory-only", SS_FLAG, NULL, NULL, "give them alone, and read nothing"},                     \
    {"negative", SS_CHOICE, "error|clip|keep", "error", "what to do with a negative sample"}
// clang-format on

#endif
