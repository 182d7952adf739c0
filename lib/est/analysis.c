/* Feeds one series to several estimators. */
#include "data/axis.h"
#include "est/estimator.h"
#include "est/verdict.h"

#include <gsl/gsl_cdf.h>

/* The estimators of list.h, by number and by name. */

static const ss_estimator_type *const estimators[] = {
#define ESTIMATOR(name) &ss_##name##_estimator,
#include "est/list.h"
#undef ESTIMATOR
};
_Static_assert(SS_LENGTH(estimators) <= SS_MOST_ESTIMATORS, "raise SS_MOST_ESTIMATORS");

static const ss_estimator_type *estimator_at(size_t index)
{
    return index < SS_LENGTH(estimators) ? estimators[index] : NULL;
}

static const ss_method *about_at(size_t index)
{
    return index < SS_LENGTH(estimators) ? &estimators[index]->about : NULL;
}

/* NULL past the end. */
static ss_status find_estimator(const char *name, const ss_estimator_type **type, ss_error *err)
{
    const ss_method *method;
    SS_TRY(ss_find_method(about_at, "method", name, &method, err));
    *type = (const ss_estimator_type *)method;
    return SS_OK;
}

const ss_method *ss_estimator(size_t index)
{
    return about_at(index);
}

const ss_axes *ss_estimator_axes(const char *name)
{
    const ss_estimator_type *type;
    return find_estimator(name, &type, NULL) == SS_OK ? &type->axes : NULL;
}

typedef struct {
    double confidence, threads, max_samples, slot;
    bool diff;
} analysis_settings;

static const ss_param options[] = {
    SS_CONFIDENCE_PARAM(analysis_settings),
    {"diff", SS_FLAG_AT(analysis_settings, diff), NULL, NULL,
     "analyse the increments of a cumulative series"},
    SS_SLOT_PARAM(analysis_settings, NULL),
    {"threads", SS_WHOLE_AT(analysis_settings, threads), "[0, 1024]", "0",
     "how many to use; 0 is one on each processor"},
    SS_MAX_SAMPLES_PARAM(analysis_settings),
    {0},
};

static const ss_method about = {.name = "analysis", .summary = "of H", .params = options};

enum { MOST_JOBS = 96, MOST_SETTINGS = 64 };

struct ss_analysis {
    analysis_settings settings;
    const ss_estimator_type *type[SS_MOST_ESTIMATORS];
    void *own_settings[SS_MOST_ESTIMATORS];
    size_t types;
    bool all, streams, have_previous;
    double previous;
    size_t count;
    ss_job job[MOST_JOBS];
    ss_series series;
    ss_notes doubts;
    ss_ranges ranges;
    ss_judgement judgement;
    ss_fgn_source *source;
    void *context;
};

const ss_method *ss_analysis_method(void)
{
    return &about;
}

static ss_status choose_methods(ss_analysis *a, const char *list, ss_error *err)
{
    a->all = strcmp(list, "all") == 0;
    for (; a->all && estimator_at(a->types); a->types++)
        a->type[a->types] = estimator_at(a->types);
    for (const char *at = list; !a->all && at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL) {
        char name[64] = "";
        const ss_estimator_type *type;
        ss_append(name, sizeof name, "%.*s", (int)strcspn(at, ","), at);
        SS_TRY(find_estimator(name, &type, err));
        for (size_t i = 0; i < a->types; i++)
            if (a->type[i] == type)
                return SS_FAIL(err, SS_INVALID, "the method %s is given twice", name);
        a->type[a->types++] = type;
    }
    return SS_OK;
}

/* Reads those of the settings that the method has, and marks them as taken. */
static ss_status take_settings(const ss_method *method, const ss_setting *settings, bool *taken,
                               void *into, ss_error *err)
{
    ss_setting own[MOST_SETTINGS + 1] = {{0}};
    for (size_t i = 0, n = 0; settings && settings[i].name; i++) {
        if (i == MOST_SETTINGS)
            return SS_FAIL(err, SS_INVALID, "there are more than %d settings", MOST_SETTINGS);
        if (ss_find_param(method, settings[i].name)) {
            own[n++] = settings[i];
            taken[i] = true;
        }
    }
    return ss_read_settings(method, own, into, err);
}

