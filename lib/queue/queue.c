/* A set of queues, one for each buffer size, that are fed the same arrivals. */
#include "queue/run.h"

static const ss_queue_type *const types[] = {&ss_fluid_queue, &ss_frame_queue,  &ss_packet_queue,
                                             &ss_sized_queue, &ss_shared_queue, &ss_bucket_queue};

#define UNSURE_MEAN 0.05
#define LARGEST_MEMORY 0.45

struct ss_queue {
    ss_queue_plan plan;
    ss_feeder feeder;
    ss_input input;
    ss_station *station;
    size_t stations;
    bool rate_known;
    size_t mean_taken_from; /* so many arrivals gave the mean for `load` */
    ss_stopping stop;
    ss_outcome outcome;
    ss_results results;
    char description[512];
};

const ss_method *ss_queue_method(size_t index)
{
    return index < SS_LENGTH(types) ? &types[index]->about : NULL;
}

static void use_rate(ss_queue *q, double rate)
{
    for (size_t i = 0; i < q->stations; i++)
        ss_set_rate(&q->station[i].server, rate);
    q->rate_known = !isnan(rate) && isnan(q->plan.target);
}

/* Empties the queues, and forgets all that they have seen. */
static ss_status start(ss_queue *q, ss_error *err)
{
    const ss_queue_settings *s = &q->plan.settings;
    for (size_t i = 0; i < q->stations; i++) {
        ss_station_release(&q->station[i]);
        SS_TRY(ss_station_init(&q->station[i], &q->plan, s->buffer.value[i], err));
    }
    q->stop = ss_stopping_start(s);
    q->results.count = 0;
    ss_batches_release(&q->input.batches);
    return ss_input_init(&q->input, s->theory, err);
}

static ss_status build(ss_queue *q, const ss_queue_spec *spec, ss_error *err)
{
    const ss_method *method;
    const ss_queue_settings *s = &q->plan.settings;
    double rate;
    SS_TRY(ss_find_method(ss_queue_method, "queue", spec->method ? spec->method : "fluid", &method,
                          err));
    SS_TRY(ss_queue_plan_init(&q->plan, (const ss_queue_type *)method, spec, err));
    SS_ALLOC(q->station, s->buffer.count, err);
    q->stations = s->buffer.count;
    SS_TRY(start(q, err));
    SS_TRY(ss_feeder_init(&q->feeder, q->plan.type, s->negative, spec->service, spec->seed, err));
    ss_append(q->description, sizeof q->description, "method=%s", method->name);
    ss_describe_settings(method, s, q->description, sizeof q->description);
    SS_TRY(ss_planned_rate(&q->plan, &rate, err));
    use_rate(q, rate);
    return SS_OK;
}

ss_status ss_queue_new(ss_queue **queue, const ss_queue_spec *spec, ss_error *err)
{
    ss_queue *q;
    SS_ALLOC(q, 1, err);
    SS_RETURN_BUILT(build(q, spec, err), queue, q, ss_queue_free);
}

void ss_queue_free(ss_queue *queue)
{
    if (!queue)
        return;
    for (size_t i = 0; i < queue->stations; i++)
        ss_station_release(&queue->station[i]);
    ss_batches_release(&queue->input.batches);
    if (queue->plan.type)
        ss_release_settings(&queue->plan.type->about, &queue->plan.settings);
    free(queue->station);
    free(queue->results.row);
    free(queue);
}

bool ss_queue_needs_preview(const ss_queue *queue)
{
    return !queue->rate_known;
}

