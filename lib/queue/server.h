/* How a kind of queue is defined. Each is a step function, and a line in queue.c. */
#pragma once

#include "core/batches.h"
#include "core/random.h"
#include "data/axis.h"
#include "model/shaper.h"

#include <selfsim/queue.h>

/* What a queue can be told. */

/* What is seen of each slot or arrival, in the order of the words of `series` and `metric`. Those
 * that are lost have no wait, response or slowdown. */
typedef enum { SS_QUEUE, SS_WAIT, SS_RESPONSE, SS_LOST, SS_SLOWDOWN, SS_MEASURES } ss_measure;

enum { SS_NEGATIVE_ERROR, SS_NEGATIVE_CLIP, SS_NEGATIVE_KEEP };
enum { SS_UNIT_PACKETS, SS_UNIT_BYTES };

/* A kind of queue leaves those that it does not take as SS_NO_QUEUE_SETTINGS has them. */
typedef struct {
    double rate, load, target_loss, target_delay;
    ss_list buffer, tail, quantiles, next, classes;
    int series, metric; /* each an ss_measure, or SS_NO_CHOICE */
    int analysis;
    bool time_scale, run_out;
    double warmup, precision, confidence;

    double servers, waiting;
    bool service_times;

    double mean, hurst, sd; /* of the input */
    bool theory, theory_only;
    int negative, unit;

    double slot, tick; /* in seconds */
    ss_text only, units, sample_unit, growth;
    ss_amount_scale scale; /* what a sample of 1 stands for */
} ss_queue_settings;

// clang-format off
#define SS_NO_QUEUE_SETTINGS \
    {.servers = NAN, .waiting = NAN, .mean = NAN, .hurst = NAN, .sd = NAN, .slot = NAN}

#define SS_LAYOUT_OPTIONS(type) \
    {"only", SS_TEXT_AT(type, only), NULL, NULL, "report only these metrics, as loss,capacity"}, \
    {"units", SS_TEXT_AT(type, units), NULL, NULL, "report values in these units, as Mbit/s,ms,kB"}

#define SS_SLOT_LENGTH_OPTION(type) \
    SS_SLOT_PARAM(type, NULL), \
    SS_SAMPLE_UNIT_PARAM(type)

#define SS_NEXT_OPTION(type) \
    {"next", SS_QUANTITIES_AT(type, next, SS_TIME), "(0, 1e18]", NULL, \
     "also the capacity for the next so many samples, or as 30d"}, \
    {"growth", SS_TEXT_AT(type, growth), NULL, NULL, \
     "of later traffic, as 30%/y, or 0 for none; else as the trace shows"}

