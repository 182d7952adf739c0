#include "queue/queue.h"

#include <string.h>

static const ss_queue_type *const types[] = {&ss_fluid_queue, &ss_frame_queue, &ss_packet_queue,
                                             &ss_trace_queue};

enum { OUTPUT_BATCHES = 1024 };

const ss_method *ss_queue_method(size_t index)
{
    return index < SS_LENGTH(types) ? &types[index]->about : NULL;
}

double ss_queue_option(const ss_queue *q, int param)
{
    return !q->type->has_sizes && q->values.given[param] ? q->values.value[param] : NAN;
}

static ss_status check_options(const ss_queue *q, ss_error *err)
{
    static const int clashes[][2] = {
        {SS_RATE, SS_LOAD},
        {SS_TARGET_LOSS, SS_RATE},
        {SS_TARGET_LOSS, SS_LOAD},
        {SS_TARGET_LOSS, SS_WARMUP},
        {SS_TARGET_LOSS, SS_PRECISION},
        {SS_SERIES, SS_PRECISION},
        {SS_SERIES, SS_TAIL},
        {SS_SERIES, SS_QUANTILES},
        {SS_SERIES, SS_WARMUP},
        {SS_SERIES, SS_THEORY},
        {SS_SERIES, SS_THEORY_ONLY},
        {SS_TARGET_LOSS, SS_THEORY_ONLY},
        {SS_SERIES, SS_ANALYSIS},
        {SS_SERIES, SS_CONFIDENCE},
    };
    const ss_values *v = &q->values;
    const ss_param *params = q->type->about.params;
    for (size_t i = 0; i < SS_LENGTH(clashes); i++)
        if (v->given[clashes[i][0]] && v->given[clashes[i][1]])
            return SS_FAIL(err, SS_INVALID, "give --%s or --%s, not both",
                           params[clashes[i][0]].name, params[clashes[i][1]].name);
    if (v->given[SS_TARGET_LOSS] && ss_queue_option(q, SS_INPUT_MEAN) > 0)
        return SS_FAIL(err, SS_INVALID, "--target-loss does not use --mean");
    if (v->given[SS_METRIC] && !v->given[SS_PRECISION])
        return SS_FAIL(err, SS_INVALID, "--metric needs --precision");
    if (v->given[SS_SERIES] && q->stations > 1)
        return SS_FAIL(err, SS_INVALID, "--series needs a single --buffer");
    for (size_t m = SS_WAIT + q->delays; m < SS_LOST; m++)
        if (v->value[SS_SERIES] == (double)m || v->value[SS_METRIC] == (double)m)
            return SS_FAIL(err, SS_INVALID,
                           q->delays ? "fluid has no response time; use wait, or -m frame"
                                     : "slots of random capacity give no delays; use queue");
    return ss_queue_check_theory(q, err);
}

static ss_status open_station(const ss_queue *q, ss_station *s, double buffer, ss_error *err)
{
    bool in_work = q->type->slotted || (q->type->has_sizes && q->values.value[SS_BUFFER_UNIT] != 0);
    s->server = (ss_server){.buffer = buffer, .buffer_in_work = in_work};
    if (!in_work && (buffer < 1 || buffer != floor(buffer)))
        return SS_FAIL(err, SS_INVALID,
                       "--buffer counts packets, with the one in service, so it cannot be %g",
                       buffer);
    if (isinf(buffer) && (q->values.given[SS_TARGET_LOSS] || q->values.value[SS_METRIC] == SS_LOST))
        return SS_FAIL(err, SS_INVALID, "an infinite buffer loses nothing; give --buffer");
    if (q->quantiles > 0)
        SS_ALLOC(s->tables, SS_LOST, err);
    return ss_batches_init(&s->batches, SS_FIRST_TAIL + q->tails, OUTPUT_BATCHES, err);
}

static ss_status build(ss_queue *q, const ss_queue_spec *spec, ss_error *err)
{
    const ss_method *method;
    ss_values *v = &q->values;
    SS_AUTO double *buffers = NULL;
    size_t count;
    SS_TRY(ss_find_method(ss_queue_method, "queue", spec->method ? spec->method : "fluid", &method,
                          err));
    q->type = (const ss_queue_type *)method;
    SS_TRY(ss_resolve(method, spec->settings, SS_AS_OPTION, v, err));
    SS_TRY(ss_resolve_list(method, v, SS_BUFFER, "[0, inf]", &buffers, &count, err));
    SS_TRY(ss_resolve_list(method, v, SS_TAIL, "[0, inf)", &q->levels, &q->tails, err));
    SS_TRY(
        ss_resolve_list(method, v, SS_QUANTILES, "[0, 1]", &q->probabilities, &q->quantiles, err));
    SS_ALLOC(q->station, count, err);
    SS_ALLOC(q->sums, SS_FIRST_TAIL + q->tails, err);
    q->stations = count;
    q->delays = q->type->slotted && spec->service ? 0 : q->type->drops_whole ? 2 : 1;
    SS_TRY(check_options(q, err));
    for (size_t i = 0; i < count; i++)
        SS_TRY(open_station(q, &q->station[i], buffers[i], err));
    int negative = (int)fmax(ss_queue_option(q, SS_NEGATIVE), SS_NEGATIVE_ERROR);
    SS_TRY(ss_feeder_init(&q->feeder, q->type, negative, spec->service, spec->seed, err));
    SS_TRY(ss_batches_init(&q->input, SS_INPUT_COLUMNS, SS_MOST_BATCHES, err));
    ss_append(q->description, sizeof q->description, "method=%s", method->name);
    ss_describe_values(method, v, q->description, sizeof q->description);
    ss_queue_plan_checks(q);
    q->done = ss_queue_option(q, SS_THEORY_ONLY) > 0;
    return ss_queue_set_rate(q, err);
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
    for (size_t i = 0; i < queue->stations; i++) {
        free(queue->station[i].server.present);
        free(queue->station[i].tables);
        ss_batches_release(&queue->station[i].batches);
    }
    ss_batches_release(&queue->input);
    free(queue->station);
    free(queue->levels);
    free(queue->probabilities);
    free(queue->sums);
    free(queue->results);
    free(queue);
}

