/* The occupancy of an infinite-server queue in discrete time, which is Poisson. It starts with a
 * Poisson number of customers, each with P(time left > k) = rho(k).
 *
 * mgip is the continuous queue with Pareto service, looked at every s time units. Its
 * autocorrelation is mginf's with m = 1 / s, and that fixes the whole law, so they share this. */
#include "gen/discrete.h"
#include "gen/generator.h"

#include <gsl/gsl_randist.h>

/* Departures to come, by slot: a ring for the near future and a heap for the rest. */

enum { SS_NEAR_SLOTS = 4096 };

typedef struct {
    uint64_t now;
    uint64_t near[SS_NEAR_SLOTS];
    uint64_t *far; /* released with free() */
    size_t far_count, far_capacity;
} ss_calendar;

/* 0 < delay < SS_NEAR_SLOTS */
static inline void ss_calendar_add_near(ss_calendar *calendar, uint64_t delay, uint64_t count)
{
    calendar->near[(calendar->now + delay) % SS_NEAR_SLOTS] += count;
}

static ss_status calendar_add_far(ss_calendar *calendar, uint64_t delay, ss_error *err)
{
    SS_RESERVE(calendar->far, calendar->far_capacity, calendar->far_count + 1, err);
    uint64_t *heap = calendar->far, time = calendar->now + delay;
    size_t hole = calendar->far_count++;
    for (; hole > 0 && heap[(hole - 1) / 2] > time; hole = (hole - 1) / 2)
        heap[hole] = heap[(hole - 1) / 2];
    heap[hole] = time;
    return SS_OK;
}

static inline ss_status ss_calendar_add(ss_calendar *calendar, uint64_t delay, ss_error *err)
{
    if (delay >= SS_NEAR_SLOTS)
        return calendar_add_far(calendar, delay, err);
    ss_calendar_add_near(calendar, delay, 1);
    return SS_OK;
}

static void remove_earliest(ss_calendar *calendar)
{
    uint64_t *heap = calendar->far, moved = heap[--calendar->far_count];
    size_t hole = 0;
    for (size_t child = 1; child < calendar->far_count; child = 2 * hole + 1) {
        child += child + 1 < calendar->far_count && heap[child + 1] < heap[child];
        if (heap[child] >= moved)
            break;
        heap[hole] = heap[child];
        hole = child;
    }
    heap[hole] = moved;
}

/* Moves on a slot, and returns how many depart then. */
static uint64_t calendar_advance(ss_calendar *calendar)
{
    uint64_t *slot = &calendar->near[++calendar->now % SS_NEAR_SLOTS], departing = *slot;
    *slot = 0;
    for (; calendar->far_count > 0 && calendar->far[0] == calendar->now; departing++)
        remove_earliest(calendar);
    return departing;
}

enum { DELAYS = 1024 };
_Static_assert((int)SS_MOST_FIXED < DELAYS && (int)DELAYS < SS_NEAR_SLOTS, "rings hold K slots");

/* A geometric group waits K slots, and then leaves with the same chance in each. */
typedef struct {
    ss_discrete arrivals;
    uint64_t waiting[DELAYS], pool;
} geometric_group;

typedef struct {
    ss_composition split;
    ss_rng rng;
    ss_calendar calendar;
    uint64_t occupancy;
    int first_fixed;
    ss_discrete fixed[SS_MOST_FIXED + 1], rest_arrivals, rest_service, residual;
    geometric_group geometric[SS_MOST_GEOMETRIC];
} queue;

static double rest_tail(const void *split, uint64_t k)
{
    return ss_rest_tail(split, k) / ((const ss_composition *)split)->rest;
}

static double residual_tail(const void *service, uint64_t k)
{
    return ss_service_acf(service, k);
}

static ss_status admit(queue *q, uint64_t count, const ss_discrete *service, ss_error *err)
{
    q->occupancy += count;
    for (uint64_t i = 0; i < count; i++)
        SS_TRY(ss_calendar_add(&q->calendar, ss_discrete_draw(service, &q->rng), err));
    return SS_OK;
}

static ss_status open_queue(queue *q, const ss_request *request, ss_service service,
                            ss_composition_kind kind, ss_error *err)
{
    const ss_series_settings *series = request->settings;
    double mean = series->mean, rate = mean * service.leaving;
    const ss_composition *split = &q->split;
    if (!(service.m > 1e-300))
        return SS_FAIL(err, SS_INVALID, "`r1` is too small for an H this near 1");
    q->split = ss_compose(&service, rate, kind);
    ss_append(request->notes, SS_DESCRIPTION_SIZE, " lambda=%.6g K=%d L=%d variates=%.4g", rate,
              split->fixed, split->geometric, ss_variates_per_sample(split, rate));

    q->first_fixed = (int)fmax(1, service.m);
    for (int k = q->first_fixed; k <= split->fixed; k++)
        SS_TRY(
            ss_discrete_poisson(&q->fixed[k], rate * ss_service_mass(&service, (uint64_t)k), err));
    for (int i = 0; i < split->geometric; i++)
        SS_TRY(ss_discrete_poisson(&q->geometric[i].arrivals, rate * split->share[i], err));
    SS_TRY(ss_discrete_poisson(&q->rest_arrivals, rate * split->rest, err));
    SS_TRY(ss_discrete_init(&q->rest_service, (uint64_t)split->fixed + 1, rest_tail, split, err));
    SS_TRY(ss_discrete_init(&q->residual, 1, residual_tail, &split->service, err));

    ss_rng_init(&q->rng, request->random);
    return admit(q, gsl_ran_poisson(ss_rng_as_gsl(&q->rng), mean), &q->residual, err);
}

