/* The settings of a fit, and the fit of a series. */
#include "fit/fit.h"

#include "queue/future.h"

enum { AUTO, FGN, FARIMA };

static const ss_param options[] = {
    {"marginal", SS_CHOICE_AT(ss_fit_settings, marginal),
     "empirical|normal|exponential|gamma|pareto|uniform|weibull|lognormal|poisson|gamma-pareto",
     "empirical", "the family"},
    {"gop", SS_TEXT_AT(ss_fit_settings, gop), NULL, NULL,
     "the frame types in turn, such as IBBP; else found from the types"},
    {"process", SS_CHOICE_AT(ss_fit_settings, process), "auto|fgn|farima", "auto",
     "the correlation of the normal scores"},
    {"ar-order", SS_WHOLE_AT(ss_fit_settings, ar_order), "[0, 5]", NULL,
     "p of FARIMA(p,d,q); else the best of 0 to 2"},
    {"ma-order", SS_WHOLE_AT(ss_fit_settings, ma_order), "[0, 5]", NULL,
     "q of FARIMA(p,d,q); else the best of 0 to 2"},
    {"twin", SS_CHOICE_AT(ss_fit_settings, twin), "auto|gaussian|cascade", "auto",
     "the kind of twin; auto keeps the better"},
    SS_SLOT_PARAM(ss_fit_settings, NULL),
    SS_SAMPLE_UNIT_PARAM(ss_fit_settings),
    {"start", SS_REAL_AT(ss_fit_settings, start), "[0, 1e11]", NULL,
     "when the trace began, in seconds since 1970; else its own time, to the hour"},
    {"period", SS_TIME_AT(ss_fit_settings, period), "[0, 1e15]", NULL,
     "of the cycle, in samples or as 1d or 1w; 0 for none; else it is found"},
    {"cycle", SS_CHOICE_AT(ss_fit_settings, cycle), "common|own", NULL,
     "whether sources go through the cycle together; else it is guessed"},
    {"wander", SS_REAL_AT(ss_fit_settings, wander), "[0, 0.3]", NULL,
     "how far a cascade's level strays, as a share; else at most 0.02"},
    {"growth", SS_TEXT_AT(ss_fit_settings, growth), NULL, NULL,
     "to take out of a series, as 30%/y, or 0 for none; else any that is clear"},
    {"keep-marks", SS_FLAG_AT(ss_fit_settings, keep_marks), NULL, NULL,
     "keep marks as they are, even identifiers"},
    {"threads", SS_WHOLE_AT(ss_fit_settings, threads), "[0, 1024]", "1",
     "how many to use; 0 is one on each processor"},
    {0},
};

static const ss_method about = {.name = "fit", .summary = "a model", .params = options};

enum { USUAL_ORDER = 2 };

const ss_method *ss_fit_method(void)
{
    return &about;
}

static ss_status choose_candidates(const ss_fit_settings *s, ss_candidates *wanted, ss_error *err)
{
    bool has_p = !isnan(s->ar_order), has_q = !isnan(s->ma_order);
    if (s->process == FGN && (has_p || has_q))
        return SS_FAIL(err, SS_INVALID, "`ar-order` and `ma-order` belong to the process farima");
    size_t p = has_p ? (size_t)s->ar_order : 0, q = has_q ? (size_t)s->ma_order : 0;
    *wanted = (ss_candidates){.fgn = s->process != FARIMA && !has_p && !has_q,
                              .farima = s->process != FGN,
                              .tuned = s->process == AUTO && !has_p && !has_q,
                              .least_p = p,
                              .most_p = has_p ? p : USUAL_ORDER,
                              .least_q = q,
                              .most_q = has_q ? q : USUAL_ORDER};
    return SS_OK;
}

/* Whoever names a wander, a family or a process means the twin to have it. */
static int kind_of_twin(const ss_fit_settings *s)
{
    if (s->twin != SS_TWIN_AUTO)
        return s->twin;
    if (!isnan(s->wander))
        return SS_TWIN_SPLITTING;
    bool has_order = !isnan(s->ar_order) || !isnan(s->ma_order);
    return s->marginal != 0 || s->process != AUTO || has_order ? SS_TWIN_GAUSSIAN : SS_TWIN_AUTO;
}

ss_status ss_read_fit_settings(const ss_setting *given, ss_fit_settings *s, ss_error *err)
{
    s->axis = ss_unknown_axis();
    SS_TRY(ss_read_axis_settings(&about, given, &s->axis, s, err));
    s->axis.start = s->start;
    ss_choice_word(ss_find_param(&about, "marginal"), s->marginal, s->family, sizeof s->family);
    s->kind_of_twin = kind_of_twin(s);
    s->period_is_time = ss_dimension_given(given, "period") == SS_TIME;
    if (s->twin == SS_TWIN_GAUSSIAN && !isnan(s->wander))
        return SS_FAIL(err, SS_INVALID,
                       "`wander` belongs to a cascade, and not to `twin=gaussian`");
    return choose_candidates(s, &s->candidates, err);
}

/* Packets may well come at a constant rate. */
static ss_status check_series(const double *x, size_t n, bool of_packets, ss_error *err)
{
    if (n < SS_LEAST_SAMPLES)
        return SS_FAIL(err, SS_BAD_DATA, "%zu samples are too few: a fit needs %d", n,
                       SS_LEAST_SAMPLES);
    ss_extent extent = ss_kernels()->extent(x, n);
    if (!isfinite(extent.sum) || extent.max - extent.min > 1e100)
        return SS_FAIL(err, SS_BAD_DATA, "the values are too large; rescale them");
    if (extent.min == extent.max && of_packets && extent.max > 0)
        return SS_OK;
    if (extent.min == extent.max)
        return SS_FAIL(err, SS_BAD_DATA, "the series is constant, so there is nothing to fit");
    if (extent.max - extent.min < 1e-100)
        return SS_FAIL(err, SS_BAD_DATA, "the values are too small; rescale them");
    return SS_OK;
}

