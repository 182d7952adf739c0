/* The generator that callers hold: it finds the method, reads its settings, starts each stream, and
 * gives Gaussian samples their mean and sd. */
#include "gen/generator.h"

#include "core/parallel.h"
#include "model/process.h"

static const ss_generator_type *const types[] = {
#define GENERATOR(name, use) &ss_##name##_generator,
#include "gen/list.h"
#undef GENERATOR
};

struct ss_generator {
    const ss_generator_type *type;
    void *state, *kept;
    ss_series_settings *settings;
    ss_process process;
    ss_request request;
    double *series;
    uint64_t skip, length, done;
    double total; /* the running sum */
    bool ready;
    char description[SS_DESCRIPTION_SIZE];
};

static const ss_method *any_method(size_t index)
{
    return index < SS_LENGTH(types) ? &types[index]->about : NULL;
}

static const ss_method *method_of_kind(bool fixed_length, size_t index)
{
    for (size_t i = 0; i < SS_LENGTH(types); i++)
        if ((types[i]->make != NULL) == fixed_length && index-- == 0)
            return &types[i]->about;
    return NULL;
}

const ss_method *ss_fixed_length_method(size_t index)
{
    return method_of_kind(true, index);
}

const ss_method *ss_sequential_method(size_t index)
{
    return method_of_kind(false, index);
}

/* As a switch, so that a use that is taken twice does not compile. */
static const ss_generator_type *generator_with_use(uint32_t number)
{
    switch (number) {
#define GENERATOR(name, use)                                                                       \
    case use:                                                                                      \
        return &ss_##name##_generator;
#include "gen/list.h"
#undef GENERATOR
    case SS_USE_TIES:
    case SS_USE_SERVICE:
    case SS_USE_PACKETS:
    default:
        return NULL;
    }
}

static ss_address random_numbers_of(const ss_generator_type *type, ss_seed seed)
{
    uint32_t use = 0;
    while (generator_with_use(use) != type)
        use++;
    return ss_address_of(seed, use, 0);
}

static ss_status use_peakedness(ss_series_settings *s, const ss_setting *given, ss_error *err)
{
    if (ss_is_given(given, "sd") || !(s->mean > 0))
        return SS_FAIL(err, SS_INVALID, "`peakedness` goes with a positive `mean`, and no `sd`");
    s->sd = sqrt(s->peakedness * s->mean);
    return SS_OK;
}

static ss_status check_process(const ss_generator *g, const ss_generator_spec *spec, ss_error *err)
{
    const ss_process *process = spec->process;
    if (ss_is_given(spec->settings, "H"))
        return SS_FAIL(err, SS_INVALID, "`H` is not used when the correlation is given");
    if (!g->type->any_process && (process->kind != SS_FGN || process->corrected || !g->type->make))
        return SS_FAIL(err, SS_INVALID, "%s gives plain FGN only; use exact, hosking or multiscale",
                       g->type->about.name);
    return SS_OK;
}

static ss_status make_series(ss_generator *g, ss_error *err)
{
    if (g->length == 0 || g->skip != 0)
        return SS_FAIL(err, SS_INVALID, "%s needs a length, and cannot skip", g->type->about.name);
    free(g->series);
    g->series = NULL;
    SS_TRY(ss_require_memory(8 * (double)g->length, err));
    if (g->type->prepare && !g->kept)
        SS_TRY(g->type->prepare(&g->request, err));
    return g->type->make(&g->request, &g->series, err);
}

static void drop_state(ss_generator *g)
{
    if (g->state && g->type->release)
        g->type->release(g->state);
    free(g->state);
    g->state = NULL;
}

static ss_status start_sequence(ss_generator *g, ss_error *err)
{
    if (g->skip != 0 && g->settings->cumulative)
        return SS_FAIL(err, SS_INVALID, "`cumulative` needs every sample, so none can be skipped");
    if (!g->state || !g->type->restart) {
        drop_state(g);
        g->state = ss_alloc(1, g->type->state_size, err);
        if (!g->state)
            return SS_NO_MEMORY;
        SS_TRY(g->type->start(g->state, &g->request, err));
    }
    if (g->type->restart)
        g->type->restart(g->state, g->request.random);
    if (g->type->seek)
        return g->type->seek(g->state, g->skip, err);
    double unwanted[1024];
    for (size_t n, left = g->skip; left > 0; left -= n) {
        n = ss_min(left, SS_LENGTH(unwanted));
        SS_TRY(g->type->fill(g->state, unwanted, n, err));
    }
    return SS_OK;
}

static ss_status begin_stream(ss_generator *g, ss_error *err)
{
    g->done = 0;
    g->total = 0;
    ss_status status = (g->type->make ? make_series : start_sequence)(g, err);
    g->ready = status == SS_OK;
    return status;
}

static const char *default_method(const ss_generator_spec *spec)
{
    return spec->length && !spec->skip ? "exact" : "multiscale";
}

