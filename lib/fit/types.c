#include "fit/fit.h"

#include "core/sort.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

/* Finds the group of pictures (GOP) in a list of frame types. */

enum { EXAMINED = 1 << 15 };

static size_t mismatches(const char *types, size_t n, size_t period)
{
    size_t count = 0;
    for (size_t t = period; t < n; t++)
        count += types[t] != types[t - period];
    return count;
}

/* The shortest period that does about as well as any. */
static size_t find_period(const char *types, size_t n)
{
    double rate[SS_MAX_GOP + 1], least = 1;
    size_t longest = ss_max(1, ss_min(SS_MAX_GOP, n / 3)), period = 1;
    for (size_t p = 1; p <= longest; p++) {
        rate[p] = (double)mismatches(types, n, p) / (double)(n - p);
        least = fmin(least, rate[p]);
    }
    while (period < longest && rate[period] > 1.5 * least + 2 / (double)n)
        period++;
    return period;
}

/* The share of the types that lie in whole copies of a pattern. */
static double gop_share(const char *types, size_t n, const char *pattern, size_t length)
{
    size_t covered = 0;
    for (size_t t = 0; t + length <= n;) {
        bool matches = memcmp(types + t, pattern, length) == 0;
        covered += matches ? length : 0;
        t += matches ? length : 1;
    }
    return (double)covered / (double)n;
}

static char rarest_type(const char *types, size_t n)
{
    size_t count[SS_FRAME_TYPES] = {0};
    int rarest = (unsigned char)types[0];
    for (size_t t = 0; t < n; t++)
        count[(unsigned char)types[t]]++;
    for (int type = 0; type < SS_FRAME_TYPES; type++)
        if (count[type] > 0 && count[type] < count[rarest])
            rarest = type;
    return (char)(count['I'] > 0 ? 'I' : rarest);
}

/* Writes the pattern that the types repeat.
 * A scene cut restarts the pattern, so it is sought at each key frame and not at a fixed phase. The
 * stretch to the next key frame competes with the period, for encoders that cut often. */
static void find_gop(const char *types, size_t n, char gop[SS_MAX_GOP + 1])
{
    enum { TRIES = 256 };
    size_t examined = ss_min(n, EXAMINED), period = find_period(types, examined), length = period;
    const char key = rarest_type(types, examined), *end = types + examined, *best = types;
    const char *at = memchr(types, key, examined);
    double most = 0;
    for (int tries = 0; at && tries < TRIES; tries++) {
        const char *next = memchr(at + 1, key, (size_t)(end - at - 1));
        const size_t lengths[] = {next ? (size_t)(next - at) : period, period};
        for (size_t i = 0; i < SS_LENGTH(lengths); i++) {
            if (lengths[i] > SS_MAX_GOP || lengths[i] > (size_t)(end - at))
                continue;
            double share = gop_share(types, examined, at, lengths[i]);
            if (share > most) {
                most = share;
                best = at;
                length = lengths[i];
            }
        }
        at = next;
    }
    memcpy(gop, best, length);
    gop[length] = '\0';
}

/* Writes a long pattern with the same mix of groups, for types that repeat none. It leaves `gop` as
 * it is if no two key frames are near enough.
 * Takes groups at evenly spaced ranks of length, as many as fit, short and long ones in turn. */
static ss_status mix_gop(const char *types, size_t n, char gop[SS_MAX_GOP + 1], ss_error *err)
{
    SS_AUTO size_t *order = NULL;
    size_t groups = 0;
    const char key = rarest_type(types, n);
    SS_SCRATCH(double, length, n, err);
    SS_SCRATCH(size_t, start, n, err);
    for (size_t t = 0; t < n; t++)
        if (types[t] == key)
            start[groups++] = t;
    if (groups-- < 2)
        return SS_OK;
    for (size_t i = 0; i < groups; i++)
        length[i] = (double)(start[i + 1] - start[i]);
    SS_TRY(ss_sort_order(length, groups, &order, err));
    for (size_t count = ss_min(groups, SS_MAX_GOP); count > 0; count--) {
        char mix[SS_MAX_GOP + 1] = "";
        size_t used = 0;
        for (size_t i = 0; i < count && used <= SS_MAX_GOP; i++) {
            size_t rank = i % 2 ? count - 1 - i / 2 : i / 2,
                   group = order[(2 * rank + 1) * groups / (2 * count)],
                   size = (size_t)length[group];
            if (used + size <= SS_MAX_GOP)
                memcpy(mix + used, types + start[group], size);
            used += size;
        }
        if (used <= SS_MAX_GOP) {
            memcpy(gop, mix, sizeof mix);
            break;
        }
    }
    return SS_OK;
}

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
        find_gop(given, n, found);
        size_t length = strlen(found);
        *share = gop_share(given, n, found, length);
        if (*share < POOR_PATTERN)
            SS_TRY(mix_gop(given, n, found, err));
        fit->mixed_gop = strlen(found) != length;
        gop = found;
    } else if (given && *gop) {
        *share = gop_share(given, n, gop, strlen(gop));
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
    double gap = ss_dist_variance(dist) > 0 ? ss_marginal_distance(dist, sorted, n) : 0;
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
    SS_AUTO size_t *order = NULL;
    size_t n = 0;
    SS_SCRATCH(double, x, f.n, err);
    SS_SCRATCH(size_t, place, f.n, err);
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
