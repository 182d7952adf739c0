/* Gives a series another marginal F: y = F^-1(Phi(z)), where z is the input's normal score. */
#include "model/shaper.h"
#include "core/batches.h"
#include "core/random.h"
#include "core/sort.h"
#include "model/dist.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

enum {
    CHUNK = 2048,
    GUIDE = 2048,
    EVIDENCE = SS_MOST_BATCHES,
    LEAST_EVIDENCE = 32,
    FEWEST_FOR_MEAN = 4,
    FURTHEST_SCORE = 40
};

/* A marginal that is straight between quantiles has too many corners for a score map. If it is
 * guided, its scores go to probabilities through one, and a table then all but finds their piece.
 */
typedef struct {
    const ss_dist *dist;
    ss_score_map map;
    double *slope; /* of the piece that ends at each quantile, or NULL if it is not guided */
    uint32_t guide[GUIDE + 1];
    size_t next; /* where its next score goes, as a chunk is sorted */
} marginal_map;

struct ss_shaper {
    const ss_dist *input;
    size_t period, map_count;
    size_t *map_of; /* for each place in the cycle */
    marginal_map *maps;
    ss_dist *uniform;
    uint64_t done;
    ss_rng rng;
    double evidence[EVIDENCE]; /* the first scores */
    bool fractions_seen, judged;
    ss_error warning;
};

static ss_status build(ss_shaper *s, const ss_dist *const *cycle, ss_error *err)
{
    if (s->period == 0)
        return SS_FAIL(err, SS_INVALID, "there is no distribution to give");
    if (s->input && s->input->family != &ss_normal_family && s->input->family != &ss_poisson_family)
        return SS_FAIL(err, SS_INVALID, "the input must be normal, poisson or ranks, not %s",
                       ss_dist_name(s->input));
    size_t capacity = 0;
    SS_ALLOC(s->map_of, s->period, err);
    for (size_t place = 0; place < s->period; place++) {
        size_t m = 0;
        while (m < s->map_count && s->maps[m].dist != cycle[place])
            m++;
        if (m == s->map_count) {
            SS_RESERVE(s->maps, capacity, m + 1, err);
            s->maps[s->map_count++] = (marginal_map){.dist = cycle[place]};
            ss_score_map_init(&s->maps[m].map, cycle[place]);
        }
        s->map_of[place] = m;
    }
    return SS_OK;
}

ss_status ss_shaper_new(ss_shaper **shaper, const ss_dist *const *cycle, size_t period,
                        const ss_dist *input, ss_seed seed, ss_error *err)
{
    ss_shaper *s;
    SS_ALLOC(s, 1, err);
    s->input = input;
    s->period = period;
    ss_rng_init(&s->rng, ss_address_of(seed, SS_USE_TIES, 0));
    SS_RETURN_BUILT(build(s, cycle, err), shaper, s, ss_shaper_free);
}

void ss_shaper_free(ss_shaper *shaper)
{
    if (!shaper)
        return;
    for (size_t m = 0; m < shaper->map_count; m++)
        free(shaper->maps[m].slope);
    ss_dist_free(shaper->uniform);
    free(shaper->map_of);
    free(shaper->maps);
    free(shaper);
}

static ss_status add_guide(marginal_map *t, const ss_dist *uniform, ss_error *err)
{
    const ss_dist *dist = t->dist;
    ss_score_map_init(&t->map, uniform);
    SS_ALLOC(t->slope, dist->count, err);
    for (size_t i = 1; i < dist->count; i++)
        if (dist->lower[i] - dist->lower[i - 1] > 1e-100)
            t->slope[i] =
                (dist->value[i] - dist->value[i - 1]) / (dist->lower[i] - dist->lower[i - 1]);
    for (uint32_t cell = 0, i = 1; cell <= GUIDE; t->guide[cell++] = i)
        while (dist->lower[i] < (double)cell / GUIDE)
            i++;
    return SS_OK;
}

ss_status ss_guided_shaper_new(ss_shaper **shaper, const ss_dist *const *cycle, size_t period,
                               ss_error *err)
{
    SS_TRY(ss_shaper_new(shaper, cycle, period, NULL, (ss_seed){0}, err));
    ss_shaper *s = *shaper;
    SS_TRY(ss_dist_parse(&s->uniform, "uniform:min=0,max=1", err));
    for (marginal_map *t = s->maps; t < s->maps + s->map_count; t++)
        if (t->dist->family == &ss_quantiles_family)
            SS_TRY(add_guide(t, s->uniform, err));
    return SS_OK;
}

