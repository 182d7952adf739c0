/* The least rate, servers or burst that meets a target. */
#include "queue/run.h"

#define RATE_TOLERANCE 1e-9
enum { ROUND_DIGITS = 8 };

ss_status ss_measure_work(const ss_queue_plan *plan, ss_feeder *feeder, ss_arrivals all,
                          double *work, double *time, ss_error *err)
{
    *work = *time = 0;
    for (size_t first = 0; first < all.n; first += SS_QUEUE_CHUNK) {
        ss_chunk in;
        SS_TRY(ss_feeder_next(feeder, all, first, ss_min(SS_QUEUE_CHUNK, all.n - first), &in, err));
        *work += ss_kernels()->extent(in.work, in.n).sum;
        *time += feeder->type->slotted ? (double)in.n : ss_kernels()->extent(in.time, in.n).sum;
    }
    ss_feeder_rewind(feeder);
    if (!feeder->type->slotted && !feeder->type->has_sizes)
        *work = ss_mean_service(plan) * (double)all.n;
    return SS_OK;
}

ss_status ss_measure_demand(const ss_queue_plan *plan, ss_feeder *feeder, ss_arrivals all,
                            double *demand, ss_error *err)
{
    double work, time;
    SS_TRY(ss_measure_work(plan, feeder, all, &work, &time, err));
    *demand = work / time;
    if (!(*demand > 0 && isfinite(*demand)))
        return SS_FAIL(
            err, SS_BAD_DATA,
            "the input's mean work is %g a unit of time, which gives no rate; use `rate`", *demand);
    return SS_OK;
}

static double *place_of_sought(const ss_queue_plan *plan, ss_server *server)
{
    if (plan->sought == SS_METRIC_CAPACITY)
        return &server->rate;
    return plan->sought == SS_METRIC_SERVERS ? &server->servers : &server->buffer;
}

double ss_sought(const ss_queue_plan *plan, ss_server server)
{
    return *place_of_sought(plan, &server);
}

static void set_sought(const ss_queue_plan *plan, ss_server *server, double value)
{
    *place_of_sought(plan, server) = plan->sought == SS_METRIC_SERVERS ? ceil(value) : value;
    ss_set_rate(server, server->rate);
}

double ss_usual_need(const ss_queue_plan *plan, const ss_server *server, double demand, double pace)
{
    if (plan->sought == SS_METRIC_BURST)
        return demand / pace;
    return demand / (plan->sought == SS_METRIC_SERVERS ? server->rate : fmax(server->servers, 1));
}

typedef struct {
    const ss_queue_plan *plan;
    ss_feeder *feeder;
    ss_arrivals all;
    ss_server unused;
    double highest;
    double busy, service;       /* if above 0, Erlang's formulas stand for the pool */
    double tried[2], missed[2]; /* the last that met the target, and the last that did not */
} whole_input;

/* In a fluid queue a slot is late if it leaves more than is served in time, or loses any. */
static double count_in_time(const ss_queue_plan *plan, const ss_server *server,
                            const ss_outcome *out, size_t n)
{
    bool is_fluid = !plan->type->drops_whole;
    const double *delay = out->value[is_fluid ? SS_QUEUE : plan->judged];
    double limit = plan->deadline * (1 + SS_TIE) * (is_fluid ? server->rate : 1);
    size_t in_time = 0;
    for (size_t i = 0; i < n; i++)
        in_time += delay[i] <= limit && !(is_fluid && out->value[SS_LOST][i] > 0);
    return (double)in_time;
}