ss_status ss_queue_preview(ss_queue *queue, ss_arrivals all, ss_error *err)
{
    ss_queue *q = queue;
    double demand;
    if (q->rate_known)
        return SS_OK;
    SS_TRY(ss_measure_demand(&q->plan, &q->feeder, all, &demand, err));
    if (isnan(q->plan.target))
        use_rate(q, demand / fmax(q->plan.settings.servers, 1) / q->plan.settings.load);
    q->mean_taken_from = q->rate_known ? all.n : 0;
    for (ss_station *s = q->station; !q->rate_known && s < q->station + q->stations; s++) {
        SS_TRY(ss_meet_target(&q->plan, &q->feeder, all, demand, &s->server, &s->by_erlang, err));
        if (q->plan.looks_ahead)
            SS_TRY(ss_measure_history(&s->history, &q->plan, &q->feeder, all, demand, &s->server,
                                      err));
    }
    q->rate_known = true;
    return SS_OK;
}

static size_t next_chunk_size(const ss_queue *q, size_t available)
{
    size_t n = ss_min(ss_min(available, SS_QUEUE_CHUNK), q->stop.next_check - q->input.n);
    return ss_batches_room(&q->input.batches, ss_batches_room(&q->station->batches, n));
}

/* Adds the values of the last chunk to the `given` that the series has. */
static size_t extend_series(const ss_queue *q, double *series, size_t given)
{
    int wanted = q->plan.settings.series;
    if (!series || wanted == SS_NO_CHOICE)
        return given;
    size_t made = ss_station_observed(q->station, (ss_measure)wanted);
    memcpy(series + given, q->outcome.value[wanted], made * sizeof *series);
    return given + made;
}

ss_status ss_queue_feed(ss_queue *queue, ss_arrivals arrivals, double *series, size_t *count,
                        ss_error *err)
{
    ss_queue *q = queue;
    size_t given = 0;
    if (ss_queue_needs_preview(q))
        return SS_FAIL(err, SS_INVALID, "the rate is not known; call ss_queue_preview() first");
    for (size_t first = 0, n; first < arrivals.n && !q->stop.done; first += n) {
        ss_chunk in;
        n = next_chunk_size(q, arrivals.n - first);
        SS_TRY(ss_feeder_next(&q->feeder, arrivals, first, n, &in, err));
        ss_extent work = ss_input_add(&q->input, in, in.time == q->feeder.ones);
        if (arrivals.size &&
            (q->plan.settings.buffer.dimension == SS_TIME || q->plan.judged != SS_LOST))
            ss_input_note_paces(&q->input, in);
        for (size_t i = 0; i < q->stations; i++)
            SS_TRY(ss_station_serve(&q->station[i], in, work, &q->outcome, err));
        given = extend_series(q, series, given);
        if (q->input.n == q->stop.next_check)
            SS_TRY(ss_stopping_check(&q->stop, q->station, q->stations, &q->input, err));
    }
    if (count)
        *count = given;
    return SS_OK;
}

ss_status ss_queue_drain(ss_queue *queue, double *series, size_t *count, ss_error *err)
{
    *count = 0;
    for (ss_station *s = queue->station; s < queue->station + queue->stations; s++) {
        while (*count == 0 && ss_owes_results(queue->plan.type, &s->server)) {
            SS_TRY(ss_station_serve(s, (ss_chunk){0}, (ss_extent){0}, &queue->outcome, err));
            *count = extend_series(queue, series, 0);
        }
    }
    return SS_OK;
}

ss_metric ss_queue_answer(const ss_queue *queue)
{
    return queue->plan.sought;
}

ss_status ss_queue_restart(ss_queue *queue, ss_error *err)
{
    double rate = queue->station->server.rate;
    SS_TRY(start(queue, err));
    queue->feeder.origin = queue->feeder.done;
    ss_feeder_rewind(&queue->feeder);
    use_rate(queue, rate);
    return SS_OK;
}

bool ss_queue_is_done(const ss_queue *queue)
{
    return queue->stop.done;
}

const char *ss_queue_describe(const ss_queue *queue)
{
    return queue->description;
}