#define SS_QUEUE_OPTIONS \
    {"rate", SS_QUANTITY_AT(ss_queue_settings, rate, SS_RATE), "(0, inf)", NULL, \
     "work served in a slot or unit of time, or as 100Mbit/s"}, \
    {"load", SS_REAL_AT(ss_queue_settings, load), "(0, inf)", NULL, \
     "mean work offered over the rate, in place of `rate`"}, \
    {"buffer", SS_QUANTITIES_AT(ss_queue_settings, buffer, SS_SIZE | SS_TIME), "[0, inf]", "inf", \
     "a list of buffer sizes, such as 1000, 64KiB or 50ms"}, \
    {"target-loss", SS_REAL_AT(ss_queue_settings, target_loss), "[0, 1)", NULL, \
     "find what it takes to lose no more"}, \
    {"target-delay", SS_TIME_AT(ss_queue_settings, target_delay), "[0, 1e18]", NULL, \
     "or to serve 99%, or the percentile `quantiles`, within this time"}, \
    SS_NEXT_OPTION(ss_queue_settings), \
    {"run-out", SS_FLAG_AT(ss_queue_settings, run_out), NULL, NULL, \
     "say when `rate` or `servers` will no longer meet the target"}, \
    {"tail", SS_QUANTITIES_AT(ss_queue_settings, tail, SS_SIZE), "[0, inf)", NULL, \
     "a list of levels b, for P(Q > b)"}, \
    {"quantiles", SS_LIST_AT(ss_queue_settings, quantiles), "[0, 1]", NULL, \
     "a list of probabilities, as 0.5,0.99"}, \
    {"time-scale", SS_FLAG_AT(ss_queue_settings, time_scale), NULL, NULL, \
     "say how long the bursts are that cause the loss"}, \
    {"series", SS_CHOICE_AT(ss_queue_settings, series), "queue|wait|response|lost|slowdown", NULL, \
     "give this series, not a report"}, \
    {"warmup", SS_WHOLE_AT(ss_queue_settings, warmup), "[0, 1e18]", NULL, \
     "observations to delete; `precision` finds its own"}, \
    {"precision", SS_REAL_AT(ss_queue_settings, precision), "(0, 1)", NULL, \
     "stop when the half-width is this share of the value"}, \
    {"metric", SS_CHOICE_AT(ss_queue_settings, metric), "queue|wait|response|loss|slowdown", \
     NULL, "what `target-delay` or `precision` applies to"}, \
    {"analysis", SS_CHOICE_AT(ss_queue_settings, analysis), "batch|spectral", "batch", \
     "how intervals are found"}, \
    SS_CONFIDENCE_PARAM(ss_queue_settings), \
    SS_LAYOUT_OPTIONS(ss_queue_settings)

#define SS_EVENT_INPUT_OPTIONS \
    SS_SAMPLE_UNIT_PARAM(ss_queue_settings), \
    {"tick", SS_TIME_AT(ss_queue_settings, tick), "[0, inf)", NULL, \
     "the step of a coarse clock, within which the arrivals were spread"}, \
    {"service-times", SS_FLAG_AT(ss_queue_settings, service_times), NULL, NULL, \
     "the sizes are the seconds that one server takes"}

#define SS_THEORY_OPTION \
    {"theory", SS_FLAG_AT(ss_queue_settings, theory), NULL, NULL, "give closed forms beside the results"}

#define SS_SERIES_INPUT_OPTIONS(dimensions) \
    {"mean", SS_QUANTITY_AT(ss_queue_settings, mean, dimensions), "(0, inf)", NULL, \
     "the input's mean, for `load` on an endless stream"}, \
    SS_THEORY_OPTION, \
    {"theory-only", SS_FLAG_AT(ss_queue_settings, theory_only), NULL, NULL, \
     "give them alone, and read nothing"}, \
    {"negative", SS_CHOICE_AT(ss_queue_settings, negative), "error|clip|keep", "error", \
     "what to do with a negative sample"}
// clang-format on

enum { SS_QUEUE_CHUNK = SS_QUEUE_DRAINED };

/* Amounts this near, relatively, are equal: a loss must not turn on how 0.1 + 0.2 is rounded. */
#define SS_TIE 1e-10
/* A busy period of several jobs may never end, so its clock gathers this much rounding. */
#define SS_CLOCK_TIE 1e-13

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
    double size[SS_QUEUE_CHUNK]; /* of the flow that has each slowdown */
} ss_outcome;

typedef struct {
    union {
        double leaves;   /* of one who is served in turn */
        double slowdown; /* of a flow, which is NaN until it ends */
    };
    double size;
} ss_customer;

/* One of several that are served at the same time. */
typedef struct {
    double finish, size;
    double arrived;  /* these two are of flows */
    uint64_t number; /* in the order of arrival */
} ss_served_job;

