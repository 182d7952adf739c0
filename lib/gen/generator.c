#include "gen/generator.h"

#include "core/parallel.h"
#include "model/process.h"

#include <string.h>

static const ss_generator_type *const fixed_length[] = {
    &ss_exact_generator, &ss_hosking_generator, &ss_paxson_generator, &ss_ledesma_generator,
    &ss_dw_generator,    &ss_rmd_generator,     &ss_sra_generator,
};

static const ss_generator_type *const sequential[] = {
    &ss_cascade_generator, &ss_srp_generator,  &ss_sap_generator,
    &ss_mginf_generator,   &ss_mgip_generator, &ss_pmpp_generator,
    &ss_fbndp_generator,   &ss_sfrp_generator, &ss_onoff_generator,
};

const ss_param ss_gaussian_params[] = {SS_GAUSSIAN_PARAMS("(0, 1)"), {0}};

struct ss_generator {
    const ss_generator_type *type;
    void *state;
    double *series;
    uint64_t length, done;
    double mean, sd, total;
    bool cumulative;
    char description[SS_DESCRIPTION_SIZE];
};

const ss_method *ss_fixed_length_method(size_t index)
{
    return index < SS_LENGTH(fixed_length) ? &fixed_length[index]->about : NULL;
}

const ss_method *ss_sequential_method(size_t index)
{
    return index < SS_LENGTH(sequential) ? &sequential[index]->about : NULL;
}

static const ss_method *any_method(size_t index)
{
    return index < SS_LENGTH(fixed_length) ? ss_fixed_length_method(index)
                                           : ss_sequential_method(index - SS_LENGTH(fixed_length));
}

static ss_status set_scale(ss_generator *g, ss_values *v, ss_error *err)
{
    g->sd = 1;
    if (!g->type->gaussian)
        return SS_OK;
    if (v->given[SS_PEAKEDNESS]) {
        if (v->given[SS_SD] || !(v->value[SS_MEAN] > 0))
            return SS_FAIL(err, SS_INVALID,
                           "--peakedness goes with a positive --mean, and no --sd");
        v->value[SS_SD] = sqrt(v->value[SS_PEAKEDNESS] * v->value[SS_MEAN]);
    }
    g->mean = v->value[SS_MEAN];
    g->sd = v->value[SS_SD];
    g->cumulative = v->value[SS_CUMULATIVE] != 0;
    return SS_OK;
}

static ss_status check_process(const ss_generator *g, const ss_process *process, ss_values *v,
                               ss_error *err)
{
    if (v->given[SS_HURST])
        return SS_FAIL(err, SS_INVALID, "-H is not used when the correlation is given");
    if (!g->type->any_process && (process->kind != SS_FGN || process->corrected || !g->type->make))
        return SS_FAIL(err, SS_INVALID, "%s gives plain FGN only; use exact or hosking",
                       g->type->about.name);
    v->value[SS_HURST] = process->hurst;
    return SS_OK;
}

static ss_status make_series(ss_generator *g, const ss_request *request, uint64_t skip,
                             ss_error *err)
{
    const char *name = g->type->about.name;
    if (g->length == 0 || skip != 0)
        return SS_FAIL(err, SS_INVALID, "%s needs a length, and cannot skip", name);
    ss_status status = ss_require_memory(8 * (double)g->length, err);
    if (status == SS_OK)
        status = g->type->make(request, &g->series, err);
    if (status == SS_NO_MEMORY)
        ss_advise(err, "this method holds the whole series, while ssgen-seq streams any length");
    return status;
}

static ss_status start_sequence(ss_generator *g, const ss_request *request, uint64_t skip,
                                ss_error *err)
{
    if (skip != 0 && g->cumulative)
        return SS_FAIL(err, SS_INVALID, "--cumulative needs every sample, so it cannot --skip");
    g->state = ss_alloc(1, g->type->state_size, err);
    if (!g->state)
        return SS_NO_MEMORY;
    SS_TRY(g->type->start(g->state, request, err));
    if (g->type->seek)
        return g->type->seek(g->state, skip, err);
    double unwanted[1024];
    for (size_t n; skip > 0; skip -= n) {
        n = ss_min(skip, SS_LENGTH(unwanted));
        SS_TRY(g->type->fill(g->state, unwanted, n, err));
    }
    return SS_OK;
}

static ss_status build(ss_generator *g, const ss_generator_spec *spec, ss_error *err)
{
    const ss_method *method;
    ss_values values;
    const char *fallback = spec->length && !spec->skip ? "exact" : "cascade";
    SS_TRY(
        ss_find_method(any_method, "method", spec->method ? spec->method : fallback, &method, err));
    g->type = (const ss_generator_type *)method;
    g->length = spec->length;
    SS_TRY(ss_resolve(method, spec->settings, SS_AS_OPTION, &values, err));
    SS_TRY(set_scale(g, &values, err));
    ss_append(g->description, sizeof g->description, "method=%s", method->name);
    if (spec->process) {
        SS_TRY(check_process(g, spec->process, &values, err));
        ss_append(g->description, sizeof g->description, " process=%s", spec->process->name);
    }
    if (g->type->settle)
        SS_TRY(g->type->settle(&values, err));
    ss_describe_values(method, &values, g->description, sizeof g->description);

    ss_process fgn = {.kind = SS_FGN, .hurst = values.value[SS_HURST]};
    ss_request request = {.hurst = fgn.hurst,
                          .value = values.value,
                          .process = spec->process ? spec->process : &fgn,
                          .length = spec->length,
                          .seed = spec->seed,
                          .threads = ss_thread_count(spec->threads),
                          .notes = g->description};
    return (g->type->make ? make_series : start_sequence)(g, &request, spec->skip, err);
}

ss_status ss_generator_new(ss_generator **generator, const ss_generator_spec *spec, ss_error *err)
{
    ss_generator *g;
    SS_ALLOC(g, 1, err);
    SS_RETURN_BUILT(build(g, spec, err), generator, g, ss_generator_free);
}

void ss_generator_free(ss_generator *generator)
{
    if (!generator)
        return;
    if (generator->state && generator->type->release)
        generator->type->release(generator->state);
    free(generator->state);
    free(generator->series);
    free(generator);
}

ss_status ss_generator_read(ss_generator *generator, double *x, size_t capacity, size_t *count,
                            ss_error *err)
{
    ss_generator *g = generator;
    size_t n = g->length ? ss_min(capacity, g->length - g->done) : capacity;
    *count = 0;
    if (g->series)
        memcpy(x, g->series + g->done, n * sizeof *x);
    else
        SS_TRY(g->type->fill(g->state, x, n, err));
    double mean = g->mean, sd = g->sd, total = g->total;
    for (size_t i = 0; (mean != 0 || sd != 1) && i < n; i++)
        x[i] = mean + sd * x[i];
    for (size_t i = 0; g->cumulative && i < n; i++)
        x[i] = total += x[i];
    g->total = total;
    g->done += n;
    *count = n;
    return SS_OK;
}

const char *ss_generator_describe(const ss_generator *generator)
{
    return generator->description;
}