/* NaN if none are asked for. */
static double simulations_of(const ss_job *job)
{
    const ss_param *option = ss_find_param(&job->type->about, "bootstrap");
    return option ? ss_param_number(option, job->settings) : NAN;
}

static ss_status add_job(ss_analysis *a, size_t type, double q, ss_error *err)
{
    if (a->count == MOST_JOBS)
        return SS_FAIL(err, SS_INVALID, "`q` has too many values");
    ss_job *job = &a->job[a->count++];
    *job = (ss_job){.type = a->type[type],
                    .settings = a->own_settings[type],
                    .series = &a->series,
                    .q = q,
                    .slot = a->settings.slot,
                    .z = gsl_cdf_ugaussian_Qinv((1 - a->settings.confidence) / 2)};
    /* The extremes of N simulations lie at probability 1 / (N + 1). */
    double least = ceil(2 / (1 - a->settings.confidence) - 1.001);
    if (simulations_of(job) < least)
        return SS_FAIL(err, SS_INVALID, "`bootstrap` must be at least %.0f for a confidence of %g",
                       least, a->settings.confidence);
    return ss_job_start(job, err);
}

/* A method with a list of orders runs once for each; among all the others, only at the usual 2. */
static ss_status add_jobs(ss_analysis *a, size_t type, const ss_setting *given, ss_error *err)
{
    const ss_param *option = ss_find_param(&a->type[type]->about, "q");
    if (!option || (a->all && !ss_is_given(given, "q")))
        return add_job(a, type, option ? 2 : NAN, err);
    const ss_list *orders = ss_param_list(option, a->own_settings[type]);
    for (size_t i = 0; i < orders->count; i++)
        SS_TRY(add_job(a, type, orders->value[i], err));
    return SS_OK;
}

static ss_status build(ss_analysis *a, const char *methods, const ss_setting *settings,
                       ss_error *err)
{
    bool taken[MOST_SETTINGS] = {0};
    SS_TRY(choose_methods(a, methods, err));
    SS_TRY(take_settings(&about, settings, taken, &a->settings, err));
    a->streams = true;
    for (size_t i = 0; i < a->types; i++) {
        a->own_settings[i] = ss_alloc(1, ss_max(1, a->type[i]->settings_size), err);
        if (!a->own_settings[i])
            return SS_NO_MEMORY;
        SS_TRY(take_settings(&a->type[i]->about, settings, taken, a->own_settings[i], err));
        SS_TRY(add_jobs(a, i, settings, err));
        a->streams &= a->type[i]->add != NULL;
    }
    for (size_t i = 0; settings && settings[i].name; i++)
        if (!taken[i])
            return SS_FAIL_BECAUSE(err, SS_INVALID, SS_CAUSE_UNUSED_SETTING,
                                   "%.100s does not use `%s`", methods, settings[i].name);
    return ss_series_init(&a->series, a->streams ? SS_SERIES_START : SIZE_MAX,
                          (unsigned)a->settings.threads, err);
}

ss_status ss_analysis_new(ss_analysis **analysis, const char *methods, const ss_setting *settings,
                          ss_error *err)
{
    ss_analysis *a;
    SS_ALLOC(a, 1, err);
    if (!methods) /* whoever names the process means it to be fitted */
        methods = ss_is_given(settings, "process") ? "whittle" : "auto";
    SS_RETURN_BUILT(build(a, methods, settings, err), analysis, a, ss_analysis_free);
}