/* A count k stands for all probabilities from F(k - 1) to F(k): pick one at random. */
static double poisson_score(const ss_dist *poisson, double count, double u)
{
    double index = count - poisson->value[0];
    if (index < 0 || index >= (double)poisson->count)
        return copysign(40, index);
    size_t k = (size_t)index;
    double below = k ? poisson->lower[k - 1] : 0, from_here = k ? poisson->upper[k - 1] : 1;
    double p = below + u * (poisson->lower[k] - below);
    double q = poisson->upper[k] + (1 - u) * (from_here - poisson->upper[k]);
    return fmax(-40, fmin(40, p < q ? gsl_cdf_ugaussian_Pinv(p) : gsl_cdf_ugaussian_Qinv(q)));
}

static ss_status to_scores(ss_shaper *s, const double *x, size_t n, double *z, ss_error *err)
{
    if (!s->input) {
        memcpy(z, x, n * sizeof *x);
    } else if (s->input->family == &ss_normal_family) {
        double sd = s->input->param.sd; /* the variance may be out of range */
        for (size_t i = 0; i < n; i++)
            z[i] = (x[i] - s->input->mean) / sd;
    } else {
        for (size_t i = 0; i < n; i++) {
            if (!(x[i] >= 0 && x[i] == floor(x[i])))
                return SS_FAIL(err, SS_BAD_DATA, "sample %.0f: %g is not a Poisson count",
                               (double)(s->done + i + 1), x[i]);
            z[i] = poisson_score(s->input, x[i], ss_next_uniform(&s->rng));
        }
    }
    for (size_t i = 0; i < n && s->done + i < EVIDENCE; i++) {
        s->evidence[s->done + i] = z[i];
        s->fractions_seen |= x[i] != floor(x[i]);
    }
    return SS_OK;
}

static void shape(marginal_map *t, const double *z, size_t n, double *y)
{
    ss_score_map_apply(&t->map, z, n, y);
    if (!t->slope)
        return;
    const double *probability = t->dist->lower, *value = t->dist->value;
    for (size_t k = 0; k < n; k++) {
        double p = y[k] < 1 ? y[k] : 1;
        size_t i = t->guide[(int)(p * GUIDE)];
        while (probability[i] < p)
            i++;
        y[k] = value[i - 1] + t->slope[i] * (p - probability[i - 1]);
    }
}

/* Sorts the scores by their marginals, so that each map has a long run. */
static void shape_cycle(ss_shaper *s, size_t phase, const double *z, size_t n, double *y)
{
    double scores[CHUNK], values[CHUNK];
    size_t places = ss_min(n, s->period), start[CHUNK], first = 0;
    for (size_t m = 0; m < s->map_count; m++)
        s->maps[m].next = 0;
    for (size_t i = 0; i < places; i++)
        s->maps[s->map_of[(phase + i) % s->period]].next += (n - i - 1) / s->period + 1;
    for (size_t m = 0; m < s->map_count; m++) {
        first += s->maps[m].next;
        s->maps[m].next = first - s->maps[m].next;
    }
    for (size_t i = 0; i < places; i++) {
        marginal_map *t = &s->maps[s->map_of[(phase + i) % s->period]];
        size_t to = start[i] = t->next;
        for (size_t k = i; k < n; k += s->period)
            scores[to++] = z[k];
        t->next = to;
    }
    first = 0;
    for (size_t m = 0; m < s->map_count; first = s->maps[m++].next)
        shape(&s->maps[m], scores + first, s->maps[m].next - first, values + first);
    for (size_t i = 0; i < places; i++)
        for (size_t k = i, from = start[i]; k < n; k += s->period)
            y[k] = values[from++];
}

void ss_shape_scores(ss_shaper *s, uint64_t place, const double *z, size_t n, double *y)
{
    if (s->map_count == 1)
        shape(s->maps, z, n, y);
    for (size_t done = 0; s->map_count > 1 && done < n; done += CHUNK)
        shape_cycle(s, (place + done) % s->period, z + done, ss_min(CHUNK, n - done), y + done);
}

ss_status ss_shaper_apply(ss_shaper *shaper, double *x, size_t n, ss_error *err)
{
    for (size_t done = 0; done < n; done += CHUNK) {
        double z[CHUNK];
        size_t count = ss_min(CHUNK, n - done);
        SS_TRY(to_scores(shaper, x + done, count, z, err));
        ss_shape_scores(shaper, shaper->done, z, count, x + done);
        shaper->done += count;
    }
    return SS_OK;
}

