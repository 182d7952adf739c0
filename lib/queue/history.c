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

static ss_status measure_parts(ss_history *h, const ss_queue_plan *plan, ss_feeder *feeder,
                               ss_arrivals all, double demand, const ss_server *server,
                               ss_error *err)
{
    size_t start[SS_MOST_PARTS + 1];
    uint64_t origin = feeder->origin;
    h->duration = find_starts(plan->type->slotted, all, start);
    h->mean[1] = ss_usual_need(plan, server, demand, h->samples / h->duration);
    h->held = (isinf(server->buffer) ? plan->deadline * ss_total_rate(server) : server->buffer) /
              (demand * h->duration);
    if (!server->buffer_in_work && server->delay == 0 && !isinf(server->buffer))
        h->held = server->buffer / h->samples;
    if (all.n < SS_MOST_PARTS)
        return SS_OK;
    for (size_t k = 2; k <= SS_MOST_PARTS; k *= 2) {
        for (size_t i = 0; i < k; i++) {
            size_t first = start[i * SS_MOST_PARTS / k], end = start[(i + 1) * SS_MOST_PARTS / k];
            ss_arrivals part = {all.x + first, all.size ? all.size + first : NULL, end - first};
            ss_rate_search search = {.target = plan->target,
                                     .guess = h->capacity[(k + i) / 2],
                                     .least = SS_IDLE_SHARE * h->mean[1],
                                     .tolerance = PART_TOLERANCE};
            double work, time;
            feeder->done = feeder->origin = origin + first;
            SS_TRY(ss_measure_work(plan, feeder, part, &work, &time, err));
            time = plan->type->slotted ? time : h->duration / (double)k;
            h->mean[k + i] = ss_usual_need(plan, server, work / time, h->samples / h->duration);
            if (work > 0)
                SS_TRY(
                    ss_search_need(plan, feeder, part, *server, search, &h->capacity[k + i], err));
        }
    }
    double level[SS_MOST_PARTS];
    h->level = ss_level_change_of(
        h->mean, ss_levels_without_calendar(all.x, all.n, plan->settings.slot, level));
    return SS_OK;
}

ss_status ss_measure_history(ss_history *history, const ss_queue_plan *plan, ss_feeder *feeder,
                             ss_arrivals all, double demand, const ss_server *server, ss_error *err)
{
    uint64_t origin = feeder->origin;
    *history = (ss_history){.capacity[1] = ss_sought(plan, *server), .samples = (double)all.n};
    ss_status status = measure_parts(history, plan, feeder, all, demand, server, err);
    feeder->done = feeder->origin = origin;
    return status;
}

static ss_queue_result in_whole_servers(ss_queue_result row)
{
    row.kind = SS_METRIC_NEXT_SERVERS;
    row.value = round(row.value) + (row.value < 0.5);
    row.lo = floor(row.lo) + (row.lo < 1);
    row.hi = ceil(row.hi);
    return row;
}

ss_status ss_add_history(ss_results *results, const ss_history *h, const ss_queue_plan *plan,
                         ss_queue_result now, ss_error *err)
{
    const ss_queue_settings *s = &plan->settings;
    ss_past past = {.level = h->level,
                    .change = ss_capacity_change_of(h->capacity, h->mean),
                    .capacity = h->capacity[1],
                    .mean = h->mean[1],
                    .samples = h->samples,
                    .buffer_share = h->held};
    for (size_t i = 0; i < s->next.count; i++) {
        double length = s->next.dimension == SS_TIME
                            ? ss_samples_in(s->next.value[i], plan->style.scale.slot)
                            : s->next.value[i] * (h->duration / h->samples);
        ss_queue_result row =
            ss_next_capacity(&past, length / h->duration, s->confidence, &results->warnings);
        if (plan->sought == SS_METRIC_BURST)
            row.kind = SS_METRIC_NEXT_BURST;
        if (plan->sought == SS_METRIC_SERVERS)
            row = in_whole_servers(row);
        SS_TRY(ss_add_row(results, &plan->style, ss_row_beside(now, row, length), err));
    }
    bool shows_parts =
        s->only.text && h->samples >= SS_MOST_PARTS && plan->sought == SS_METRIC_CAPACITY;
    for (size_t i = 0; shows_parts && i < SHOWN_PARTS; i++) {
        ss_queue_result row =
            ss_plain_row(SS_METRIC_PART_CAPACITY, NAN, h->capacity[SHOWN_PARTS + i]);
        double end = h->duration * (double)(i + 1) / SHOWN_PARTS;
        SS_TRY(ss_add_row(results, &plan->style, ss_row_beside(now, row, end), err));
    }
    return SS_OK;
}