/* Constant work has no memory, and no other twin than itself. Doubts about the Gaussian part do not
 * concern a twin that does without it. */
static ss_status fit_twin(ss_fit *fit, const ss_fit_settings *s, ss_fit_input input, ss_error *err)
{
    ss_notes doubts = {0};
    ss_extent extent = ss_kernels()->extent(input.frames.x, input.frames.n);
    if (extent.min == extent.max) {
        fit->model->length = (double)input.frames.n;
        return ss_process_fgn(&fit->model->process, 0.5, err);
    }
    SS_TRY(ss_choose_correlation(fit->model, input.frames, input.scores, s->candidates,
                                 input.threads, &fit->correlation, &doubts, err));
    fit->model->process = fit->correlation.chosen;
    fit->negative = extent.min < 0;
    double period = s->period_is_time ? ss_samples_in(s->period, s->axis.slot) : s->period;
    ss_twin_request request = {.kind = s->kind_of_twin,
                               .cycle = {period, s->axis.slot, s->cycle, fit->model->gop[1] != 0},
                               .wander = s->wander,
                               .processes = s->candidates,
                               .gaussian_is_adequate = fit->correlation.adequate};
    SS_TRY(ss_choose_twin(fit->model, &input, request, &fit->twins, &fit->warnings, err));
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

ss_status ss_fit_series(ss_fit *fit, const ss_fit_settings *s, ss_fit_input input, ss_error *err)
{
    size_t n = input.frames.n;
    fit->gop_share = NAN;
    if (s->period_is_time && isnan(s->axis.slot))
        return SS_FAIL(
            err, SS_INVALID,
            "`period` as a time needs the time from one sample to the next, as `slot=5min`");
    SS_TRY(check_series(input.frames.x, n, input.goal, err));
    SS_TRY(ss_require_memory(SS_FIT_BYTES_A_SAMPLE * (double)n, err));
    if (!(fit->model = ss_model_alloc(err)))
        return SS_NO_MEMORY;
    fit->model->axis = s->axis;
    SS_SCRATCH(char, types, n, err);
    SS_SCRATCH(double, scores, n, err);
    SS_TRY(ss_settle_types(fit, s->gop.text, input.frames.types, types, n, err));
    input.frames.types = types;
    input.scores = scores;
    input.threads = ss_fit_threads(s);
    SS_TRY(ss_fit_types(fit, input.frames, s->family, scores, err));
    return fit_twin(fit, s, input, err);
}

ss_status ss_finish_fit(ss_fit *fit, ss_error *err)
{
    SS_AUTO char *text = NULL;
    ss_model *copy;
    SS_TRY(ss_model_format(fit->model, &text, err));
    ss_status status = ss_model_parse(&copy, text, strlen(text), "the model", err);
    if (status == SS_OK)
        ss_model_free(copy);
    else
        ss_prefix_message(err, "no usable model fits this input");
    ss_write_report(fit);
    return status;
}

/* Long memory alone gives so sure a slope in at most 1 trace of 100. */
#define CLEAR_TREND 5
#define SLIGHT_TREND 0.1

static ss_status find_trend(const ss_fit_settings *s, ss_frames frames, ss_growth *trend,
                            ss_error *err)
{
    double stated, level[SS_MOST_PARTS];
    SS_TRY(ss_read_growth(s->growth.text, s->axis.slot, &stated, err));
    if (!isnan(stated)) {
        trend->rate = stated * (double)frames.n;
        return fabs(trend->rate) < 10
                   ? SS_OK
                   : SS_FAIL(err, SS_INVALID, "that `growth` is too steep for so long a trace");
    }
    if (frames.n < SS_LEAST_FOR_SPLITTING || !(ss_kernels()->extent(frames.x, frames.n).min >= 0))
        return SS_OK;
    SS_TRY(ss_measure_growth(frames.x, frames.n, s->axis.slot, level, trend, err));
    if (!(fabs(trend->rate) > fmax(CLEAR_TREND * trend->error, SLIGHT_TREND)))
        *trend = (ss_growth){0};
    return SS_OK;
}

static ss_status build(ss_fit *fit, ss_frames frames, const ss_setting *settings,
                       const ss_watcher *watcher, ss_error *err)
{
    SS_AUTO double *levelled = NULL;
    ss_fit_settings s;
    SS_TRY(ss_read_fit_settings(settings, &s, err));
    SS_TRY(find_trend(&s, frames, &fit->levelled, err));
    if (fit->levelled.rate != 0) {
        SS_ALLOC(levelled, frames.n, err);
        for (size_t t = 0; t < frames.n; t++)
            levelled[t] = frames.x[t] /
                          exp(ss_level_at(fit->levelled, ((double)t + 0.5) / (double)frames.n - 1));
        frames.x = levelled;
    }
    SS_TRY(ss_fit_series(fit, &s, (ss_fit_input){frames, fit->levelled, .watcher = watcher}, err));
    return ss_finish_fit(fit, err);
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

bool ss_fit_has_trend(const ss_fit *fit)
{
    return fit->levelled.rate != 0;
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
    if (index < fit->packet_check.rows)
        return &fit->packet_check.row[index];
    index -= fit->packet_check.rows;
    return fit->model->flows && index < SS_SLOWDOWNS ? &fit->slowdown[index] : NULL;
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
