/* Adds up the sources of a model, each thread for its own stretch of time. */
#include "core/parallel.h"
#include "twin/sender.h"

#include <selfsim/twin.h>

#define END_OF_SERIES (UINT64_C(1) << 61)

typedef struct {
    ss_traffic_settings traffic;
    double slot;
} twin_settings;

static const ss_param options[] = {
    SS_TRAFFIC_OPTIONS,
    SS_TWIN_SLOT_OPTION(twin_settings),
    {0},
};

static const ss_method about = {
    .name = "twin", .summary = "traffic from a model", .params = options};

typedef struct {
    ss_sender *source;
    ss_status status;
    ss_error error;
} worker;

struct ss_twin {
    twin_settings settings;
    ss_blueprint blueprint;
    ss_notes warnings;
    ss_seed seed;
    unsigned threads;
    worker *workers;
    uint64_t first; /* this and the next are of the call in hand */
    double *out;
    char description[256];
};

const ss_method *ss_twin_method(void)
{
    return &about;
}

static ss_status build(ss_twin *t, const ss_twin_spec *spec, ss_error *err)
{
    ss_traffic_settings *traffic = &t->settings.traffic;
    if (!spec->model)
        return SS_FAIL(err, SS_INVALID, "a twin needs a model");
    ss_axis axis = spec->model->axis;
    if (spec->model->packets)
        *axis.unit = '\0'; /* as for a twin of packets */

    SS_TRY(ss_read_axis_settings(&about, spec->settings, &axis, &t->settings, err));
    SS_TRY(ss_settle_scale(traffic, spec->settings, spec->model, err));
    const ss_blueprint *blueprint =
        ss_settle_blueprint(traffic, t->settings.slot, spec->model, &t->blueprint, &t->warnings);
    ss_append(t->description, sizeof t->description, "twin=%s", ss_kind_of_twin(blueprint));
    ss_describe_settings(&about, &t->settings, t->description, sizeof t->description);
    t->seed = spec->seed;
    SS_ALLOC(t->workers, ss_thread_count(spec->threads), err);
    t->threads = ss_thread_count(spec->threads);
    for (worker *w = t->workers; w < t->workers + t->threads; w++)
        SS_TRY(ss_sender_new(&w->source, spec->model, blueprint, err));
    return SS_OK;
}

ss_status ss_twin_new(ss_twin **twin, const ss_twin_spec *spec, ss_error *err)
{
    ss_twin *t;
    SS_ALLOC(t, 1, err);
    SS_RETURN_BUILT(build(t, spec, err), twin, t, ss_twin_free);
}

void ss_twin_free(ss_twin *twin)
{
    if (!twin)
        return;
    for (unsigned i = 0; i < twin->threads; i++)
        ss_sender_free(twin->workers[i].source);
    free(twin->workers);
    free(twin);
}

static void make_share(void *context, size_t done, size_t end, unsigned index)
{
    const ss_twin *t = context;
    worker *w = &t->workers[index];
    const ss_traffic_settings *s = &t->settings.traffic;
    if (w->status == SS_OK)
        w->status = ss_sender_sum(w->source, t->seed, (size_t)s->sources, t->first + done,
                                  end - done, t->out + done, &w->error);
    for (size_t i = done; s->scale != 1 && i < end; i++)
        t->out[i] *= s->scale;
}

ss_status ss_twin_fill(ss_twin *twin, uint64_t first, double *x, size_t n, ss_error *err)
{
    if (first > END_OF_SERIES || n > END_OF_SERIES - first)
        return SS_FAIL(err, SS_INVALID, "a twin ends after 2^61 samples");
    twin->first = first;
    twin->out = x;
    ss_parallel((unsigned)ss_min(twin->threads, ss_max(1, n / SS_TWIN_STRETCH)), n, make_share,
                twin);
    for (const worker *w = twin->workers; w < twin->workers + twin->threads; w++) {
        if (w->status != SS_OK && err)
            *err = w->error;
        SS_TRY(w->status);
    }
    return SS_OK;
}

void ss_twin_set_stream(ss_twin *twin, uint32_t stream)
{
    twin->seed.stream = stream;
}

const char *ss_twin_warning(const ss_twin *twin, size_t index)
{
    return ss_note_at(&twin->warnings, index);
}

const char *ss_twin_describe(const ss_twin *twin)
{
    return twin->description;
}
