#include "queue/run.h"

#define RATE_TOLERANCE 1e-9
/* Over the first guess. No input that fits in memory has a peak so far above its mean. */
#define HIGHEST_RATE 1e15

static ss_status refuse_overload(const ss_list *buffers, double load, ss_error *err)
{
    for (size_t i = 0; load >= 1 && i < buffers->count; i++)
        if (isinf(buffers->value[i]))
            return SS_FAIL(err, SS_INVALID,
                           "the load is %g, and at 1 or more a queue with an infinite buffer grows "
                           "without end; lower it, or give `buffer`",
                           load);
    return SS_OK;
}

ss_status ss_planned_rate(const ss_queue_plan *plan, double *rate, ss_error *err)
{
    const ss_queue_settings *s = &plan->settings;
    bool slotted = plan->type->slotted;
    double service = ss_mean_service(plan), demand = slotted ? s->mean : service / s->mean;
    *rate = NAN;
    if (!isnan(s->target_loss))
        return SS_OK;
    if (!isnan(s->load)) {
        if (s->theory_only && isnan(s->mean) && slotted)
            return SS_FAIL(err, SS_INVALID, "`theory-only` needs `mean`");
        *rate = s->theory_only && isnan(s->mean) ? 1 : demand / s->load;
        return refuse_overload(&s->buffer, s->load, err);
    }
    if (isnan(s->rate) && !plan->service)
        return SS_FAIL(err, SS_INVALID,
                       "give the server's speed, as `rate`, `load`%s or `target-loss`",
                       plan->type->has_sizes ? "" : ", `service`");
    if (s->theory_only && isnan(s->mean))
        return SS_FAIL(err, SS_INVALID, "`theory-only` needs `load` or `mean`");
    *rate = s->rate;
    if (isnan(*rate))
        *rate = slotted ? service : 1;
    return refuse_overload(&s->buffer, demand / *rate, err);
}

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

static ss_status run(ss_feeder *feeder, ss_server *server, ss_arrivals all, double *loss,
                     ss_error *err)
{
    ss_outcome outcome;
    double lost = 0, offered = 0;
    for (size_t first = 0; first < all.n; first += SS_QUEUE_CHUNK) {
        ss_chunk in;
        double sums[SS_FIRST_TAIL] = {0};
        SS_TRY(ss_feeder_next(feeder, all, first, ss_min(SS_QUEUE_CHUNK, all.n - first), &in, err));
        SS_TRY(feeder->type->step(server, in, &outcome, sums, err));
        lost += sums[feeder->type->drops_whole ? SS_DROPPED : SS_LOST];
        offered += feeder->type->drops_whole
                       ? (double)in.n
                       : ss_positive_work(in, ss_kernels()->extent(in.work, in.n));
    }
    *loss = lost / offered;
    return SS_OK;
}

typedef struct {
    ss_feeder *feeder;
    ss_arrivals all;
    ss_server unused;
    double highest_rate;
} whole_input;

/* Queues that drop whole frames or packets give no slope. */
static ss_status try_rate(void *context, double rate, double target, ss_rate_trial *trial,
                          ss_error *err)
{
    const whole_input *w = context;
    ss_server server = w->unused;
    (void)target;
    if (rate > w->highest_rate)
        return SS_FAIL(err, SS_BAD_DATA, "no rate meets the target with a buffer of %g",
                       server.delay > 0 ? server.delay : server.buffer);
    ss_set_rate(&server, rate);
    server.present = NULL;
    trial->slope = NAN;
    ss_status status = run(w->feeder, &server, w->all, &trial->lost, err);
    free(server.present);
    ss_feeder_rewind(w->feeder);
    return status;
}

ss_status ss_search_rate(ss_feeder *feeder, ss_arrivals all, ss_server server,
                         ss_rate_search wanted, double *capacity, ss_error *err)
{
    whole_input input = {feeder, all, server, HIGHEST_RATE * fmax(wanted.guess, wanted.least)};
    bool keeps_negative = feeder->negative == SS_NEGATIVE_KEEP;
    if (feeder->type == &ss_fluid_queue && !feeder->service &&
        !(keeps_negative && server.delay > 0))
        return ss_search_fluid_rate((ss_slots){all.x, all.n, keeps_negative ? -INFINITY : 0},
                                    server, wanted, capacity, err);
    return ss_search_exactly(try_rate, &input, wanted, capacity, err);
}

ss_status ss_find_capacity(ss_feeder *feeder, ss_arrivals all, double demand, double target,
                           ss_server *server, ss_error *err)
{
    double capacity;
    ss_rate_search wanted = {target, demand, demand, RATE_TOLERANCE};
    SS_TRY(ss_search_rate(feeder, all, *server, wanted, &capacity, err));
    ss_set_rate(server, fmax(capacity, demand));
    return SS_OK;
}