static ss_status check_length(ss_queue *q, ss_error *err)
{
    double n = (double)q->input.n, clipped = (double)q->feeder.clipped;
    ss_notes *warnings = &q->results.warnings;
    if (n == 0)
        return SS_FAIL(err, SS_BAD_DATA, "there are no arrivals");
    if (n <= q->plan.settings.warmup)
        return SS_FAIL(err, SS_BAD_DATA, "the input ends within `warmup`, after %.0f samples", n);
    if (!isnan(q->plan.settings.precision) && !q->stop.reached)
        ss_add_note(warnings, SS_CAUSE_OTHER, "precision not reached in %.0f observations", n);
    if (clipped > 0)
        ss_add_note(warnings, SS_CAUSE_OTHER, "%.0f negative samples (%.3g%%) were clipped to 0",
                    clipped, 100 * clipped / n);
    return SS_OK;
}

/* What matters is the error in the mean beside the server's spare capacity. */
static void check_mean(ss_queue *q, double memory)
{
    double error = ss_input_load_error(&q->input, fmin(memory, LARGEST_MEMORY)),
           load = q->plan.settings.load;
    if (error > UNSURE_MEAN * fmax(fabs(1 / load - 1), 0.05))
        ss_add_note(&q->results.warnings, SS_CAUSE_UNSURE_MEAN,
                    "`load` rests on this input's own mean, which is unsure by about %.2g%% (one "
                    "standard error), so the results describe this input and not its source",
                    100 * error);
}

ss_status ss_queue_finish(ss_queue *queue, ss_error *err)
{
    const ss_queue_settings *s = &queue->plan.settings;
    ss_results *results = &queue->results;
    results->count = 0;
    if (!s->theory_only)
        SS_TRY(check_length(queue, err));
    SS_TRY(ss_queue_drain(queue, NULL, &(size_t){0}, err));

    ss_evidence evidence;
    SS_TRY(ss_weigh_input(&queue->plan, &queue->input, &evidence, err));
    if (queue->mean_taken_from == queue->input.n && !s->theory_only && s->series == SS_NO_CHOICE)
        check_mean(queue, evidence.memory);
    for (size_t i = 0; i < queue->stations; i++)
        SS_TRY(ss_add_results(results, &queue->station[i], &evidence, &queue->stop, err));
    bool any_formula = false;
    for (size_t i = 0; i < results->count; i++)
        any_formula |= results->row[i].formula != NULL;
    if ((s->theory || s->theory_only) && !s->only.text && !any_formula)
        ss_add_note(&results->warnings, SS_CAUSE_OTHER,
                    "no closed form covers this queue; there are those for a load "
                    "below 1 with an infinite buffer, and for M/M/k/B");
    return SS_OK;
}

const ss_queue_result *ss_queue_result_at(const ss_queue *queue, size_t index)
{
    return index < queue->results.count ? &queue->results.row[index] : NULL;
}

const ss_queue_result *ss_queue_find(const ss_queue *queue, ss_metric kind, double buffer)
{
    const ss_queue_result *row;
    for (size_t i = 0; (row = ss_queue_result_at(queue, i)); i++)
        if (row->kind == kind && row->buffer == buffer)
            break;
    return row;
}

const char *ss_queue_warning(const ss_queue *queue, size_t index)
{
    return ss_note_at(&queue->results.warnings, index);
}

static ss_status run_for_loss(ss_queue *q, ss_arrivals all, double *loss, ss_error *err)
{
    SS_TRY(ss_queue_feed(q, all, NULL, NULL, err));
    SS_TRY(ss_queue_finish(q, err));
    const ss_queue_result *row = ss_queue_find(q, SS_METRIC_LOSS, q->station->server.buffer);
    *loss = row && row->value > 0 ? row->value : 0;
    return SS_OK;
}

ss_status ss_fluid_loss(const double *x, size_t n, double rate, double buffer, double *loss,
                        ss_error *err)
{
    ss_queue *queue;
    const ss_setting settings[] = {
        {.name = "rate", .value = rate}, {.name = "buffer", .value = buffer}, {0}};
    SS_TRY(ss_queue_new(&queue, &(ss_queue_spec){.settings = settings}, err));
    ss_status status = run_for_loss(queue, (ss_arrivals){.x = x, .n = n}, loss, err);
    ss_queue_free(queue);
    return status;
}