/* Gives the share that is lost, or else that is lost or late. */
static ss_status run(const whole_input *w, ss_server *server, double *missed, ss_error *err)
{
    const ss_queue_type *type = w->plan->type;
    ss_outcome outcome;
    double lost = 0, offered = 0;
    for (size_t first = 0; first < w->all.n || ss_owes_results(type, server);
         first += SS_QUEUE_CHUNK) {
        ss_chunk in = {0};
        double sums[SS_FIRST_TAIL] = {0};
        if (first < w->all.n)
            SS_TRY(ss_feeder_next(w->feeder, w->all, first,
                                  ss_min(SS_QUEUE_CHUNK, w->all.n - first), &in, err));
        SS_TRY(type->step(server, in, &outcome, sums, err));
        if (w->plan->judged != SS_LOST)
            lost +=
                (double)in.n - count_in_time(w->plan, server, &outcome, (size_t)sums[SS_ADMITTED]);
        else
            lost += sums[type->drops_whole ? SS_DROPPED : SS_LOST];
        offered += type->drops_whole || w->plan->judged != SS_LOST
                       ? (double)in.n
                       : ss_positive_work(in, ss_kernels()->extent(in.work, in.n));
    }
    *missed = lost / offered;
    return SS_OK;
}

/* The same share, if each request had its own service time after a wait that Erlang's C formula
 * gives: P(wait > t) = C exp(-(servers - busy) t / mean service). */
static ss_status run_erlang(const whole_input *w, ss_server *pool, double *missed, ss_error *err)
{
    double waits = ss_erlang_wait(pool->servers, w->busy), late = 0;
    double spare = fmax(pool->servers - w->busy, 0) / w->service;
    *missed = ss_erlang_loss(pool->servers, w->busy, ss_places_to_wait(pool));
    if (w->plan->judged == SS_LOST)
        return SS_OK;
    for (size_t first = 0; first < w->all.n; first += SS_QUEUE_CHUNK) {
        ss_chunk in;
        SS_TRY(ss_feeder_next(w->feeder, w->all, first, ss_min(SS_QUEUE_CHUNK, w->all.n - first),
                              &in, err));
        for (size_t i = 0; i < in.n; i++) {
            double own = w->plan->judged == SS_RESPONSE ? in.work[i] / pool->rate : 0;
            double slack = w->plan->deadline * (1 + SS_TIE) - own;
            late += slack < 0 ? 1 : waits * exp(-spare * slack);
        }
    }
    *missed = late / (double)w->all.n;
    return SS_OK;
}

/* Only the fluid queue's own search has a slope. */
static ss_status try_value(void *context, double value, double target, ss_rate_trial *trial,
                           ss_error *err)
{
    whole_input *w = context;
    ss_server server = w->unused;
    if (value > w->highest)
        return SS_FAIL(err, SS_BAD_DATA, "no rate meets the target with a buffer of %g",
                       server.delay > 0 ? server.delay : server.buffer);
    set_sought(w->plan, &server, value);
    value = ss_sought(w->plan, server);
    *trial = (ss_rate_trial){w->missed[value == w->tried[1]], NAN};
    if (value == w->tried[0] || value == w->tried[1])
        return SS_OK;
    ss_status status = (w->busy > 0 ? run_erlang : run)(w, &server, &trial->lost, err);
    ss_server_release(&server);
    ss_feeder_rewind(w->feeder);
    w->tried[trial->lost > target] = value;
    w->missed[trial->lost > target] = trial->lost;
    return status;
}

static ss_status refuse_target(const ss_queue_plan *plan, const ss_server *server, double missed,
                               ss_error *err)
{
    const char *why = "find the `buffer` full, which counts those in service; `waiting` does not";
    if (plan->judged == SS_RESPONSE && isinf(server->buffer))
        why = "take longer than that to be served, with no wait at all; give a longer "
              "`target-delay`, or `metric=wait`";
    else if (isinf(server->buffer))
        why = "come at the same instant as others, and so must wait";
    else if (plan->sought != SS_METRIC_SERVERS || plan->counts_waiting || server->delay > 0)
        why = plan->judged == SS_LOST ? "are too large for the `buffer`, or come at one instant"
                                      : "are lost or late all the same";
    return SS_FAIL(err, SS_BAD_DATA, "no %s meets the target, as %.3g%% of the events %s",
                   plan->sought == SS_METRIC_SERVERS ? "number of servers" : "rate", 100 * missed,
                   why);
}

