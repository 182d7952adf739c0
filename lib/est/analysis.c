/* Feeds one series to several estimators. */
#include "est/doubts.h"
#include "est/estimator.h"

#include <gsl/gsl_cdf.h>
#include <string.h>

enum { CONFIDENCE, DIFF, THREADS, MAX_SAMPLES };

static const ss_param params[] = {
    SS_CONFIDENCE_PARAM,
    {"diff", SS_FLAG, NULL, NULL, "analyse the increments of a cumulative series"},
    {"threads", SS_WHOLE, "[0, 1024]", "0", "how many to use; 0 is one on each processor"},
    SS_MAX_SAMPLES_PARAM,
    {0},
};

/* When every method streams, this much of the start is held for the diagnostics. */
enum { PREFIX = 1 << 15, MOST_SETTINGS = 64 };

struct ss_analysis {
    ss_values values;
    bool all, streams, have_previous;
    double previous;
    size_t count;
    ss_job job[SS_MOST_ESTIMATORS];
    ss_series series;
    ss_notes doubts;
    ss_fgn_source *source;
    void *context;
};

const ss_method *ss_analysis_method(void)
{
    static const ss_method method = {.name = "analysis", .summary = "of H", .params = params};
    return &method;
}

static ss_status choose_methods(ss_analysis *a, const char *list, ss_error *err)
{
    a->all = strcmp(list, "all") == 0;
    for (const ss_method *method; a->all && (method = ss_estimator(a->count)); a->count++)
        a->job[a->count].type = (const ss_estimator_type *)method;
    for (const char *at = list; !a->all && at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL) {
        char name[64] = "";
        const ss_method *method;
        ss_append(name, sizeof name, "%.*s", (int)strcspn(at, ","), at);
        SS_TRY(ss_find_method(ss_estimator, "method", name, &method, err));
        for (size_t i = 0; i < a->count; i++)
            if (&a->job[i].type->about == method)
                return SS_FAIL(err, SS_INVALID, "the method %s is given twice", name);
        a->job[a->count++].type = (const ss_estimator_type *)method;
    }
    return SS_OK;
}

/* Resolves those of the settings that the method has, and marks them as taken. */
static ss_status take_settings(const ss_method *method, const ss_setting *settings, bool *taken,
                               ss_values *values, ss_error *err)
{
    ss_setting own[MOST_SETTINGS + 1] = {{0}};
    for (size_t i = 0, n = 0; settings && settings[i].name; i++) {
        if (i == MOST_SETTINGS)
            return SS_FAIL(err, SS_INVALID, "there are more than %d settings", MOST_SETTINGS);
        if (ss_param_index(method, settings[i].name) >= 0) {
            own[n++] = settings[i];
            taken[i] = true;
        }
    }
    return ss_resolve(method, own, SS_AS_OPTION, values, err);
}

/* The extremes of N simulations lie at probability 1 / (N + 1). */
static ss_status check_bootstrap(const ss_job *job, double confidence, ss_error *err)
{
    int bootstrap = ss_param_index(&job->type->about, "bootstrap");
    double least = ceil(2 / (1 - confidence) - 1.001);
    if (bootstrap >= 0 && job->values.value[bootstrap] < least)
        return SS_FAIL(err, SS_INVALID, "--bootstrap must be at least %.0f for a confidence of %g",
                       least, confidence);
    return SS_OK;
}

static ss_status build(ss_analysis *a, const char *methods, const ss_setting *settings,
                       ss_error *err)
{
    bool taken[MOST_SETTINGS] = {0};
    SS_TRY(choose_methods(a, methods, err));
    SS_TRY(take_settings(ss_analysis_method(), settings, taken, &a->values, err));
    a->streams = true;
    for (ss_job *job = a->job; job < a->job + a->count; job++) {
        SS_TRY(take_settings(&job->type->about, settings, taken, &job->values, err));
        SS_TRY(check_bootstrap(job, a->values.value[CONFIDENCE], err));
        job->series = &a->series;
        job->z = gsl_cdf_ugaussian_Qinv((1 - a->values.value[CONFIDENCE]) / 2);
        SS_TRY(ss_job_start(job, err));
        a->streams &= job->type->add != NULL;
    }
    for (size_t i = 0; settings && settings[i].name; i++)
        if (!taken[i])
            return SS_FAIL(err, SS_INVALID, "%.100s does not use --%s", methods, settings[i].name);
    return ss_series_init(&a->series, a->streams ? PREFIX : SIZE_MAX,
                          (unsigned)a->values.value[THREADS], err);
}

