/* Gamma up to the splice, and above it P(Y > y) = P(Y > splice) (splice / y)^tail, so that the
 * distribution function is continuous. The presets are the films of Jeong's Table 6.2. */
#include "model/dist.h"

static const ss_param options[] = {
    {"shape", SS_REAL_AT(ss_dist_settings, shape), SS_GAMMA_SHAPES, NULL, "the gamma part's shape"},
    {"scale", SS_REAL_AT(ss_dist_settings, scale), SS_POSITIVE, NULL, "the gamma part's scale"},
    {"tail", SS_REAL_AT(ss_dist_settings, tail), SS_POSITIVE, NULL, "the Pareto part's tail index"},
    {"splice", SS_REAL_AT(ss_dist_settings, splice), SS_POSITIVE, NULL,
     "where the Pareto part begins"},
    {0},
};

static ss_status prepare(ss_dist *dist, ss_error *err)
{
    ss_dist_settings *p = &dist->param;
    double shape = p->shape, tail = p->tail, cut = p->splice / p->scale;
    p->tail_mass = isfinite(cut) ? ss_gamma_tail(shape, cut, true) : 0;
    if (!(p->tail_mass > 0))
        return SS_FAIL(err, SS_INVALID, "the splice lies beyond all of the gamma part");
    double first =
        shape * ss_gamma_tail(shape + 1, cut, false) + p->tail_mass * cut * tail / (tail - 1);
    double second = shape * (shape + 1) * ss_gamma_tail(shape + 2, cut, false) +
                    p->tail_mass * cut * cut * tail / (tail - 2);
    dist->mean = tail > 1 ? p->scale * first : INFINITY;
    dist->variance = tail > 2 ? p->scale * p->scale * (second - first * first) : INFINITY;
    return SS_OK;
}

static double at_score(const ss_dist *dist, double z)
{
    const ss_dist_settings *p = &dist->param;
    double excess = ss_exponential_at_score(z) + log(p->tail_mass);
    if (excess > 0)
        return p->splice * exp(excess / p->tail);
    return fmin(p->splice, p->scale * ss_gamma_at_score(p->shape, z));
}

static double cdf(const ss_dist *dist, double y)
{
    const ss_dist_settings *p = &dist->param;
    if (y > p->splice)
        return 1 - p->tail_mass * pow(p->splice / y, p->tail);
    return y > 0 ? ss_gamma_tail(p->shape, y / p->scale, false) : 0;
}

const ss_family ss_gamma_pareto_family = {
    .about = SS_FAMILY("gamma-pareto", "gamma with a Pareto tail, for video frame sizes", options),
    .own_options = 4,
    .prepare = prepare,
    .at_score = at_score,
    .cdf = cdf,
};

static ss_status prepare_film(ss_dist *dist, ss_error *err)
{
    static const struct {
        const ss_family *film;
        ss_dist_settings param;
    } fitted[] = {
        {&ss_starwars_jpeg_family, {.shape = 25.8, .scale = 1100, .tail = 12.42, .splice = 39810}},
        {&ss_starwars_mpeg1_family,
         {.shape = 0.737, .scale = 21154, .tail = 9.19, .splice = 86003}},
        {&ss_titanic_family, {.shape = 5.16, .scale = 5106, .tail = 10.06, .splice = 57280}},
    };
    for (size_t i = 0; i < SS_LENGTH(fitted); i++)
        if (fitted[i].film == dist->family)
            dist->param = fitted[i].param;
    return prepare(dist, err);
}

#define FILM(film, title)                                                                          \
    {                                                                                              \
        .about = {.name = (film),                                                                  \
                  .summary = "gamma-pareto fitted to the frames of " title,                        \
                  .params = NULL,                                                                  \
                  .is_keyed = true},                                                               \
        .prepare = prepare_film, .at_score = at_score, .cdf = cdf                                  \
    }

const ss_family ss_starwars_jpeg_family = FILM("starwars-jpeg", "Star Wars, JPEG");
const ss_family ss_starwars_mpeg1_family = FILM("starwars-mpeg1", "Star Wars, MPEG-1");
const ss_family ss_titanic_family = FILM("titanic", "Titanic, MPEG-2");
