/* What is asked about a model's traffic, and what a set of replications says of it. */
#pragma once

#include "queue/future.h"
#include "twin/sender.h"

#include <selfsim/loss.h>

typedef struct ss_cells ss_cells;
typedef struct ss_pool ss_pool;

/* How the replications get their traffic. */
typedef enum {
    SS_BY_SCORES, /* exact Gaussian series, which can be biased */
    SS_BY_POOL,   /* places in a stored sample of the twin, which can be biased too */
    SS_BY_TWIN,   /* the twin itself */
} ss_way;

/* Work is in the model's own unit. */
typedef struct {
    const ss_model *model;
    const ss_blueprint *blueprint; /* NULL for the Gaussian part */
    ss_way way;
    const ss_cells *cells; /* of the Gaussian part */
    const ss_pool *pool;   /* of the blueprint */
    size_t sources;
    double mean, peak;   /* of all sources together; no sample is above the peak */
    double mean_offered; /* leaving out negative work, which cannot be lost */
    ss_seed seed;
    unsigned threads;
    double z;      /* standard errors to each side of an interval */
    double budget; /* the most samples, of all sources together, for one answer */
} ss_traffic;

/* A marginal that ends where its trace did says nothing of a loss that is rarer than this. */
static inline double ss_rarest_loss(const ss_traffic *t)
{
    return t->model->length > 0 && isfinite(t->peak) ? SS_LEAST_LOST / t->model->length : 0;
}

/* The loss ratio with this buffer or, for a `tail`, the chance that an endless queue is above it.
 */
typedef struct {
    double rate, buffer;
    bool tail;
    double delay; /* if above 0, the buffer holds what is served in this many slots */
} ss_question;

static inline ss_question ss_at_rate(ss_question question, double rate)
{
    question.rate = rate;
    question.buffer = question.delay > 0 ? question.delay * rate : question.buffer;
    return question;
}

/* What it means for a question that a pool is only a sample of its twin. */
typedef struct {
    double rate_se;      /* the error that this makes, as a change of the rate */
    double streams;      /* how many of the pool's streams, in effect, that error rests on */
    double steepness;    /* roughly how fast the logarithm of the value falls as the rate rises */
    double beyond_trace; /* as from ss_tilt_beyond_trace() */
} ss_pool_doubt;

typedef struct {
    double value, se; /* the error includes that of any pool */
    double own_se;    /* that of the replications alone */
    double bursts;    /* busy periods that lose work, for each slot */
    ss_pool_doubt pool;
    double slope;     /* how fast a loss falls as the rate rises */
    double effective; /* the number of equal replications that would be as precise */
    double early;     /* the share of the value that is missed with half the horizon */
    double extreme;   /* the share that comes with a sample rarer than those of the fitted trace */
    double horizon, replications, samples;
    double cost; /* the samples in one replication */
    bool precise, short_horizon;
} ss_loss_estimate;

/* The question has the rate that was found if there is a target, or NaN if none was. */
typedef struct {
    const ss_traffic *traffic;
    ss_question question;
    ss_loss_estimate answer; /* for a target, at a rate next to that one */
    double rate_se;
    double last_tried; /* the rate at which the search ended */
    double too_low;    /* if no rate was found: 0, or one that meets only a commoner loss */
    bool impossible;   /* no traffic of the model can overflow */
} ss_finding;

/* The random numbers of a study of losses. These numbers fix what seeds give. */

enum { SS_USE_LOSS = 129, SS_PART_ROUNDS = 0, SS_PART_NORMALS, SS_PART_CHOICES, SS_PART_POOL };

/* A seed that is independent of those of all other parts and numbers. */
static inline ss_seed ss_loss_seed(ss_seed seed, uint32_t part, uint64_t number)
{
    uint64_t words[2];
    ss_address at = ss_address_of(seed, SS_USE_LOSS, part);
    ss_kernels()->bits(&at, number, 1, 1, words);
    return (ss_seed){.seed = words[0]};
}

/* What the marginals of a model settle by themselves, with no simulation. */

/* Sets the means and the peak of traffic whose model, blueprint and sources are set. */
void ss_measure_traffic(ss_traffic *traffic);

/* Averaged over the pattern, about each frame type's own mean. */
double ss_variance_within_types(const ss_model *model);

/* Whether even the largest samples cannot overflow the buffer. */
bool ss_is_impossible(const ss_traffic *traffic, ss_question question);

/* A sample's jump is its part above this level, which no queue could hold. Jumps are the whole
 * variance of a loss under a heavy tail, so their mean is found by integration. The level is twice
 * what a queue can take in, so that simulation always has a part of the loss to count. A
 * jump need not be lost if the negative work of another source can cancel it. */
static inline double ss_jump_level(const ss_traffic *traffic, ss_question question)
{
    bool can_cancel = traffic->sources > 1 && traffic->mean_offered > traffic->mean;
    return question.tail || can_cancel ? INFINITY : 2 * (question.rate + question.buffer);
}

/* The share of the work that the jumps of the Gaussian part hold. */
double ss_loss_in_jumps(const ss_traffic *traffic, ss_question question);

/* What is asked of a model, checked and fixed before any simulation. */

typedef struct {
    ss_traffic_settings traffic;
    double sd, rate, load, target_loss;
    ss_list buffer, tail, next;
    double precision, confidence, max_samples, slot;
    bool theory;
    ss_text only, units, sample_unit, growth;
} ss_loss_settings;

typedef struct {
    ss_loss_settings settings; /* with the rate, unless there is a target */
    ss_row_style style;
    double growth; /* as from ss_read_growth() */
    const ss_model *model;
    ss_model *own_model;
} ss_loss_plan;

extern const ss_method ss_loss_about;

/* It starts zeroed, and is to be released even on failure. */
ss_status ss_loss_plan_init(ss_loss_plan *plan, const ss_loss_spec *spec, ss_error *err);
void ss_loss_plan_release(ss_loss_plan *plan);