ss_status ss_analysis_new(ss_analysis **analysis, const char *methods, const ss_setting *settings,
                          ss_error *err)
{
    ss_analysis *a;
    SS_ALLOC(a, 1, err);
    SS_RETURN_BUILT(build(a, methods ? methods : ss_estimator(0)->name, settings, err), analysis, a,
                    ss_analysis_free);
}

void ss_analysis_free(ss_analysis *analysis)
{
    if (!analysis)
        return;
    for (size_t i = 0; i < analysis->count; i++)
        ss_job_release(&analysis->job[i]);
    ss_series_release(&analysis->series);
    free(analysis);
}

const char *ss_analysis_name(const ss_analysis *analysis, size_t index)
{
    return index < analysis->count ? analysis->job[index].type->about.name : NULL;
}

void ss_analysis_set_source(ss_analysis *analysis, ss_fgn_source *source, void *context)
{
    analysis->source = source;
    analysis->context = context;
}

static size_t increments(ss_analysis *a, const double *x, size_t n, double *steps)
{
    size_t made = 0;
    for (size_t i = 0; i < n; i++) {
        if (a->have_previous)
            steps[made++] = x[i] - a->previous;
        a->previous = x[i];
        a->have_previous = true;
    }
    return made;
}

static ss_status add_chunk(ss_analysis *a, const double *x, size_t n, ss_error *err)
{
    double shifted[SS_SERIES_CHUNK];
    if (a->values.value[DIFF] != 0) {
        n = increments(a, x, n, shifted);
        x = shifted;
    }
    if (n == 0)
        return SS_OK;
    if (!a->streams)
        SS_TRY(
            ss_check_sample_limit(a->series.held + n, (size_t)a->values.value[MAX_SAMPLES], err));
    SS_TRY(ss_series_add(&a->series, x, n, shifted, err));
    for (ss_job *job = a->job; job < a->job + a->count; job++)
        if (job->type->add)
            job->type->add(job->state, shifted, n);
    return SS_OK;
}

static ss_status advise_on_memory(ss_status status, ss_error *err)
{
    if (status == SS_NO_MEMORY)
        ss_advise(err,
                  "-m wavelet, wavelet-fgn, variance and idc stream any length, as does --window");
    return status;
}

ss_status ss_analysis_add(ss_analysis *analysis, const double *x, size_t n, ss_error *err)
{
    ss_status status = SS_OK;
    for (size_t done = 0; status == SS_OK && done < n; done += SS_SERIES_CHUNK)
        status = add_chunk(analysis, x + done, ss_min(SS_SERIES_CHUNK, n - done), err);
    return advise_on_memory(status, err);
}

void ss_analysis_clear(ss_analysis *analysis)
{
    ss_series_clear(&analysis->series);
    analysis->have_previous = false;
    for (size_t i = 0; i < analysis->count; i++)
        ss_job_restart(&analysis->job[i]);
}

ss_status ss_analysis_check(const ss_analysis *analysis, ss_error *err)
{
    return ss_series_check(&analysis->series, err);
}

static ss_status run(ss_analysis *a, ss_job *job, ss_error *err)
{
    SS_TRY(ss_series_check(&a->series, err));
    if (a->all && job->type->needs_counts && a->series.extent.min < 0)
        return SS_FAIL(err, SS_BAD_DATA, "it is not for a series with negative values");
    SS_TRY(ss_job_run(job, err));
    int bootstrap = ss_param_index(&job->type->about, "bootstrap");
    if (bootstrap < 0 || !job->values.given[bootstrap])
        return SS_OK;
    if (!a->source)
        return SS_FAIL(err, SS_INVALID, "a bootstrap needs ss_analysis_set_source()");
    return ss_job_bootstrap(job, (size_t)job->values.value[bootstrap], a->values.value[CONFIDENCE],
                            a->source, a->context, err);
}

ss_status ss_analysis_estimate(ss_analysis *analysis, size_t index, const ss_estimate **estimate,
                               ss_error *err)
{
    if (index >= analysis->count)
        return SS_FAIL(err, SS_INVALID, "there is no estimator number %zu", index);
    *estimate = &analysis->job[index].result;
    return advise_on_memory(run(analysis, &analysis->job[index], err), err);
}

ss_status ss_analysis_diagnose(ss_analysis *analysis, ss_error *err)
{
    SS_TRY(ss_series_check(&analysis->series, err));
    return advise_on_memory(ss_find_doubts(&analysis->series, &analysis->doubts, err), err);
}

const char *ss_analysis_warning(const ss_analysis *analysis, size_t index)
{
    return ss_note_at(&analysis->doubts, index);
}
