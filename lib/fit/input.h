/* What a fit is given, what it measures of that, and what it tunes its twins to. */
#pragma once

#include "core/parallel.h"
#include "model/model.h"
#include "queue/search.h"

#include <selfsim/fit.h>

/* The orders to try. */
typedef struct {
    bool fgn, farima, tuned;
    size_t least_p, most_p, least_q, most_q;
} ss_candidates;

/* What is asked of a fit. */

typedef struct {
    int marginal, process, twin, cycle;
    double slot, start, period, wander;
    ss_text gop, sample_unit, growth;
    double ar_order, ma_order, threads;
    bool keep_marks;

    /* These follow from the rest. */
    char family[32];
    ss_candidates candidates;
    int kind_of_twin;
    bool period_is_time; /* in seconds, and not in samples */
    ss_axis axis;        /* what `slot`, `start` and `sample-unit` say */
} ss_fit_settings;

/* No step of a fit has work for more. */
enum { SS_MOST_FIT_THREADS = SS_SHARED_PARTS };

static inline unsigned ss_fit_threads(const ss_fit_settings *s)
{
    return (unsigned)ss_min(ss_thread_count((unsigned)s->threads), SS_MOST_FIT_THREADS);
}

ss_status ss_read_fit_settings(const ss_setting *given, ss_fit_settings *settings, ss_error *err);

/* What a model keeps of a trace must not single out any of it. */

enum { SS_VAGUE_DIGITS = 3 };

/* One of the sorted values, rounded unless it is common. Each is there in so many copies. */
double ss_vague_value(const double *sorted, size_t n, double value, double copies, int digits);

/* What a series needs of a link, and how bursty it is. Work is in mean samples of the trace. */

/* Only the first of the demands are reported; the others lie between and beyond them. */
enum { SS_REPORTED_DEMANDS = 6, SS_MOST_SCALES = 40 };

extern const ss_demand ss_demands[SS_DEMANDS];

typedef struct {
    double mean, capacity[SS_DEMANDS];
    double sd[SS_MOST_SCALES]; /* of the means of 2^i samples */
} ss_needs;

/* A buffer that holds much of a trace of n samples says nothing of it. */
static inline bool ss_demand_applies(int demand, size_t n)
{
    return 10 * ss_demands[demand].buffer <= (double)n;
}

/* The scales at which a trace of n samples has 64 blocks or more. */
size_t ss_scales_of(size_t n);

/* Capacities that are there already are first guesses. */
void ss_measure_needs(ss_work work, size_t scales, double tolerance, ss_needs *needs);

/* The delays by which twins of packets are judged, and an estimate of them from slots alone. That
 * is quick and smooth enough to tune a blueprint by, and packets are simulated only to correct it.
 */

/* For each load of a link with no limit on its buffer, the mean delay and then a high quantile. */
enum { SS_LOADS = 6, SS_DELAYS = 2 * SS_LOADS };
#define SS_HIGH_DELAY 0.99

extern const double ss_loads[SS_LOADS];

/* What the packets would have if each slot's work came as an even flow. */
typedef struct {
    double wait[SS_DELAYS], rate;
    double spread[SS_LOADS]; /* the standard deviation of the mean wait from twin to twin */
} ss_fluid;

/* Work is in mean samples, and time in slots. */
typedef struct {
    double delay[SS_DELAYS];
    ss_curve packets;  /* how many a slot usually has, for its work */
    double rate;       /* and how many it has on average */
    size_t top_blocks; /* the most that a splitting twin may have, or 0 for the usual rule */
    bool is_thorough;  /* or else the tuning is a short trial */

    /* Gives the delays of twins of the model's packets, if their slots follow this blueprint, and
     * unless `fluid` is NULL what those very twins would have as that. */
    ss_status (*simulate)(void *context, const ss_blueprint *blueprint, double delay[SS_DELAYS],
                          ss_fluid *fluid, ss_error *err);
    void *context;
} ss_delay_goal;

/* The work is that of twins of this length, joined end to end. */
ss_status ss_fluid_waits(const ss_delay_goal *goal, const float *work, size_t n, size_t length,
                         ss_fluid *fluid, ss_error *err);

/* The trace that a twin is fitted to, and what is known of it. */

/* A trace in which every sample has a frame type, if only SS_ANY_TYPE. */
typedef struct {
    const double *x;
    const char *types;
    size_t n;
} ss_frames;

typedef struct {
    ss_frames frames;
    ss_growth levelled;    /* what was taken out of them */
    const double *scores;  /* normal scores, within each frame type */
    const ss_model *model; /* with its Gaussian part */
    unsigned threads;
    double mean;
    size_t scales;
    ss_needs needs;
    double noise;              /* the standard error of its capacities, from how its parts differ */
    double cycle_peak;         /* the highest mean at any time of its cycle, in mean samples */
    const ss_watcher *watcher; /* or NULL */
    const ss_delay_goal *goal; /* NULL unless the samples are the slots of a trace of packets */
} ss_fit_input;

static inline void ss_tell_progress(const ss_fit_input *input, double share)
{
    if (input->watcher)
        input->watcher->tell(input->watcher->context, share);
}