static ss_status read_settings(ss_generator *g, const ss_generator_spec *spec, ss_error *err)
{
    const ss_method *method = &g->type->about;
    g->settings = ss_alloc(1, ss_max(g->type->settings_size, sizeof *g->settings), err);
    if (!g->settings)
        return SS_NO_MEMORY;
    SS_TRY(ss_read_settings(method, spec->settings, g->settings, err));
    if (ss_is_given(spec->settings, "peakedness"))
        SS_TRY(use_peakedness(g->settings, spec->settings, err));
    ss_append(g->description, sizeof g->description, "method=%s", method->name);
    g->process = (ss_process){.kind = SS_FGN, .hurst = g->settings->hurst};
    if (spec->process) {
        SS_TRY(check_process(g, spec, err));
        SS_TRY(ss_process_copy(&g->process, spec->process, err));
        g->settings->hurst = spec->process->hurst;
        ss_append(g->description, sizeof g->description, " process=%s", spec->process->name);
    }
    if (g->type->settle)
        SS_TRY(g->type->settle(g->settings, spec->settings, err));
    ss_describe_settings(method, g->settings, g->description, sizeof g->description);
    return SS_OK;
}

static ss_status build(ss_generator *g, const ss_generator_spec *spec, ss_error *err)
{
    const ss_method *method;
    SS_TRY(ss_find_method(any_method, "method", spec->method ? spec->method : default_method(spec),
                          &method, err));
    g->type = (const ss_generator_type *)method;
    g->length = spec->length;
    g->skip = spec->skip;
    SS_TRY(read_settings(g, spec, err));
    g->request = (ss_request){.hurst = g->settings->hurst,
                              .has_process = spec->process,
                              .settings = g->settings,
                              .process = &g->process,
                              .length = spec->length,
                              .random = random_numbers_of(g->type, spec->seed),
                              .threads = ss_thread_count(spec->threads),
                              .kept = &g->kept,
                              .notes = g->description};
    return begin_stream(g, err);
}

ss_status ss_generator_new(ss_generator **generator, const ss_generator_spec *spec, ss_error *err)
{
    ss_generator *g;
    SS_ALLOC(g, 1, err);
    SS_RETURN_BUILT(build(g, spec, err), generator, g, ss_generator_free);
}

ss_status ss_generator_restart(ss_generator *generator, uint32_t stream, ss_error *err)
{
    char notes[SS_DESCRIPTION_SIZE] = ""; /* the description has them already */
    generator->request.notes = notes;
    generator->request.random.stream = stream;
    ss_status status = begin_stream(generator, err);
    generator->request.notes = NULL;
    return status;
}

ss_status ss_generator_jump(ss_generator *generator, ss_seed seed, uint64_t position, ss_error *err)
{
    ss_address *at = &generator->request.random;
    if (at->seed != seed.seed || at->stream != seed.stream) {
        at->seed = seed.seed;
        at->stream = seed.stream;
        generator->type->restart(generator->state, *at);
    }
    return generator->type->seek(generator->state, position, err);
}

void ss_generator_free(ss_generator *generator)
{
    if (!generator)
        return;
    drop_state(generator);
    free(generator->kept);
    free(generator->settings);
    free(generator->process.table);
    free(generator->series);
    free(generator);
}

static void finish_gaussian(ss_generator *g, double *x, size_t n)
{
    double mean = g->settings->mean, sd = g->settings->sd, total = g->total;
    for (size_t i = 0; (mean != 0 || sd != 1) && i < n; i++)
        x[i] = mean + sd * x[i];
    for (size_t i = 0; g->settings->cumulative && i < n; i++)
        x[i] = total += x[i];
    g->total = total;
}

ss_status ss_generator_read(ss_generator *generator, double *x, size_t capacity, size_t *count,
                            ss_error *err)
{
    ss_generator *g = generator;
    size_t n = g->length ? ss_min(capacity, g->length - g->done) : capacity;
    *count = 0;
    if (!g->ready)
        return SS_FAIL(err, SS_INVALID, "the generator failed to restart");
    if (g->series)
        memcpy(x, g->series + g->done, n * sizeof *x);
    else
        SS_TRY(g->type->fill(g->state, x, n, err));
    if (g->type->gaussian)
        finish_gaussian(g, x, n);
    g->done += n;
    *count = n;
    return SS_OK;
}

const char *ss_generator_describe(const ss_generator *generator)
{
    return generator->description;
}

ss_status ss_fill_fgn(double *x, size_t n, double hurst, ss_seed seed, ss_error *err)
{
    ss_generator *generator;
    const ss_setting settings[] = {{.name = "H", .value = hurst}, {0}};
    ss_generator_spec spec = {.method = "exact", .settings = settings, .length = n, .seed = seed};
    SS_TRY(ss_generator_new(&generator, &spec, err));
    ss_status status = ss_generator_read(generator, x, n, &n, err);
    ss_generator_free(generator);
    return status;
}

bool ss_generator_is_normal(const ss_generator *generator)
{
    const ss_series_settings *s = generator->settings;
    return generator->type->gaussian && s->mean == 0 && s->sd == 1 && !s->cumulative;
}