static void advance_geometric(queue *q, int i)
{
    geometric_group *group = &q->geometric[i];
    uint64_t now = q->calendar.now, arriving = ss_discrete_draw(&group->arrivals, &q->rng);
    uint64_t leaving =
        gsl_ran_binomial(ss_rng_as_gsl(&q->rng), 1 - q->split.stay[i], (unsigned)group->pool);
    group->waiting[(now + (uint64_t)q->split.fixed) % DELAYS] = arriving;
    group->pool += group->waiting[now % DELAYS] - leaving;
    q->occupancy += arriving - leaving;
}

static ss_status fill(void *state, double *x, size_t n, ss_error *err)
{
    queue *q = state;
    for (size_t t = 0; t < n; t++) {
        x[t] = (double)q->occupancy;
        q->occupancy -= calendar_advance(&q->calendar);
        for (int k = q->first_fixed; k <= q->split.fixed; k++) {
            uint64_t arriving = ss_discrete_draw(&q->fixed[k], &q->rng);
            ss_calendar_add_near(&q->calendar, (uint64_t)k, arriving);
            q->occupancy += arriving;
        }
        for (int i = 0; i < q->split.geometric; i++)
            advance_geometric(q, i);
        SS_TRY(admit(q, ss_discrete_draw(&q->rest_arrivals, &q->rng), &q->rest_service, err));
    }
    return SS_OK;
}

static void release(void *state)
{
    queue *q = state;
    for (int k = 0; k <= q->split.fixed; k++)
        ss_discrete_release(&q->fixed[k]);
    for (int i = 0; i < q->split.geometric; i++)
        ss_discrete_release(&q->geometric[i].arrivals);
    ss_discrete_release(&q->rest_arrivals);
    ss_discrete_release(&q->rest_service);
    ss_discrete_release(&q->residual);
    free(q->calendar.far);
}

typedef struct {
    ss_series_settings series;
    double r1;       /* for mginf */
    int composition; /* the same */
    double slot;     /* for mgip */
} mginf_settings;

static const ss_param mginf_options[] = {
    SS_HURST_OPTION("(0.5, 1)"),
    SS_MEAN_OPTION("(0, 1e8]", "1024"),
    {"r1", SS_REAL_AT(mginf_settings, r1), "(0, 0.999999]", "0.5", "the autocorrelation at lag 1"},
    {"composition", SS_CHOICE_AT(mginf_settings, composition), "direct|simple|mixed", "mixed",
     "how arrivals are drawn"},
    {0},
};

static ss_status start_mginf(void *state, const ss_request *request, ss_error *err)
{
    const mginf_settings *s = request->settings;
    return open_queue(state, request, ss_service_with_r1(request->hurst, s->r1),
                      (ss_composition_kind)s->composition, err);
}

const ss_generator_type ss_mginf_generator = {
    .about = {.name = "mginf",
              .summary = "occupancy of the M/S/infinity queue (Sousa-Vieira and others)",
              .params = mginf_options,
              .accuracy = "Poisson marginal and its own ACF exactly; FGN's only at long lags",
              .cost = "tens of variates a sample; direct needs mean * (1 - r1)",
              .advice = "for counts whose lag-1 correlation is set apart from H"},
    .settings_size = sizeof(mginf_settings),
    .state_size = sizeof(queue),
    .start = start_mginf,
    .fill = fill,
    .release = release,
};

static const ss_param mgip_options[] = {
    SS_HURST_OPTION("(0.5, 1)"),
    SS_MEAN_OPTION("(0, 1e8]", "0.9"),
    SS_SLOT_PARAM(mginf_settings, "8"),
    {0},
};

static ss_status start_mgip(void *state, const ss_request *request, ss_error *err)
{
    const mginf_settings *s = request->settings;
    if (s->slot < 1e-6)
        return SS_FAIL(err, SS_INVALID, "mgip needs a `slot` of at least 1e-6");
    return open_queue(state, request, ss_service_with_knee(request->hurst, 1 / s->slot), SS_MIXED,
                      err);
}

const ss_generator_type ss_mgip_generator = {
    .about = {.name = "mgip",
              .summary = "M/G/infinity with Pareto service, sampled (Jeong)",
              .params = mgip_options,
              .accuracy = "Poisson marginal; self-similar only at long lags",
              .cost = "a few variates a sample",
              .advice = "to compare with the survey"},
    .settings_size = sizeof(mginf_settings),
    .state_size = sizeof(queue),
    .start = start_mgip,
    .fill = fill,
    .release = release,
};