static void watch_input(ss_queue *q, ss_chunk in, double *sums)
{
    const ss_kernel_set *kernels = ss_kernels();
    bool unit_time = in.time == q->feeder.ones;
    sums[SS_INPUT_WORK] = kernels->extent(in.work, in.n).sum;
    sums[SS_INPUT_TIME] = unit_time ? (double)in.n : kernels->extent(in.time, in.n).sum;
    if (ss_queue_option(q, SS_THEORY) > 0) {
        double deviation[SS_QUEUE_CHUNK];
        q->first_work = q->feeder.done == in.n ? in.work[0] : q->first_work;
        kernels->shift(in.work, in.n, -q->first_work, deviation);
        sums[SS_INPUT_SQUARES] = kernels->dot(deviation, deviation, in.n);
    }
    ss_batches_add(&q->input, sums, in.n);
}

static size_t observations_of(const ss_queue *q, int measure)
{
    return (size_t)q->sums[measure == SS_WAIT || measure == SS_RESPONSE ? SS_ADMITTED : SS_ARRIVED];
}

static ss_status serve(ss_queue *q, ss_station *s, ss_chunk in, double work, ss_error *err)
{
    double *sums = q->sums, *queue = q->outcome.value[SS_QUEUE];
    memset(sums, 0, s->batches.width * sizeof *sums);
    SS_TRY(q->type->step(&s->server, in, &q->outcome, sums, err));
    sums[SS_ARRIVED] = (double)in.n;
    sums[SS_OFFERED] = q->type->slotted || q->type->has_sizes ? work : (double)in.n;
    for (size_t t = 0; t < q->tails; t++) {
        size_t above = 0;
        double level =
            q->levels[t] + SS_TIE * (q->type->slotted ? q->levels[t] + s->server.rate : 0);
        for (size_t i = 0; i < in.n; i++)
            above += queue[i] > level;
        sums[SS_FIRST_TAIL + t] = (double)above;
    }
    ss_batches_add(&s->batches, sums, in.n);
    for (size_t c = 0; c < SS_FIRST_TAIL; c++)
        s->total[c] += sums[c];

    /* The fluid step saves itself the waits, which are seldom wanted one by one. */
    bool waits_wanted = s->tables || q->values.value[SS_SERIES] == SS_WAIT;
    for (size_t i = 0; waits_wanted && !q->type->drops_whole && i < in.n; i++)
        q->outcome.value[SS_WAIT][i] = queue[i] / s->server.rate;
    for (int m = 0; s->tables && m < SS_LOST; m++)
        ss_quantile_add(&s->tables[m], q->outcome.value[m], observations_of(q, m));
    return SS_OK;
}

static size_t next_chunk_size(const ss_queue *q, size_t available)
{
    size_t n = ss_min(ss_min(available, SS_QUEUE_CHUNK), q->next_check - q->feeder.done);
    return ss_batches_room(&q->input, ss_batches_room(&q->station[0].batches, n));
}

ss_status ss_queue_feed(ss_queue *queue, ss_arrivals arrivals, double *series, size_t *count,
                        ss_error *err)
{
    ss_queue *q = queue;
    size_t given = 0;
    if (ss_queue_needs_preview(q))
        return SS_FAIL(err, SS_INVALID, "the rate is not known; call ss_queue_preview() first");
    for (size_t first = 0, n; first < arrivals.n && !q->done; first += n) {
        ss_chunk in;
        double input[SS_INPUT_COLUMNS] = {0};
        n = next_chunk_size(q, arrivals.n - first);
        SS_TRY(ss_feeder_next(&q->feeder, arrivals, first, n, &in, err));
        watch_input(q, in, input);
        for (size_t i = 0; i < q->stations; i++)
            SS_TRY(serve(q, &q->station[i], in, input[SS_INPUT_WORK], err));
        if (series && q->values.given[SS_SERIES]) {
            int measure = (int)q->values.value[SS_SERIES];
            size_t made = observations_of(q, measure);
            memcpy(series + given, q->outcome.value[measure], made * sizeof *series);
            given += made;
        }
        if (q->feeder.done == q->next_check)
            SS_TRY(ss_queue_check(q, err));
    }
    if (count)
        *count = given;
    return SS_OK;
}

bool ss_queue_is_done(const ss_queue *queue)
{
    return queue->done;
}

const char *ss_queue_describe(const ss_queue *queue)
{
    return queue->description;
}
