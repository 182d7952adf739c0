#include "queue/run.h"

/* The spread of the parts is far wider than this, for all but the steadiest traffic. */
#define PART_TOLERANCE 1e-4

/* So many parts are reported, which is as many as the noise is measured in. */
enum { SHOWN_PARTS = 16 };

/* Slots are cut by their number, and other arrivals by their times. */
static double find_starts(bool slotted, ss_arrivals all, size_t start[SS_MOST_PARTS + 1])
{
    double duration = slotted ? (double)all.n : ss_kernels()->extent(all.x, all.n).sum, time = 0;
    for (size_t part = 0, i = 0; part < SS_MOST_PARTS; start[part++] = i) {
        i = slotted ? ss_part_start(all.n, SS_MOST_PARTS, part) : i;
        while (!slotted && i < all.n && time + all.x[i] < duration * (double)part / SS_MOST_PARTS)
            time += all.x[i++];
    }
    start[SS_MOST_PARTS] = all.n;
    return duration;
}

/* Of one of the stretches, in the queue's unit of time. */
static double length_of(const ss_past *past, const ss_list *next, size_t i)
{
    return next->dimension == SS_TIME ? ss_samples_in(next->value[i], past->slot)
                                      : next->value[i] * (past->length / past->samples);
}

/* Events are put in bins for this. */
static ss_status measure_growth(ss_past *past, bool slotted, ss_arrivals all, double *level,
                                ss_error *err)
{
    enum { BINS = 1 << 14 };
    if (slotted)
        return ss_measure_growth(all.x, all.n, past->slot, level, &past->level.growth, err);
    SS_SCRATCH(double, work, BINS, err);
    double time = 0;
    for (size_t i = 0; i < all.n; i++)
        work[(size_t)fmin((time += all.x[i]) / past->length * BINS, BINS - 1)] +=
            all.size ? all.size[i] : 1;
    return ss_measure_growth(work, BINS, past->length * past->slot / BINS, level,
                             &past->level.growth, err);
}

/* A pool gains by its size, and a buffer of fixed size counts for less as traffic grows. So the
 * need is found again for the trace at another level, with more work in each slot or with its
 * events closer together. The change is large, so that one server more or less hardly counts. */
static ss_status measure_elasticity(ss_past *past, const ss_queue_plan *plan, ss_feeder *feeder,
                                    ss_arrivals all, const ss_server *server, ss_error *err)
{
    const double least_elasticity = 0.25;
    double change = copysign(1, ss_growth_ahead(past).rate), need;
    double factor = exp(plan->type->slotted ? change : -change);
    SS_SCRATCH(double, grown, all.n, err);
    for (size_t i = 0; i < all.n; i++)
        grown[i] = all.x[i] * factor;
    ss_rate_search search = {plan->target, past->capacity * exp(change), SS_IDLE_SHARE * past->mean,
                             PART_TOLERANCE};
    SS_TRY(ss_search_need(plan, feeder, (ss_arrivals){grown, all.size, all.n}, *server, search,
                          &need, err));
    need = fmax(need, plan->sought == SS_METRIC_BURST ? 0 : past->mean * exp(change));
    if (need > 0 && past->capacity > 0)
        past->elasticity = fmax(log(need / past->capacity) / change, least_elasticity);
    return SS_OK;
}

static ss_status measure_parts(ss_history *h, ss_by_part mean, const ss_queue_plan *plan,
                               ss_feeder *feeder, ss_arrivals all, const size_t *start,
                               const ss_server *server, ss_error *err)
{
    uint64_t origin = feeder->origin;
    for (size_t k = 2; k <= SS_MOST_PARTS; k *= 2) {
        for (size_t i = 0; i < k; i++) {
            size_t first = start[i * SS_MOST_PARTS / k], end = start[(i + 1) * SS_MOST_PARTS / k];
            ss_arrivals part = {all.x + first, all.size ? all.size + first : NULL, end - first};
            ss_rate_search search = {.target = plan->target,
                                     .guess = h->capacity[(k + i) / 2],
                                     .least = SS_IDLE_SHARE * mean[1],
                                     .tolerance = PART_TOLERANCE};
            double work, time;
            feeder->done = feeder->origin = origin + first;
            SS_TRY(ss_measure_work(plan, feeder, part, &work, &time, err));
            time = plan->type->slotted ? time : h->past.length / (double)k;
            mean[k + i] = ss_usual_need(plan, server, work / time, (double)all.n / h->past.length);
            if (work > 0)
                SS_TRY(
                    ss_search_need(plan, feeder, part, *server, search, &h->capacity[k + i], err));
        }
    }
    feeder->done = feeder->origin = origin;
    return SS_OK;
}

