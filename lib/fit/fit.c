/* Fits the Gaussian part of a model, and then looks for a better twin than that. */
#include "core/memory.h"
#include "core/parallel.h"
#include "est/series.h"
#include "fit/series.h"
#include "fit/types.h"

#include <math.h>

static ss_status check_series(const double *x, size_t n, ss_error *err)
{
    if (n < SS_LEAST_SAMPLES)
        return SS_FAIL(err, SS_BAD_DATA, "%zu samples are too few: a fit needs %d", n,
                       SS_LEAST_SAMPLES);
    ss_extent extent = ss_kernels()->extent(x, n);
    if (!isfinite(extent.sum) || extent.max - extent.min > 1e100)
        return SS_FAIL(err, SS_BAD_DATA, "the values are too large; rescale them");
    if (extent.min == extent.max)
        return SS_FAIL(err, SS_BAD_DATA, "the series is constant, so there is nothing to fit");
    if (extent.max - extent.min < 1e-100)
        return SS_FAIL(err, SS_BAD_DATA, "the values are too small; rescale them");
    return SS_OK;
}

/* Doubts about the Gaussian part do not concern a twin that does without it. */
static ss_status fit_twin(ss_fit *fit, const ss_fit_settings *s, ss_subject subject, ss_error *err)
{
    ss_notes doubts = {0};
    SS_TRY(ss_choose_correlation(fit->model, subject.frames, subject.scores, s->candidates,
                                 subject.threads, &fit->correlation, &doubts, err));
    fit->model->process = fit->correlation.chosen;
    fit->negative = ss_kernels()->extent(subject.frames.x, subject.frames.n).min < 0;
    double period = s->period_is_time ? ss_samples_in(s->period, s->axis.slot) : s->period;
    ss_twin_request request = {.kind = s->kind_of_twin,
                               .cycle = {period, s->axis.slot, s->cycle, fit->model->gop[1] != 0},
                               .wander = s->wander,
                               .processes = s->candidates,
                               .gaussian_is_adequate = fit->correlation.adequate};
    SS_TRY(ss_choose_twin(fit->model, &subject, request, &fit->twins, &fit->warnings, err));
    if (ss_model_profile(fit->model) && isnan(s->period))
        ss_keep_calendar(&fit->model->blueprint->profile, s->axis.slot, &fit->warnings);
    fit->model->sharing_chosen = s->cycle != SS_NO_CHOICE && ss_model_profile(fit->model);
    if (s->cycle != SS_NO_CHOICE && !fit->model->sharing_chosen)
        ss_add_note(&fit->warnings, SS_CAUSE_OTHER,
                    "the model has no cycle, so `cycle` changes nothing; `period` gives it one");
    for (size_t i = 0; i < doubts.count && !fit->model->blueprint; i++)
        ss_add_note(&fit->warnings, ss_error_cause(&doubts.note[i]), "%s", doubts.note[i].message);
    return SS_OK;
}

ss_status ss_fit_series(ss_fit *fit, const ss_fit_settings *s, ss_subject subject, ss_error *err)
{
    SS_AUTO char *types = NULL;
    SS_AUTO double *scores = NULL;
    size_t n = subject.frames.n;
    fit->gop_share = NAN;
    if (s->period_is_time && isnan(s->axis.slot))
        return SS_FAIL(
            err, SS_INVALID,
            "`period` as a time needs the time from one sample to the next, as `slot=5min`");
    SS_TRY(check_series(subject.frames.x, n, err));
    SS_TRY(ss_require_memory(SS_FIT_BYTES_A_SAMPLE * (double)n, err));
    if (!(fit->model = ss_model_alloc(err)))
        return SS_NO_MEMORY;
    fit->model->axis = s->axis;
    SS_ALLOC(types, n, err);
    SS_ALLOC(scores, n, err);
    SS_TRY(ss_settle_types(fit, s->gop.text, subject.frames.types, types, n, err));
    subject.frames.types = types;
    subject.scores = scores;
    subject.threads = (unsigned)ss_min(ss_thread_count((unsigned)s->threads), SS_MOST_FIT_THREADS);
    SS_TRY(ss_fit_types(fit, subject.frames, s->family, scores, err));
    return fit_twin(fit, s, subject, err);
}

static ss_status build(ss_fit *fit, ss_frames frames, const ss_setting *settings,
                       const ss_watcher *watcher, ss_error *err)
{
    ss_fit_settings s;
    SS_TRY(ss_read_fit_settings(settings, &s, err));
    SS_TRY(ss_fit_series(fit, &s, (ss_subject){.frames = frames, .watcher = watcher}, err));
    ss_write_report(fit);
    return SS_OK;
}

ss_status ss_fit_watched(ss_fit **fit, const double *x, const char *types, size_t n,
                         const ss_setting *settings, const ss_watcher *watcher, ss_error *err)
{
    ss_fit *made;
    SS_ALLOC(made, 1, err);
    SS_RETURN_BUILT(build(made, (ss_frames){x, types, n}, settings, watcher, err), fit, made,
                    ss_fit_free);
}

ss_status ss_fit_new(ss_fit **fit, const double *x, const char *types, size_t n,
                     const ss_setting *settings, ss_error *err)
{
    return ss_fit_watched(fit, x, types, n, settings, NULL, err);
}

void ss_fit_free(ss_fit *fit)
{
    if (fit)
        ss_model_free(fit->model);
    free(fit);
}

const ss_model *ss_fit_model(const ss_fit *fit)
{
    return fit->model;
}

const ss_marginal_fit *ss_fit_marginal_at(const ss_fit *fit, size_t index)
{
    return index < fit->marginals ? &fit->marginal[index] : NULL;
}

const ss_correlation_fit *ss_fit_correlation_at(const ss_fit *fit, size_t index)
{
    return index < fit->correlation.count ? &fit->correlation.tried[index] : NULL;
}

const ss_twin_fit *ss_fit_twin_at(const ss_fit *fit, size_t index)
{
    return index < fit->twins.count ? &fit->twins.tried[index] : NULL;
}

const ss_comparison *ss_fit_comparison_at(const ss_fit *fit, size_t index)
{
    if (index < fit->twins.rows)
        return &fit->twins.row[index];
    index -= fit->twins.rows;
    return index < fit->likeness.rows ? &fit->likeness.row[index] : NULL;
}

double ss_fit_gop_share(const ss_fit *fit)
{
    return fit->gop_share;
}

const char *ss_fit_report(const ss_fit *fit)
{
    return fit->report;
}

const char *ss_fit_summary(const ss_fit *fit)
{
    return fit->summary;
}

const char *ss_fit_warning(const ss_fit *fit, size_t index)
{
    return ss_note_at(&fit->warnings, index);
}
