/* Queues: links, pools of servers, shared links and token buckets. */
#ifndef SELFSIM_QUEUE_H
#define SELFSIM_QUEUE_H

#include <selfsim/dist.h>

SS_BEGIN_DECLS

/* The share of the work in x that a fluid queue loses, if it starts empty, serves `rate` in each of
 * the n slots and holds `buffer`. */
ss_status ss_fluid_loss(const double *x, size_t n, double rate, double buffer, double *loss,
                        ss_error *err);

typedef struct ss_queue ss_queue;

/* The kinds of queue in turn, the default first; NULL past the end. */
const ss_method *ss_queue_method(size_t index);

/* x is the work in each slot, or the gap before each arrival. Sizes are for trace, shared and
 * bucket, unless they have a `service`. */
typedef struct {
    const double *x, *size;
    size_t n;
} ss_arrivals;

/* Leave at zero what is not wanted. */
typedef struct {
    const char *method;
    const ss_setting *settings;
    const ss_dist *service; /* must outlive the queue */
    ss_seed seed;
} ss_queue_spec;

/* One queue for each size in the setting `buffer`, all fed the same arrivals. */
ss_status ss_queue_new(ss_queue **queue, const ss_queue_spec *spec, ss_error *err);

/* Releases a queue, which may be NULL, and its results. */
void ss_queue_free(ss_queue *queue);

/* With a target, or `load` and no `mean`, the queue depends on the whole input, which must be
 * shown to it before it is fed. */
bool ss_queue_needs_preview(const ss_queue *queue);

/* Shows the queue the whole input, so that it can choose its rate, servers or burst. */
ss_status ss_queue_preview(ss_queue *queue, ss_arrivals all, ss_error *err);

/* With the setting `series`, gives up to arrivals.n values; otherwise both may be NULL. */
ss_status ss_queue_feed(ss_queue *queue, ss_arrivals arrivals, double *series, size_t *count,
                        ss_error *err);

#define SS_QUEUE_DRAINED 1024

/* Lets the flows on a shared link end, as if no more came. With the setting `series` it gives up to
 * SS_QUEUE_DRAINED more values at each call, and none when all have been given. */
ss_status ss_queue_drain(ss_queue *queue, double *series, size_t *count, ss_error *err);

/* Empties the queues and forgets their results, for another run. A rate stays as it is, unless it
 * was found for a target; random service goes on from where it was. The warnings are kept. */
ss_status ss_queue_restart(ss_queue *queue, ss_error *err);

/* Whether more arrivals would be ignored, as they are once `precision` is reached. */
bool ss_queue_is_done(const ss_queue *queue);

/* The quantities of a report, which ssqueue(1) defines. */
typedef enum {
    SS_METRIC_LOSS,
    SS_METRIC_LOST,
    SS_METRIC_WORK_LOSS,
    SS_METRIC_DROPPED,
    SS_METRIC_QUEUE,
    SS_METRIC_WAIT,
    SS_METRIC_RESPONSE,
    SS_METRIC_TAIL,
    SS_METRIC_QUEUE_QUANTILE,
    SS_METRIC_WAIT_QUANTILE,
    SS_METRIC_RESPONSE_QUANTILE,
    SS_METRIC_CAPACITY,
    SS_METRIC_LOAD,
    SS_METRIC_OFFERED,
    SS_METRIC_SERVED,
    SS_METRIC_BACKLOG,
    SS_METRIC_TRANSIENT,
    SS_METRIC_OBSERVATIONS,
    SS_METRIC_BURSTS,
    SS_METRIC_TARGET,
    SS_METRIC_DELAY,
    SS_METRIC_HORIZON, /* this and the next three are of rare losses */
    SS_METRIC_REPLICATIONS,
    SS_METRIC_EFFECTIVE,
    SS_METRIC_FIT_ERROR,
    SS_METRIC_NEXT_CAPACITY,
    SS_METRIC_PART_CAPACITY,
    SS_METRIC_TIME_SCALE,
    SS_METRIC_TARGET_DELAY,
    SS_METRIC_SERVERS,
    SS_METRIC_NEXT_SERVERS,
    SS_METRIC_BURST,
    SS_METRIC_NEXT_BURST,
    SS_METRIC_SLOWDOWN,
    SS_METRIC_SLOWDOWN_QUANTILE,
    SS_METRIC_GROWTH,
    SS_METRIC_RUN_OUT,
    SS_METRIC_LATER_CAPACITY,
    SS_METRIC_CLASS_FLOWS, /* this and those below are of one class of size */
    SS_METRIC_CLASS_RESPONSE,
    SS_METRIC_CLASS_SLOWDOWN,
    SS_METRIC_CLASS_RESPONSE_QUANTILE,
    SS_METRIC_CLASS_SLOWDOWN_QUANTILE,
} ss_metric;

