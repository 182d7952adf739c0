/* Gamma up to the splice, and above it P(Y > y) = P(Y > splice) (splice / y)^tail, so that the
 * distribution function is continuous. The presets are the films of Jeong's Table 6.2. */
#include "model/dist.h"

#include <string.h>

enum { SHAPE, SCALE, TAIL, SPLICE, TAIL_MASS };

static const ss_param params[] = {
    {"shape", SS_REAL, SS_GAMMA_SHAPES, NULL, "the gamma part's shape"},
    {"scale", SS_REAL, SS_POSITIVE, NULL, "the gamma part's scale"},
    {"tail", SS_REAL, SS_POSITIVE, NULL, "the Pareto part's tail index"},
    {"splice", SS_REAL, SS_POSITIVE, NULL, "where the Pareto part begins"},
    {0},
};

static ss_status prepare(ss_dist *dist, ss_error *err)
{
    double *p = dist->param, shape = p[SHAPE], tail = p[TAIL], cut = p[SPLICE] / p[SCALE];
    p[TAIL_MASS] = isfinite(cut) ? ss_gamma_tail(shape, cut, true) : 0;
    if (!(p[TAIL_MASS] > 0))
        return SS_FAIL(err, SS_INVALID, "the splice lies beyond all of the gamma part");
    double first =
        shape * ss_gamma_tail(shape + 1, cut, false) + p[TAIL_MASS] * cut * tail / (tail - 1);
    double second = shape * (shape + 1) * ss_gamma_tail(shape + 2, cut, false) +
                    p[TAIL_MASS] * cut * cut * tail / (tail - 2);
    dist->mean = tail > 1 ? p[SCALE] * first : INFINITY;
    dist->variance = tail > 2 ? p[SCALE] * p[SCALE] * (second - first * first) : INFINITY;
    return SS_OK;
}

static double at_score(const ss_dist *dist, double z)
{
    const double *p = dist->param;
    double excess = ss_exponential_at_score(z) + log(p[TAIL_MASS]);
    if (excess > 0)
        return p[SPLICE] * exp(excess / p[TAIL]);
    return fmin(p[SPLICE], p[SCALE] * ss_gamma_at_score(p[SHAPE], z));
}

static double cdf(const ss_dist *dist, double y)
{
    const double *p = dist->param;
    if (y > p[SPLICE])
        return 1 - p[TAIL_MASS] * pow(p[SPLICE] / y, p[TAIL]);
    return y > 0 ? ss_gamma_tail(p[SHAPE], y / p[SCALE], false) : 0;
}

const ss_family ss_gamma_pareto_family = {
    .about = {.name = "gamma-pareto",
              .summary = "gamma with a Pareto tail, for video frame sizes",
              .params = params},
    .own_params = 4,
    .prepare = prepare,
    .at_score = at_score,
    .cdf = cdf,
};

static ss_status prepare_film(ss_dist *dist, ss_error *err)
{
    static const struct {
        const ss_family *film;
        double param[4];
    } fitted[] = {
        {&ss_starwars_jpeg_family, {25.8, 1100, 12.42, 39810}},
        {&ss_starwars_mpeg1_family, {0.737, 21154, 9.19, 86003}},
        {&ss_titanic_family, {5.16, 5106, 10.06, 57280}},
    };
    for (size_t i = 0; i < SS_LENGTH(fitted); i++)
        if (fitted[i].film == dist->family)
            memcpy(dist->param, fitted[i].param, sizeof fitted[i].param);
    return prepare(dist, err);
}

#define FILM(film, title)                                                                          \
    {                                                                                              \
        .about = {.name = (film), .summary = "gamma-pareto fitted to the frames of " title},       \
        .prepare = prepare_film, .at_score = at_score, .cdf = cdf                                  \
    }

const ss_family ss_starwars_jpeg_family = FILM("starwars-jpeg", "Star Wars, JPEG");
const ss_family ss_starwars_mpeg1_family = FILM("starwars-mpeg1", "Star Wars, MPEG-1");
const ss_family ss_titanic_family = FILM("titanic", "Titanic, MPEG-2");
