/* Splits a trace by frame type, fits a marginal to each and a process to all the normal scores, and
 * then looks for a better twin than that. */
#include "core/memory.h"
#include "core/methods.h"
#include "core/sort.h"
#include "est/series.h"
#include "fit/gop.h"
#include "fit/marginal.h"
#include "fit/report.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

typedef struct {
    int marginal, process, twin;
    double period, wander;
    ss_text gop;
    double ar_order, ma_order;
} fit_settings;

enum { AUTO, FGN, FARIMA };

static const ss_option options[] = {
    {"marginal", SS_CHOICE_AT(fit_settings, marginal),
     "empirical|normal|exponential|gamma|pareto|uniform|weibull|lognormal|poisson|gamma-pareto",
     "empirical", "the family"},
    {"gop", SS_TEXT_AT(fit_settings, gop), NULL, NULL,
     "the frame types in turn, such as IBBP; else found from the types"},
    {"process", SS_CHOICE_AT(fit_settings, process), "auto|fgn|farima", "auto",
     "the correlation of the normal scores"},
    {"ar-order", SS_WHOLE_AT(fit_settings, ar_order), "[0, 5]", NULL,
     "p of FARIMA(p,d,q); else the best of 0 to 2"},
    {"ma-order", SS_WHOLE_AT(fit_settings, ma_order), "[0, 5]", NULL,
     "q of FARIMA(p,d,q); else the best of 0 to 2"},
    {"twin", SS_CHOICE_AT(fit_settings, twin), "auto|gaussian|cascade", "auto",
     "the kind of twin; auto keeps the better"},
    {"period", SS_REAL_AT(fit_settings, period), "[0, 1e15]", NULL,
     "the samples in a day or a week, or 0 for no cycle; else it is found"},
    {"wander", SS_REAL_AT(fit_settings, wander), "[0, 0.3]", NULL,
     "how far a cascade's level strays, as a share; else at most 0.02"},
    {0},
};

static const ss_about about = {.name = "fit", .summary = "a model", .options = options};

struct ss_fit {
    ss_model *model;
    ss_findings findings;
    char report[16384];
    const char *summary; /* the end of the report */
    ss_notes warnings;
};

enum { LEAST_OF_A_TYPE = 4, USUAL_ORDER = 2 };

#define POOR_DISTANCE 0.05
#define POOR_PATTERN 0.8

const ss_method *ss_fit_method(void)
{
    return ss_public_method(&about);
}

static ss_status choose_candidates(const fit_settings *s, ss_candidates *wanted, ss_error *err)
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

static ss_status settle_types(ss_fit *fit, const char *gop, const char *given, char *types,
                              size_t n, ss_error *err)
{
    char found[SS_MAX_GOP + 1];
    for (size_t t = 0; given && t < n; t++)
        if ((given[t] | 0x20) < 'a' || (given[t] | 0x20) > 'z')
            return SS_FAIL(err, SS_BAD_DATA, "sample %zu: a frame type must be a letter", t + 1);
    double *share = &fit->findings.gop_share;
    if (given && !gop) {
        ss_find_gop(given, n, found);
        size_t length = strlen(found);
        *share = ss_gop_share(given, n, found, length);
        if (*share < POOR_PATTERN)
            SS_TRY(ss_mix_gop(given, n, found, err));
        fit->findings.mixed_gop = strlen(found) != length;
        gop = found;
    } else if (given && *gop) {
        *share = ss_gop_share(given, n, gop, strlen(gop));
    }
    if (*share < POOR_PATTERN && !fit->findings.mixed_gop)
        ss_add_note(&fit->warnings, SS_CAUSE_OTHER,
                    "only %.0f%% of the frames follow the pattern %.40s, so the twin's mix of "
                    "types may differ; see `gop`",
                    100 * *share, gop);
    if (gop)
        SS_TRY(ss_model_set_gop(fit->model, gop, err));
    else
        fit->model->gop[0] = SS_ANY_TYPE;
    size_t period = strlen(fit->model->gop);
    for (size_t t = 0; t < n; t++)
        types[t] = *(given ? given + t : fit->model->gop + t % period);
    return SS_OK;
}

static void judge_marginal(ss_fit *fit, int type, const double *sorted, size_t n)
{
    const ss_dist *dist = fit->model->marginal[type];
    double gap = ss_marginal_distance(dist, sorted, n);
    fit->findings.marginal[fit->findings.marginals++] =
        (ss_marginal_fit){.type = (char)type,
                          .dist = dist,
                          .n = n,
                          .mean = gsl_stats_mean(sorted, 1, n),
                          .sd = gsl_stats_sd(sorted, 1, n),
                          .distance = gap};
    if (gap > POOR_DISTANCE + 1.63 / sqrt((double)n))
        ss_add_note(&fit->warnings, SS_CAUSE_OTHER,
                    "%s fits poorly (Kolmogorov-Smirnov distance %.2g); the default, "
                    "empirical, follows any shape",
                    ss_dist_name(dist), gap);
    if (isinf(ss_dist_variance(dist)))
        ss_add_note(&fit->warnings, SS_CAUSE_OTHER,
                    "the fitted %s has infinite variance, so a twin will not keep H",
                    ss_dist_name(dist));
}

/* Ties share the score of their middle rank. Frames of a type outside the pattern are scored too.
 */
