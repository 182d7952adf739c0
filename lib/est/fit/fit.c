/* Splits a trace by frame type, fits a marginal to each, and a process to all the normal scores. */
#include "est/fit/fit.h"

#include "core/settings.h"
#include "core/sort.h"
#include "est/estimator.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <string.h>

enum { MARGINAL, GOP, PROCESS, AR_ORDER, MA_ORDER };
enum { AUTO, FGN, FARIMA };

static const ss_param params[] = {
    {"marginal", SS_CHOICE,
     "empirical|normal|exponential|gamma|pareto|uniform|weibull|lognormal|poisson|gamma-pareto",
     "empirical", "the family"},
    {"gop", SS_TEXT, NULL, NULL, "the frame types in turn, such as IBBP; else found from --type"},
    {"process", SS_CHOICE, "auto|fgn|farima", "auto", "the correlation of the normal scores"},
    {"ar-order", SS_WHOLE, "[0, 5]", NULL, "p of FARIMA(p,d,q); else the best of 0 to 2"},
    {"ma-order", SS_WHOLE, "[0, 5]", NULL, "q of FARIMA(p,d,q); else the best of 0 to 2"},
    {0},
};

enum { LEAST_OF_A_TYPE = 4, USUAL_ORDER = 2 };

#define POOR_DISTANCE 0.05
#define POOR_PATTERN 0.8

const ss_method *ss_fit_method(void)
{
    static const ss_method method = {.name = "fit", .summary = "a model", .params = params};
    return &method;
}

static ss_status choose_candidates(const ss_values *v, ss_candidates *wanted, ss_error *err)
{
    bool has_p = v->given[AR_ORDER], has_q = v->given[MA_ORDER];
    if (v->value[PROCESS] == FGN && (has_p || has_q))
        return SS_FAIL(err, SS_INVALID, "--ar-order and --ma-order belong to the process farima");
    size_t p = has_p ? (size_t)v->value[AR_ORDER] : 0, q = has_q ? (size_t)v->value[MA_ORDER] : 0;
    *wanted = (ss_candidates){.fgn = v->value[PROCESS] != FARIMA && !has_p && !has_q,
                              .farima = v->value[PROCESS] != FGN,
                              .tuned = v->value[PROCESS] == AUTO && !has_p && !has_q,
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
    if (given && !gop) {
        ss_find_gop(given, n, found);
        gop = found;
    }
    if (given && *gop) {
        double share = ss_gop_share(given, n, gop, strlen(gop));
        SS_REPORT(fit, "gop %.60s covers %.1f%% of the frames\n", gop, 100 * share);
        if (share < POOR_PATTERN)
            ss_add_note(&fit->warnings,
                        "only %.0f%% of the frames follow the pattern %.40s, so the twin's mix of "
                        "types may differ; see --gop",
                        100 * share, gop);
    }
    if (gop)
        SS_TRY(ss_model_set_gop(fit->model, gop, err));
    else
        fit->model->gop[0] = SS_ANY_TYPE;
    size_t period = strlen(fit->model->gop);
    for (size_t t = 0; t < n; t++)
        types[t] = *(given ? given + t : fit->model->gop + t % period);
    return SS_OK;
}

/* Kolmogorov and Smirnov's. */
static double distance(const ss_dist *dist, const double *sorted, size_t n)
{
    double largest = 0;
    for (size_t first = 0, end = 0; first < n; first = end) {
        while (end < n && sorted[end] == sorted[first])
            end++;
        double margin = 1e-6 * fmin(fabs(sorted[first]), sorted[n - 1] - sorted[0]) + 1e-300;
        largest =
            fmax(largest, (double)end / (double)n - ss_dist_cdf(dist, sorted[first] + margin));
        largest =
            fmax(largest, ss_dist_cdf(dist, sorted[first] - margin) - (double)first / (double)n);
    }
    return largest;
}

static void report_marginal(ss_fit *fit, int type, const double *sorted, size_t n)
{
    const ss_dist *dist = fit->model->marginal[type];
    double gap = distance(dist, sorted, n);
    SS_REPORT(fit, "%c %-13s %8zu %11.6g %11.6g %11.6g %11.6g %7.4f\n", type, ss_dist_name(dist), n,
              gsl_stats_mean(sorted, 1, n), ss_dist_mean(dist), gsl_stats_sd(sorted, 1, n),
              sqrt(ss_dist_variance(dist)), gap);
    if (gap > POOR_DISTANCE + 1.63 / sqrt((double)n))
        ss_add_note(&fit->warnings,
                    "%s fits poorly (Kolmogorov-Smirnov distance %.2g); the default, "
                    "empirical, follows any shape",
                    ss_dist_name(dist), gap);
    if (isinf(ss_dist_variance(dist)))
        ss_add_note(&fit->warnings,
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
        ss_add_note(&fit->warnings,
                    "the %zu frames of type %c are not in the pattern, nor in the model", n, type);
        return SS_OK;
    }
    if (n < LEAST_OF_A_TYPE)
        return SS_FAIL(err, SS_BAD_DATA, "%zu frames of type %c are too few to fit", n, type);
    for (size_t r = 0; r < n; r++)
        x[r] = f.x[place[order[r]]];
    SS_TRY(ss_fit_marginal(family, x, n, &fit->model->marginal[type], err));
    report_marginal(fit, type, x, n);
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

static ss_status build(ss_fit *fit, ss_frames frames, const ss_setting *settings, ss_error *err)
{
    ss_values v;
    ss_candidates wanted;
    SS_AUTO char *types = NULL;
    SS_AUTO double *scores = NULL;
    SS_TRY(ss_resolve(ss_fit_method(), settings, SS_AS_OPTION, &v, err));
    SS_TRY(choose_candidates(&v, &wanted, err));
    SS_TRY(check_series(frames.x, frames.n, err));
    SS_TRY(ss_require_memory(56 * (double)frames.n, err));
    SS_ALLOC(fit->model, 1, err);
    SS_ALLOC(types, frames.n, err);
    SS_ALLOC(scores, frames.n, err);
    SS_TRY(settle_types(fit, v.text[GOP], frames.types, types, frames.n, err));
    frames.types = types;
    SS_REPORT(fit, "%-15s %8s %11s %11s %11s %11s %7s\n", "marginal", "n", "mean", "model's", "sd",
              "model's", "KS");
    for (int type = 1; type < SS_FRAME_TYPES; type++)
        if (memchr(types, type, frames.n))
            SS_TRY(fit_type(fit, frames, type, v.text[MARGINAL], scores, err));
    SS_TRY(ss_model_link(fit->model, err));
    return ss_fit_process(fit, frames, scores, wanted, err);
}

ss_status ss_fit_new(ss_fit **fit, const double *x, const char *types, size_t n,
                     const ss_setting *settings, ss_error *err)
{
    ss_fit *made;
    SS_ALLOC(made, 1, err);
    SS_RETURN_BUILT(build(made, (ss_frames){x, types, n}, settings, err), fit, made, ss_fit_free);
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

const char *ss_fit_report(const ss_fit *fit)
{
    return fit->report;
}

const char *ss_fit_warning(const ss_fit *fit, size_t index)
{
    return ss_note_at(&fit->warnings, index);
}