/* The most by which the mean of the scores may stray under their own memory, or NaN. */
static double wander(const double *z, size_t n)
{
    enum { SCORE = 4 };
    const ss_batches each = {.width = 1, .count = n, .size = 1, .sums = (double *)z};
    double memory;
    return ss_batches_memory(&each, 0, &memory, NULL) == SS_OK
               ? SCORE * ss_batches_error(&each, 0, memory)
               : NAN;
}

/* Whoever gives a rising list of scores is asking for a table of quantiles. */
static bool is_table(const double *z, size_t n)
{
    size_t i = 1;
    while (i < n && z[i] >= z[i - 1])
        i++;
    return i == n && z[0] < z[n - 1] && (z[0] < 0 || z[n - 1] <= FURTHEST_SCORE);
}

/* Under long memory a short stretch has a stray mean, and lacks as much of its spread. */
static const char *objection(const ss_shaper *s, size_t n, double mean, double sd)
{
    ss_extent extent = ss_kernels()->extent(s->evidence, n);
    bool counts = s->input && s->input->family == &ss_poisson_family;
    if (n < FEWEST_FOR_MEAN || is_table(s->evidence, n))
        return NULL;
    if (extent.min > 5 || extent.max < -5)
        return "its mean is far off";
    if (n < LEAST_EVIDENCE)
        return NULL;
    if (!counts && !s->fractions_seen && !(s->input && s->input->variance > 25))
        return "it is all whole numbers";
    double slow = n >= 1000 ? wander(s->evidence, n) : NAN, noise = 4 / sqrt((double)n);
    if (fabs(mean) > 5 || (sd > 0.85 && fabs(mean) > 2 * slow + noise))
        return "its mean is far off";
    if (sd > 2 || extent.min == extent.max || sd > hypot(1.25 + noise, slow / 3) ||
        hypot(sd, slow) < 0.8 - noise)
        return "its spread is far off";
    if (n >= 1000 && !counts && fabs(sd - 1) > 0.1 + noise && slow < 0.2 &&
        fabs(gsl_stats_lag1_autocorrelation_m(s->evidence, 1, n, mean)) < 0.5)
        return "its spread is off, with no memory to excuse that";
    if (n >= 1000 && fabs(gsl_stats_skew_m_sd(s->evidence, 1, n, mean, sd)) > 1.5 && sd > 0.5)
        return "it is strongly skewed";
    if (n >= 1000 && extent.min >= 0 && extent.max <= 1 && sd > 0.25)
        return "it lies between 0 and 1";
    return NULL;
}

const char *ss_shaper_warning(ss_shaper *shaper, bool finished)
{
    size_t n = ss_min(shaper->done, EVIDENCE);
    if (shaper->judged || n < 2)
        return NULL;
    shaper->judged = finished || n == EVIDENCE;
    double mean = gsl_stats_mean(shaper->evidence, 1, n);
    double sd = gsl_stats_sd_m(shaper->evidence, 1, n, mean);
    const char *reason = objection(shaper, n, mean, sd);
    /* Early samples are judged only by what no longer series could excuse. */
    if (!reason || (!shaper->judged && fabs(mean) < 8))
        return NULL;
    shaper->judged = true;
    ss_set_message(&shaper->warning, SS_CAUSE_WRONG_MARGINAL,
                   "the input does not look %s: %s (its scores have mean %.3g and sd %.3g)",
                   shaper->input ? ss_dist_describe(shaper->input) : "standard normal", reason,
                   mean, sd);
    return shaper->warning.message;
}

/* Normal scores from ranks, with ties in random order. Rank r of n becomes Phi^-1((r - 1/2) / n).
 */

static void shuffle(ss_rng *rng, size_t *items, size_t n)
{
    for (size_t i = n; i > 1; i--) {
        size_t j = (size_t)(ss_next_uniform(rng) * (double)i), moved = items[j];
        items[j] = items[i - 1];
        items[i - 1] = moved;
    }
}

ss_status ss_normal_scores(double *x, size_t n, ss_seed seed, ss_error *err)
{
    SS_AUTO size_t *order = NULL;
    SS_TRY(ss_sort_order(x, n, &order, err));
    ss_rng rng;
    ss_rng_init(&rng, ss_address_of(seed, SS_USE_TIES, 1));
    for (size_t first = 0, end; first < n; first = end) {
        end = ss_end_of_ties(x, order, n, first);
        shuffle(&rng, order + first, end - first);
        for (size_t r = first; r < end; r++)
            x[order[r]] = gsl_cdf_ugaussian_Pinv(((double)r + 0.5) / (double)n);
    }
    return SS_OK;
}