ss_status ss_measure_history(ss_history *h, const ss_queue_plan *plan, ss_feeder *feeder,
                             ss_arrivals all, double demand, const ss_server *server, ss_error *err)
{
    size_t start[SS_MOST_PARTS + 1];
    double length = find_starts(plan->type->slotted, all, start), n = (double)all.n;
    double held = isinf(server->buffer) ? plan->deadline * ss_total_rate(server) : server->buffer;
    bool holds_events = !server->buffer_in_work && server->delay == 0 && !isinf(server->buffer);
    ss_by_part mean = {0, ss_usual_need(plan, server, demand, n / length)}, capacity;
    *h = (ss_history){.capacity[1] = ss_sought(plan, *server)};
    ss_past *past = &h->past;
    *past = (ss_past){.capacity = h->capacity[1],
                      .mean = mean[1],
                      .elasticity = 1,
                      .samples = n,
                      .buffer_share = held / (holds_events ? n : demand * length),
                      .length = length,
                      .slot = plan->style.scale.slot,
                      .stated = plan->growth,
                      .confidence = plan->settings.confidence};
    if (all.n < SS_MOST_PARTS)
        return SS_OK;
    double level[SS_MOST_PARTS];
    SS_TRY(measure_parts(h, mean, plan, feeder, all, start, server, err));
    SS_TRY(measure_growth(past, plan->type->slotted, all, level, err));
    if (ss_growth_ahead(past).rate != 0)
        SS_TRY(measure_elasticity(past, plan, feeder, all, server, err));
    ss_growth shown = ss_followed(past->level.growth);
    memcpy(capacity, h->capacity, sizeof capacity);
    ss_level_parts(capacity, shown, SS_STEEPNESS);
    ss_level_parts(mean, shown, 1);
    ss_measure_drift(&past->level, mean, level);
    past->change = ss_capacity_change_of(capacity, mean);
    return SS_OK;
}

static ss_queue_result in_whole_servers(ss_queue_result row)
{
    row.kind = SS_METRIC_NEXT_SERVERS;
    row.value = round(row.value) + (row.value < 0.5);
    row.lo = floor(row.lo) + (row.lo < 1);
    row.hi = ceil(row.hi);
    return row;
}

/* If the need is only a lower bound, the time is an upper one. */
static ss_queue_result run_out_beside(ss_queue_result now, ss_queue_result row)
{
    row.buffer = now.buffer;
    row.buffer_time = now.buffer_time;
    if (!(row.value > 0) || (now.remark != SS_REMARK_LOWER_BOUND && !isnan(now.value)))
        return row;
    row.remark = SS_REMARK_UPPER_BOUND;
    if (isnan(now.value))
        row.value = row.lo = NAN;
    return row;
}

ss_status ss_add_history(ss_results *results, const ss_history *h, const ss_queue_plan *plan,
                         ss_queue_result now, ss_error *err)
{
    const ss_queue_settings *s = &plan->settings;
    const ss_past *past = &h->past;
    for (size_t i = 0; i < s->next.count; i++) {
        double length = length_of(past, &s->next, i);
        ss_queue_result row = ss_next_capacity(past, length / past->length, &results->warnings);
        if (plan->sought == SS_METRIC_BURST)
            row.kind = SS_METRIC_NEXT_BURST;
        if (plan->sought == SS_METRIC_SERVERS)
            row = in_whole_servers(row);
        SS_TRY(ss_add_row(results, &plan->style, ss_row_beside(now, row, length), err));
    }
    SS_TRY(ss_add_row(results, &plan->style, ss_growth_row(past, now), err));
    if (s->run_out)
        SS_TRY(ss_add_row(results, &plan->style, run_out_beside(now, ss_run_out(past, plan->limit)),
                          err));
    bool shows_parts =
        s->only.text && past->samples >= SS_MOST_PARTS && plan->sought == SS_METRIC_CAPACITY;
    for (size_t i = 0; shows_parts && i < SHOWN_PARTS; i++) {
        ss_queue_result row =
            ss_plain_row(SS_METRIC_PART_CAPACITY, NAN, h->capacity[SHOWN_PARTS + i]);
        double end = past->length * (double)(i + 1) / SHOWN_PARTS;
        SS_TRY(ss_add_row(results, &plan->style, ss_row_beside(now, row, end), err));
    }
    for (size_t i = 0; shows_parts && s->next.count > 0 && i <= SHOWN_PARTS; i++) {
        double time = length_of(past, &s->next, s->next.count - 1) * (double)i / SHOWN_PARTS;
        ss_queue_result row = ss_later_capacity(past, time / past->length);
        SS_TRY(
            ss_add_row(results, &plan->style, ss_row_beside(now, row, past->length + time), err));
    }
    return SS_OK;
}