static ss_status fit_type(ss_fit *fit, ss_frames f, int type, const char *family, double *scores,
                          ss_error *err)
{
    SS_AUTO double *x = NULL;
    SS_AUTO size_t *place = NULL;
    SS_AUTO size_t *order = NULL;
    size_t n = 0;
    SS_ALLOC(x, f.n, err);
    SS_ALLOC(place, f.n, err);
    for (size_t t = 0; t < f.n; t++) {
        if (f.types[t] == type) {
            place[n] = t;
            x[n++] = f.x[t];
        }
    }
    SS_TRY(ss_sort_order(x, n, &order, err));
    for (size_t first = 0, end; first < n; first = end) {
        end = ss_end_of_ties(x, order, n, first);
        double score = gsl_cdf_ugaussian_Pinv((double)(first + end) / 2 / (double)n);
        for (size_t r = first; r < end; r++)
            scores[place[order[r]]] = score;
    }
    if (!strchr(fit->model->gop, type)) {
        ss_add_note(&fit->warnings, SS_CAUSE_OTHER,
                    "the %zu frames of type %c are not in the pattern, nor in the model", n, type);
        return SS_OK;
    }
    if (n < LEAST_OF_A_TYPE)
        return SS_FAIL(err, SS_BAD_DATA, "%zu frames of type %c are too few to fit", n, type);
    for (size_t r = 0; r < n; r++)
        x[r] = f.x[place[order[r]]];
    SS_TRY(ss_fit_marginal(family, x, n, &fit->model->marginal[type], err));
    judge_marginal(fit, type, x, n);
    return SS_OK;
}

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

/* Whoever names a wander, a family or a process means the twin to have it. */
static int kind_of_twin(const fit_settings *s)
{
    bool named =
        s->marginal != 0 || s->process != AUTO || !isnan(s->ar_order) || !isnan(s->ma_order);
    return s->twin != SS_TWIN_AUTO ? s->twin
           : !isnan(s->wander)     ? SS_TWIN_CASCADE
           : named                 ? SS_TWIN_GAUSSIAN
                                   : SS_TWIN_AUTO;
}

/* Doubts about the Gaussian part do not concern a twin that does without it. */
static ss_status fit_twin(ss_fit *fit, const fit_settings *s, ss_subject subject,
                          ss_candidates wanted, ss_error *err)
{
    ss_findings *f = &fit->findings;
    ss_notes doubts = {0};
    SS_TRY(ss_choose_correlation(fit->model, subject.frames, subject.scores, wanted,
                                 &f->correlation, &doubts, err));
    fit->model->process = f->correlation.chosen;
    f->negative = ss_kernels()->extent(subject.frames.x, subject.frames.n).min < 0;
    ss_twin_request request = {.kind = kind_of_twin(s),
                               .period = s->period,
                               .wander = s->wander,
                               .processes = wanted,
                               .gaussian_is_adequate = f->correlation.adequate};
    SS_TRY(ss_choose_twin(fit->model, &subject, request, &f->twins, &fit->warnings, err));
    for (size_t i = 0; i < doubts.count && !fit->model->recipe; i++)
        ss_add_note(&fit->warnings, ss_error_cause(&doubts.note[i]), "%s", doubts.note[i].message);
    return SS_OK;
}

static ss_status build(ss_fit *fit, ss_frames frames, const ss_setting *settings,
                       const ss_watcher *watcher, ss_error *err)
{
    fit_settings s;
    char family[32];
    ss_candidates wanted;
    SS_AUTO char *types = NULL;
    SS_AUTO double *scores = NULL;
    SS_TRY(ss_read_settings(&about, settings, &s, err));
    ss_choice_word(ss_find_option(&about, "marginal"), s.marginal, family, sizeof family);
    fit->findings.gop_share = NAN;
    if (s.twin == SS_TWIN_GAUSSIAN && !isnan(s.wander))
        return SS_FAIL(err, SS_INVALID,
                       "`wander` belongs to a cascade, and not to `twin=gaussian`");
    SS_TRY(choose_candidates(&s, &wanted, err));
    SS_TRY(check_series(frames.x, frames.n, err));
    SS_TRY(ss_require_memory(112 * (double)frames.n, err));
    SS_ALLOC(fit->model, 1, err);
    SS_ALLOC(types, frames.n, err);
    SS_ALLOC(scores, frames.n, err);
    SS_TRY(settle_types(fit, s.gop.text, frames.types, types, frames.n, err));
    frames.types = types;

    for (int type = 1; type < SS_FRAME_TYPES; type++)
        if (memchr(types, type, frames.n))
            SS_TRY(fit_type(fit, frames, type, family, scores, err));
    SS_TRY(ss_model_link(fit->model, err));
    SS_TRY(fit_twin(fit, &s, (ss_subject){.frames = frames, .scores = scores, .watcher = watcher},
                    wanted, err));
    fit->summary = ss_report_findings(&fit->findings, fit->model, fit->report, sizeof fit->report);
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
    return index < fit->findings.marginals ? &fit->findings.marginal[index] : NULL;
}

const ss_correlation_fit *ss_fit_correlation_at(const ss_fit *fit, size_t index)
{
    return index < fit->findings.correlation.count ? &fit->findings.correlation.tried[index] : NULL;
}

const ss_twin_fit *ss_fit_twin_at(const ss_fit *fit, size_t index)
{
    return index < fit->findings.twins.count ? &fit->findings.twins.tried[index] : NULL;
}

const ss_comparison *ss_fit_comparison_at(const ss_fit *fit, size_t index)
{
    return index < fit->findings.twins.rows ? &fit->findings.twins.row[index] : NULL;
}

double ss_fit_gop_share(const ss_fit *fit)
{
    return fit->findings.gop_share;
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