static ss_status search(whole_input *w, bool is_part, ss_rate_search wanted, double *need,
                        ss_error *err)
{
    const ss_queue_plan *plan = w->plan;
    bool keeps_negative = w->feeder->negative == SS_NEGATIVE_KEEP;
    bool is_link = plan->sought == SS_METRIC_CAPACITY && plan->judged == SS_LOST &&
                   plan->type->discipline == SS_IN_TURN;
    if (is_link && plan->type == &ss_fluid_queue && !plan->service &&
        !(keeps_negative && w->unused.delay > 0))
        return ss_search_fluid_rate((ss_slots){w->all.x, w->all.n, keeps_negative ? -INFINITY : 0},
                                    w->unused, wanted, need, err);
    ss_rate_trial at_best = {0};
    w->highest = SS_HIGHEST_RATE * fmax(wanted.guess, wanted.least);
    w->tried[0] = w->tried[1] = NAN;
    if (is_link && w->all.size && !plan->service && !plan->is_pool &&
        w->feeder->negative == SS_NEGATIVE_ERROR) {
        SS_TRY(ss_search_packet_rate((ss_chunk){w->all.size, w->all.x, w->all.n}, w->unused, wanted,
                                     need, err));
        return *need < w->highest ? SS_OK : try_value(w, INFINITY, 0, &at_best, err);
    }

    if (!is_link && w->busy == 0)
        SS_TRY(try_value(w, w->highest / 2, INFINITY, &at_best, err));
    if (at_best.lost > wanted.target && !is_part)
        return refuse_target(plan, &w->unused, at_best.lost, err);
    wanted.target = fmax(wanted.target, at_best.lost);
    SS_TRY(ss_search_exactly(try_value, w, wanted, need, err));
    *need = plan->sought == SS_METRIC_SERVERS ? ceil(*need) : *need;
    if (is_link || is_part || plan->sought == SS_METRIC_SERVERS || *need == 0)
        return SS_OK;
    /* The answer must meet the target as it is printed, and is often a round number. */
    double near = ss_to_digits(*need, ROUND_DIGITS);
    SS_TRY(try_value(w, near, wanted.target, &at_best, err));
    *need = at_best.lost <= wanted.target ? near : *need * (1 + RATE_TOLERANCE);
    return SS_OK;
}

ss_status ss_search_need(const ss_queue_plan *plan, ss_feeder *feeder, ss_arrivals part,
                         ss_server server, ss_rate_search wanted, double *need, ss_error *err)
{
    whole_input input = {.plan = plan, .feeder = feeder, .all = part, .unused = server};
    return search(&input, true, wanted, need, err);
}

/* A pool or a bucket that may turn some away need keep up only with the rest. */
ss_status ss_meet_target(const ss_queue_plan *plan, ss_feeder *feeder, ss_arrivals all,
                         double demand, ss_server *server, double *by_erlang, ss_error *err)
{
    whole_input input = {.plan = plan, .feeder = feeder, .all = all, .unused = *server};
    double pace = plan->type->slotted ? 1 : (double)all.n / ss_kernels()->extent(all.x, all.n).sum;
    double usual = ss_usual_need(plan, server, demand, pace), least = usual, need = 0;
    if (plan->judged == SS_LOST && (plan->is_pool || plan->type->discipline == SS_POLICED))
        least *= 1 - plan->target;
    if (plan->sought != SS_METRIC_CAPACITY)
        least = plan->sought == SS_METRIC_BURST ? 0 : fmin(least, (double)all.n);
    ss_rate_search wanted = {plan->target, usual, fmax(least, usual * RATE_TOLERANCE),
                             RATE_TOLERANCE};
    SS_TRY(search(&input, false, wanted, &need, err));
    set_sought(plan, server, fmax(need, least));

    double places = ss_places_to_wait(server);
    *by_erlang = NAN;
    if (plan->sought != SS_METRIC_SERVERS || plan->target == 0 ||
        !(plan->judged == SS_LOST ? plan->counts_waiting : isinf(places)))
        return SS_OK;
    input.busy = usual;
    input.service = usual / pace;
    SS_TRY(search(&input, false, wanted, &need, err));
    *by_erlang = ceil(fmax(need, least));
    return SS_OK;
}
