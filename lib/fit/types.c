#include "fit/types.h"

#include "core/memory.h"
#include "core/sort.h"
#include "fit/gop.h"
#include "fit/marginal.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

enum { LEAST_OF_A_TYPE = 4 };

#define POOR_DISTANCE 0.05
#define POOR_PATTERN 0.8

ss_status ss_settle_types(ss_fit *fit, const char *gop, const char *given, char *types, size_t n,
                          ss_error *err)
{
    char found[SS_MAX_GOP + 1];
    for (size_t t = 0; given && t < n; t++)
        if ((given[t] | 0x20) < 'a' || (given[t] | 0x20) > 'z')
            return SS_FAIL(err, SS_BAD_DATA, "sample %zu: a frame type must be a letter", t + 1);
    double *share = &fit->gop_share;
    if (given && !gop) {
        ss_find_gop(given, n, found);
        size_t length = strlen(found);
        *share = ss_gop_share(given, n, found, length);
        if (*share < POOR_PATTERN)
            SS_TRY(ss_mix_gop(given, n, found, err));
        fit->mixed_gop = strlen(found) != length;
        gop = found;
    } else if (given && *gop) {
        *share = ss_gop_share(given, n, gop, strlen(gop));
    }
    if (*share < POOR_PATTERN && !fit->mixed_gop)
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
    fit->marginal[fit->marginals++] = (ss_marginal_fit){.type = (char)type,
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

ss_status ss_fit_types(ss_fit *fit, ss_frames frames, const char *family, double *scores,
                       ss_error *err)
{
    for (int type = 1; type < SS_FRAME_TYPES; type++)
        if (memchr(frames.types, type, frames.n))
            SS_TRY(fit_type(fit, frames, type, family, scores, err));
    return ss_model_link(fit->model, err);
}