/* What a target asks for: SS_METRIC_CAPACITY, SS_METRIC_SERVERS or SS_METRIC_BURST. */
ss_metric ss_queue_answer(const ss_queue *queue);

/* What qualifies a result. */
typedef enum {
    SS_REMARK_NONE,
    SS_REMARK_CORRELATED,    /* the interval allows for long memory, or there is none */
    SS_REMARK_RARE,          /* most batches saw nothing, so it is rough */
    SS_REMARK_NONE_OBSERVED, /* this and the next three have no interval */
    SS_REMARK_CONSTANT,
    SS_REMARK_TOO_FEW,
    SS_REMARK_OVERLOADED,
    SS_REMARK_PRECISION_REACHED,
    SS_REMARK_PRECISION_NOT_REACHED,
    SS_REMARK_FEW_BURSTS,    /* a few episodes make up the value, so it has no interval */
    SS_REMARK_SKEWED,        /* the batches are so skewed that the interval is too low */
    SS_REMARK_HEAVY_TAIL,    /* work not yet seen would raise the value, so it has no interval */
    SS_REMARK_INFINITE,      /* the true mean is infinite */
    SS_REMARK_FEW_EFFECTIVE, /* a few replications make up the value */
    SS_REMARK_SHORT_HORIZON, /* longer bursts than could be simulated would raise the value */
    SS_REMARK_IMPOSSIBLE,    /* the traffic can never fill the link, so the value is exactly 0 */
    SS_REMARK_BEYOND_DATA,   /* the value rests on what a model's trace hardly showed */
    SS_REMARK_TOO_RARE,      /* a twin shows too few such bursts, so there is no value */
    SS_REMARK_LOWER_BOUND, /* a buffer or a delay is shorter than a slot, which hides its bursts */
    SS_REMARK_SIMULATION_ONLY, /* the interval leaves out how traffic differs from its model */
    SS_REMARK_TOO_SHORT,       /* the trace is too short to show this */
    SS_REMARK_FAR_AHEAD, /* this and those below are of a next capacity: the stretch is far longer
                            than the trace */
    SS_REMARK_GROWING,
    SS_REMARK_SHRINKING,
    SS_REMARK_BRIEF,       /* the stretch is shorter than the parts that were measured */
    SS_REMARK_UNEVEN,      /* most such stretches need far less than the few busy ones */
    SS_REMARK_NO_GROWTH,   /* none can be told from chance, so none is followed */
    SS_REMARK_STATED,      /* the growth is that of the setting */
    SS_REMARK_ALREADY,     /* the rate or the pool has run out by the end of the trace */
    SS_REMARK_UPPER_BOUND, /* bursts that the trace hides would make it run out sooner */
} ss_remark;

/* What does not exist is NaN or NULL. */
typedef struct {
    const char *metric;
    double buffer;
    double at; /* the probability of a quantile, the level of a tail, a length of time, or what runs
                  out */
    double value, lo, hi;
    const char *note; /* one word */
    double theory;
    const char *formula;
    ss_metric kind;     /* what `metric` names */
    ss_remark remark;   /* what `note` names */
    const char *unit;   /* of the value, if the setting `units` gave it one */
    double buffer_time; /* the buffer in seconds, if it was given as a time */
    double largest;     /* the size up to which a class of flows goes */
} ss_queue_result;

/* Works out the results so far, after draining a shared link. They last until the next call, and
 * end with NULL. */
ss_status ss_queue_finish(ss_queue *queue, ss_error *err);

/* Returns result number `index` of those that ss_queue_finish() worked out, or NULL past the
 * last. */
const ss_queue_result *ss_queue_result_at(const ss_queue *queue, size_t index);

/* Returns warning number `index`, or NULL past the last. The text belongs to the queue. */
const char *ss_queue_warning(const ss_queue *queue, size_t index);

/* The first of those results that has this kind and buffer, or NULL. */
const ss_queue_result *ss_queue_find(const ss_queue *queue, ss_metric kind, double buffer);

/* The kind of queue and every parameter in force, on one line. */
const char *ss_queue_describe(const ss_queue *queue);

SS_END_DECLS
#endif
