/* The server's rate: given, from a load, or the least that meets a loss ratio. */
#include "queue/queue.h"

#define RATE_TOLERANCE 1e-9

static ss_status refuse_overload(const ss_queue *q, double load, ss_error *err)
{
    for (size_t i = 0; load >= 1 && i < q->stations; i++)
        if (isinf(q->station[i].server.buffer))
            return SS_FAIL(err, SS_INVALID,
                           "the load is %g, and at 1 or more a queue with an infinite buffer grows "
                           "without end; lower it, or give --buffer",
                           load);
    return SS_OK;
}

static void use_rate(ss_queue *q, double rate)
{
    for (size_t i = 0; i < q->stations; i++)
        q->station[i].server.rate = rate;
    q->rate_known = true;
}

ss_status ss_queue_set_rate(ss_queue *q, ss_error *err)
{
    const ss_values *v = &q->values;
    double mean = ss_queue_option(q, SS_INPUT_MEAN), service = ss_mean_service(&q->feeder);
    double demand = q->type->slotted ? mean : service / mean;
    if (v->given[SS_TARGET_LOSS])
        return SS_OK;
    if (v->given[SS_LOAD]) {
        if (q->done && isnan(mean) && q->type->slotted)
            return SS_FAIL(err, SS_INVALID, "--theory-only needs --mean");
        if (!isnan(mean) || q->done)
            use_rate(q, isnan(mean) ? 1 : demand / v->value[SS_LOAD]);
        return refuse_overload(q, v->value[SS_LOAD], err);
    }
    if (!v->given[SS_RATE] && !q->feeder.service)
        return SS_FAIL(err, SS_INVALID,
                       "give the server's speed, as --rate, --load%s or --target-loss",
                       q->type->has_sizes ? "" : ", --service");
    if (q->done && isnan(mean))
        return SS_FAIL(err, SS_INVALID, "--theory-only needs --load or --mean");
    use_rate(q, v->given[SS_RATE] ? v->value[SS_RATE] : q->type->slotted ? service : 1);
    return refuse_overload(q, demand / q->station[0].server.rate, err);
}

double ss_queue_measured_load(const ss_queue *q, const ss_station *s)
{
    return ss_batches_total(&q->input, SS_INPUT_WORK) /
           (ss_batches_total(&q->input, SS_INPUT_TIME) * s->server.rate);
}

/* Mean work in a unit of time. Random service counts at its mean. */
static ss_status measure_demand(ss_queue *q, ss_arrivals all, double *demand, ss_error *err)
{
    double work = 0, time = 0, n = (double)all.n;
    for (size_t first = 0; first < all.n; first += SS_QUEUE_CHUNK) {
        ss_chunk in;
        SS_TRY(ss_feeder_next(&q->feeder, all, first, ss_min(SS_QUEUE_CHUNK, all.n - first), &in,
                              err));
        work += ss_kernels()->extent(in.work, in.n).sum;
        time += ss_kernels()->extent(in.time, in.n).sum;
    }
    ss_feeder_rewind(&q->feeder);
    *demand = q->type->slotted     ? work / n
              : q->type->has_sizes ? work / time
                                   : ss_mean_service(&q->feeder) * n / time;
    if (!(*demand > 0 && isfinite(*demand)))
        return SS_FAIL(
            err, SS_BAD_DATA,
            "the input's mean work is %g a unit of time, which gives no rate; use --rate", *demand);
    return SS_OK;
}

static ss_status run(ss_queue *q, ss_server *server, ss_arrivals all, double *loss, ss_error *err)
{
    double lost = 0, offered = 0;
    for (size_t first = 0; first < all.n; first += SS_QUEUE_CHUNK) {
        ss_chunk in;
        double sums[SS_FIRST_TAIL] = {0};
        SS_TRY(ss_feeder_next(&q->feeder, all, first, ss_min(SS_QUEUE_CHUNK, all.n - first), &in,
                              err));
        SS_TRY(q->type->step(server, in, &q->outcome, sums, err));
        lost += sums[q->type->drops_whole ? SS_DROPPED : SS_LOST];
        offered += q->type->drops_whole ? (double)in.n : ss_kernels()->extent(in.work, in.n).sum;
    }
    *loss = lost / offered;
    return SS_OK;
}

static ss_status meets_target(ss_queue *q, ss_server server, double rate, ss_arrivals all,
                              bool *meets, ss_error *err)
{
    double loss = NAN;
    server.rate = rate;
    server.present = NULL;
    ss_status status = run(q, &server, all, &loss, err);
    free(server.present);
    ss_feeder_rewind(&q->feeder);
    *meets = loss <= q->values.value[SS_TARGET_LOSS];
    return status;
}

/* Doubles the rate until it is enough, then bisects. */
static ss_status find_capacity(ss_queue *q, ss_server *server, ss_arrivals all, double demand,
                               ss_error *err)
{
    double low = 0, high = INFINITY;
    while (low < high * (1 - RATE_TOLERANCE)) {
        bool meets;
        double rate = isinf(high) ? fmax(2 * low, demand) : (low + high) / 2;
        if (rate > 1e15 * demand)
            return SS_FAIL(err, SS_BAD_DATA, "no rate meets the target with a buffer of %g",
                           server->buffer);
        if (rate < RATE_TOLERANCE * demand)
            return SS_FAIL(err, SS_BAD_DATA,
                           "a buffer of %g holds so much of the input that any rate meets the "
                           "target; give a longer input",
                           server->buffer);
        SS_TRY(meets_target(q, *server, rate, all, &meets, err));
        *(meets ? &high : &low) = rate;
    }
    server->rate = high;
    if (high < demand * (1 - q->values.value[SS_TARGET_LOSS]) * (1 - 1e-3))
        ss_add_note(&q->warnings, "a capacity is below the mean load, and meets the target only "
                                  "because the input ends; give a longer input");
    return SS_OK;
}

bool ss_queue_needs_preview(const ss_queue *queue)
{
    return !queue->rate_known;
}

ss_status ss_queue_preview(ss_queue *queue, ss_arrivals all, ss_error *err)
{
    double demand;
    if (queue->rate_known)
        return SS_OK;
    SS_TRY(measure_demand(queue, all, &demand, err));
    if (queue->values.given[SS_LOAD])
        use_rate(queue, demand / queue->values.value[SS_LOAD]);
    for (size_t i = 0; !queue->rate_known && i < queue->stations; i++)
        SS_TRY(find_capacity(queue, &queue->station[i].server, all, demand, err));
    queue->rate_known = true;
    return SS_OK;
}