typedef struct {
    double buffer, rate;
    double servers;      /* of that rate each, or 0 if this is no pool */
    double delay;        /* if above 0, the buffer holds what is served in this time */
    bool buffer_in_work; /* or else in customers */
    bool counts_waiting; /* the buffer leaves out those in service */
    bool keeps_order;    /* flows are reported as they came, and not as they end */
    double backlog;

    /* For arrivals at any time. The clock starts again with each busy period. */
    double clock;
    ss_customer *present; /* [first, end) */
    size_t first, end, capacity;
    ss_served_job *job; /* a heap, whose first is the next to finish */
    size_t jobs, job_capacity;
    double progress;   /* the work that a flow has had, if it was there since time 0 */
    uint64_t reported; /* the flows before `first` */
} ss_server;

typedef enum { SS_IN_TURN, SS_SHARED, SS_POLICED } ss_discipline;

typedef struct {
    ss_method about;
    bool slotted, drops_whole, has_sizes;
    ss_discipline discipline;
    /* Fills in the outcome, and the zeroed sums up to SS_FIRST_TAIL. */
    ss_status (*step)(ss_server *server, ss_chunk in, ss_outcome *out, double *sums, ss_error *err);
} ss_queue_type;

/* Gives the slowdown of each of any number of flows, on a link of this rate that they all share. */
ss_status ss_slowdowns(ss_chunk flows, double rate, double *slowdown, ss_error *err);

static inline void ss_set_rate(ss_server *server, double rate)
{
    server->rate = rate;
    if (server->delay > 0)
        server->buffer = server->delay * rate;
}

static inline double ss_total_rate(const ss_server *server)
{
    return server->rate * fmax(server->servers, 1);
}

static inline void ss_server_release(ss_server *server)
{
    free(server->present);
    free(server->job);
}

static inline ss_status ss_make_room_for(ss_server *s, size_t arrivals, ss_error *err)
{
    if (s->first > s->end / 2) {
        memmove(s->present, s->present + s->first, (s->end - s->first) * sizeof *s->present);
        s->end -= s->first;
        s->first = 0;
    }
    SS_RESERVE(s->present, s->capacity, s->end + s->jobs + arrivals, err);
    SS_RESERVE(s->job, s->job_capacity, s->jobs + arrivals, err);
    return SS_OK;
}

static inline bool ss_has_room(const ss_server *s, double found, double size)
{
    return found + (s->buffer_in_work ? size : 1) <= s->buffer + SS_TIE * size * s->buffer_in_work;
}

static inline void ss_place_job(ss_server *s, size_t hole, ss_served_job job)
{
    for (; hole > 0 && s->job[(hole - 1) / 2].finish > job.finish; hole = (hole - 1) / 2)
        s->job[hole] = s->job[(hole - 1) / 2];
    s->job[hole] = job;
}

/* The hole sinks to the bottom, which takes no branch that could not be predicted. */
static inline ss_served_job ss_take_job(ss_server *s)
{
    ss_served_job *job = s->job, first = *job;
    size_t hole = 0, left = --s->jobs;
    for (size_t child; (child = 2 * hole + 1) < left; hole = child) {
        child += job[child + 1].finish < job[child].finish;
        job[hole] = job[child];
    }
    ss_place_job(s, hole, job[left]);
    return first;
}

/* A flow's response depends on those that come after it. When the arrivals have ended, empty chunks
 * are served while this holds, and each gives up to SS_QUEUE_CHUNK more. */
static inline bool ss_owes_results(const ss_queue_type *type, const ss_server *server)
{
    return type->discipline == SS_SHARED && server->jobs + (server->end - server->first) > 0;
}

static inline double ss_positive_work(ss_chunk in, ss_extent work)
{
    double sum = work.sum;
    for (size_t i = 0; work.min < 0 && i < in.n; i++)
        sum -= fmin(in.work[i], 0);
    return work.max > 0 ? sum : 0;
}

extern const ss_queue_type ss_fluid_queue, ss_frame_queue, ss_packet_queue, ss_sized_queue,
    ss_shared_queue, ss_bucket_queue;

/* Turns the caller's arrivals into checked chunks, drawing service where it is random. */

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