void ss_analysis_free(ss_analysis *analysis)
{
    if (!analysis)
        return;
    for (size_t i = 0; i < analysis->count; i++)
        ss_job_release(&analysis->job[i]);
    for (size_t i = 0; i < analysis->types && analysis->own_settings[i]; i++) {
        ss_release_settings(&analysis->type[i]->about, analysis->own_settings[i]);
        free(analysis->own_settings[i]);
    }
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

ss_status ss_analysis_add(ss_analysis *analysis, const double *x, size_t n, ss_error *err)
{
    ss_analysis *a = analysis;
    for (size_t done = 0; done < n; done += SS_SERIES_CHUNK) {
        double steps[SS_SERIES_CHUNK];
        size_t part = ss_min(SS_SERIES_CHUNK, n - done);
        if (a->settings.diff)
            part = increments(a, x + done, part, steps);
        if (!a->streams)
            SS_TRY(
                ss_check_sample_limit(a->series.held + part, (size_t)a->settings.max_samples, err));
        SS_TRY(ss_feed_jobs(a->job, a->count, a->settings.diff ? steps : x + done, part, err));
    }
    return SS_OK;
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

ss_status ss_analysis_estimate(ss_analysis *analysis, size_t index, const ss_estimate **estimate,
                               ss_error *err)
{
    ss_analysis *a = analysis;
    if (index >= a->count)
        return SS_FAIL(err, SS_INVALID, "there is no estimator number %zu", index);
    ss_job *job = &a->job[index];
    *estimate = &job->result;
    SS_TRY(ss_series_check(&a->series, err));
    if (a->all && job->type->needs_counts && a->series.extent.min < 0)
        return SS_FAIL(err, SS_BAD_DATA, "it is not for a series with negative values");
    SS_TRY(ss_job_run(job, err));

    if (isnan(simulations_of(job)))
        return SS_OK;
    if (!a->source)
        return SS_FAIL(err, SS_INVALID, "a bootstrap needs ss_analysis_set_source()");
    return ss_job_bootstrap(job, (size_t)simulations_of(job), a->settings.confidence, a->source,
                            a->context, err);
}

ss_status ss_analysis_diagnose(ss_analysis *analysis, ss_error *err)
{
    SS_TRY(ss_series_check(&analysis->series, err));
    bool mind_cycles = false, mind_any = false;
    for (size_t i = 0; i < analysis->types; i++) {
        mind_cycles |= !analysis->type[i]->ignores_cycles;
        mind_any |= !analysis->type[i]->needs_no_warnings;
    }
    return mind_any ? ss_find_doubts(&analysis->series, mind_cycles, &analysis->doubts, err)
                    : SS_OK;
}

ss_status ss_analysis_by_scale(ss_analysis *analysis, ss_error *err)
{
    ss_analysis *a = analysis;
    a->ranges.count = 0;
    if (a->streams)
        return SS_FAIL(err, SS_INVALID,
                       "a verdict or a range needs the whole series; choose whittle-robust");
    SS_TRY(ss_series_check(&a->series, err));
    return ss_find_ranges(&a->series, a->settings.slot, a->job->z, &a->ranges, err);
}

const ss_estimate *ss_analysis_range(const ss_analysis *analysis, size_t index)
{
    return index < analysis->ranges.count ? &analysis->ranges.range[index] : NULL;
}

ss_status ss_analysis_verdict(ss_analysis *analysis, const ss_verdict **verdict, ss_error *err)
{
    ss_analysis *a = analysis;
    SS_TRY(ss_analysis_by_scale(a, err));
    *verdict = &a->judgement.verdict;
    return ss_judge_memory(&a->series, a->settings.slot, a->job->z, &a->ranges.sentences,
                           &a->judgement, err);
}

const char *ss_analysis_warning(const ss_analysis *analysis, size_t index)
{
    return ss_note_at(&analysis->doubts, index);
}

static ss_status summarise(ss_analysis *a, const double *x, size_t n, ss_hurst *hurst,
                           ss_error *err)
{
    const ss_estimate *e;
    if (a->count != 1)
        return SS_FAIL(err, SS_INVALID, "give one method; an ss_analysis takes several");
    SS_TRY(ss_analysis_add(a, x, n, err));
    SS_TRY(ss_analysis_estimate(a, 0, &e, err));
    SS_TRY(ss_analysis_diagnose(a, err));
    *hurst = (ss_hurst){.value = e->hurst, .se = e->se, .lo = e->lo, .hi = e->hi};
    if (a->doubts.count > 0 || e->warning)
        hurst->warning = a->doubts.count > 0 ? a->doubts.note[0] : a->job[0].warning;
    return SS_OK;
}

ss_status ss_estimate_hurst(const double *x, size_t n, const char *method, ss_hurst *hurst,
                            ss_error *err)
{
    ss_analysis *analysis;
    SS_TRY(ss_analysis_new(&analysis, method, NULL, err));
    ss_status status = summarise(analysis, x, n, hurst, err);
    ss_analysis_free(analysis);
    return status;
}
