/* The error that a level makes passes through the levels below as its samples do, so the output's
 * is at most the sum of each level's times the squared norm of that passage. The lowest levels make
 * most of the samples, so they get most of the tolerance and the shortest filters. Long filters
 * make that bound far too high, and the lowest levels' error is then followed down instead. */
#include "gen/tree.h"

#include "core/host.h"
#include "model/process.h"

#include <gsl/gsl_linalg.h>

/* g is the regression of D[0] on S[-K..K]. What it leaves has a covariance that follows from the
 * children's, and h is the zero-phase square root of its spectrum. */

enum { FREQUENCIES = 2 * SS_MOST_EVEN_TAPS };

/* The lags of the children's correlation that a design with this many taps needs. */
static size_t lags_for_taps(int taps)
{
    return 2 * (size_t)(ss_lags_checked(taps) + 2 * taps) + 2;
}

/* Cov(S[k], S[0]), Cov(D[k], D[0]) and Cov(D[k], S[0]). */
static double sums(const double *c, int k)
{
    k = abs(k);
    return 2 * c[2 * (size_t)k] + c[abs(2 * k - 1)] + c[2 * k + 1];
}

static double differences(const double *c, int k)
{
    return 2 * c[2 * (size_t)k] - c[abs(2 * k - 1)] - c[2 * k + 1];
}

static double mixed(const double *c, int k)
{
    return c[abs(2 * k - 1)] - c[abs(2 * k + 1)];
}

/* g is odd, so the regression is on S[-j] - S[j]. */
static ss_status design_g(const double *c, ss_level_filter *f, bool *possible, ss_error *err)
{
    SS_QUIET_GSL;
    int taps = f->g_taps;
    SS_SCRATCH(double, matrix, (size_t)taps *(size_t)taps, err);
    for (int i = 1; i <= taps; i++) {
        f->g[i] = mixed(c, i);
        for (int j = 1; j <= taps; j++)
            matrix[(i - 1) * taps + j - 1] = sums(c, i - j) - sums(c, i + j);
    }
    gsl_matrix_view m = gsl_matrix_view_array(matrix, (size_t)taps, (size_t)taps);
    gsl_vector_view g = gsl_vector_view_array(f->g + 1, (size_t)taps);
    *possible =
        !gsl_linalg_cholesky_decomp1(&m.matrix) && !gsl_linalg_cholesky_svx(&m.matrix, &g.vector);
    return SS_OK;
}

/* Gives the error in Cov(D[k], S[0]), and the covariance that h is left to supply. */
static void find_remainder(const double *c, ss_level_filter *f, double *rest)
{
    int taps = f->g_taps, lags = ss_lags_checked(taps);
    double s[SS_MOST_LAGS + 3 * SS_MOST_ODD_TAPS + 1] = {0}, *of_sums = s + taps;
    double made[SS_MOST_LAGS + SS_MOST_ODD_TAPS + 1] = {0};
    for (int k = -taps; k <= lags + 2 * taps; k++)
        of_sums[k] = sums(c, k);
    for (int j = 1; j <= taps; j++)
        for (int k = 0; k <= lags + taps; k++)
            made[k] += f->g[j] * (of_sums[k - j] - of_sums[k + j]);
    for (int k = 0; k <= lags; k++) {
        f->cross_error[k] = made[k] - mixed(c, k);
        rest[k] = differences(c, k);
        for (int j = 1; j <= taps; j++)
            rest[k] -= f->g[j] * (made[k + j] - (k < j ? -made[j - k] : made[k - j]));
    }
}

static void design_h(const double *rest, int lags, ss_level_filter *f)
{
    for (int j = 0; j <= SS_MOST_EVEN_TAPS; j++)
        f->h[j] = 0;
    for (int i = 0; i < FREQUENCIES; i++) {
        double cosine[SS_MOST_EVEN_TAPS + 1] = {1, cos(M_PI * (i + 0.5) / FREQUENCIES)};
        for (int j = 2; j <= SS_MOST_EVEN_TAPS; j++)
            cosine[j] = 2 * cosine[1] * cosine[j - 1] - cosine[j - 2];
        double spectrum = rest[0];
        for (int k = 1; k <= lags && k <= SS_MOST_EVEN_TAPS; k++)
            spectrum += 2 * rest[k] * cosine[k];
        double gain = sqrt(fmax(spectrum, 0)) / FREQUENCIES;
        for (int j = 0; j <= SS_MOST_EVEN_TAPS; j++)
            f->h[j] += gain * cosine[j];
    }
}

/* A covariance of two children is a quarter of +-Cov(D, D) and, if they are of unlike sides, of
 * twice Cov(D, S). */
static double children_error(ss_level_filter *f, const double *rest)
{
    double worst = 0;
    for (int k = 0; k <= ss_lags_checked(f->g_taps); k++) {
        double noise = 0;
        for (int j = -f->h_taps; j + k <= f->h_taps; j++)
            noise += f->h[abs(j)] * f->h[abs(j + k)];
        f->difference_error[k] = noise - rest[k];
        worst = fmax(worst, fabs(f->difference_error[k]) / 4 + fabs(f->cross_error[k]) / 2);
    }
    return worst;
}

static ss_status try_taps(const double *acf, double tolerance, ss_level_filter *f, ss_error *err)
{
    double rest[SS_MOST_LAGS + 1] = {0};
    bool possible;
    f->error = INFINITY;
    SS_TRY(design_g(acf, f, &possible, err));
    if (!possible)
        return SS_OK;
    find_remainder(acf, f, rest);
    design_h(rest, ss_lags_checked(f->g_taps), f);
    f->h_taps = SS_MOST_EVEN_TAPS;
    double enough = fmax(tolerance, 1.01 * children_error(f, rest));
    for (f->h_taps = 0; (f->error = children_error(f, rest)) > enough;)
        f->h_taps += 1 + f->h_taps / 8 * (f->h_taps < SS_MOST_EVEN_TAPS - 8);
    return SS_OK;
}

/* Designs the shortest filters, from `least` taps up to `most`, whose error is within the
 * tolerance; failing that, the longest. The error is infinite if there are none. */
static ss_status design_level(const double *acf, int least, int most, double tolerance,
                              ss_level_filter *filter, ss_error *err)
{
    static const int lengths[] = {1, 4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, SS_MOST_ODD_TAPS};
    filter->error = INFINITY;
    for (size_t i = 0;
         i < SS_LENGTH(lengths) && lengths[i] <= most && !(filter->error <= tolerance); i++) {
        filter->g_taps = lengths[i];
        if (lengths[i] >= least)
            SS_TRY(try_taps(acf, tolerance, filter, err));
    }
    return SS_OK;
}

enum { ORIGINS = 8 };

/* A function of the place in one level, which is zero outside [-reach, reach). */
typedef struct {
    double *memory, *at;
    ptrdiff_t reach;
} sequence;

static ss_status open_sequence(sequence *s, ptrdiff_t reach, ss_error *err)
{
    SS_ALLOC(s->memory, 2 * (size_t)reach, err);
    s->at = s->memory + reach;
    s->reach = reach;
    return SS_OK;
}

/* Replaces a sequence by what it makes of the level below. */
static ss_status pass_down(const ss_single_refinement *step, sequence *s, ss_error *err)
{
    sequence child;
    SS_TRY(open_sequence(&child, 2 * (s->reach + step->odd_taps), err));
    for (ptrdiff_t k = -s->reach; k < s->reach; k++) {
        double x = s->at[k], *pair = child.at + 2 * k;
        pair[0] += x * step->gain;
        pair[1] += x * step->gain;
        for (ptrdiff_t j = 1; j <= step->odd_taps; j++) {
            double difference = x * step->odd[j];
            pair[2 * j] += difference;
            pair[2 * j + 1] -= difference;
            pair[-2 * j] -= difference;
            pair[1 - 2 * j] += difference;
        }
    }
    free(s->memory);
    *s = child;
    return SS_OK;
}

/* The transpose: a weighted sum of children, as one of their parents. */
static ss_status lift(const ss_single_refinement *step, const sequence *s, sequence *parent,
                      ss_error *err)
{
    ptrdiff_t pairs = s->reach / 2;
    SS_TRY(open_sequence(parent, (pairs + step->odd_taps + 1) / 2 * 2, err));
    for (ptrdiff_t k = -pairs; k < pairs; k++) {
        double difference = s->at[2 * k] - s->at[2 * k + 1];
        parent->at[k] += (s->at[2 * k] + s->at[2 * k + 1]) * step->gain;
        for (ptrdiff_t j = 1; j <= step->odd_taps; j++) {
            parent->at[k - j] += difference * step->odd[j];
            parent->at[k + j] -= difference * step->odd[j];
        }
    }
    return SS_OK;
}

/* The most that an output sample can move if no sample of this level moves by more than 1. */
static ss_status passage_norm(const ss_single_refinement *step, int level, double *norm,
                              ss_error *err)
{
    sequence response;
    ptrdiff_t phases = (ptrdiff_t)1 << level;
    ss_status status = SS_OK;
    SS_TRY(open_sequence(&response, 1, err));
    *response.at = 1;
    while (status == SS_OK && level-- > 0)
        status = pass_down(&step[level], &response, err);
    *norm = 0;
    for (ptrdiff_t phase = 0; phase < phases; phase++) {
        double sum = 0;
        for (ptrdiff_t i = phase - response.reach; i < response.reach; i += phases)
            sum += fabs(response.at[i]);
        *norm = fmax(*norm, sum);
    }
    free(response.memory);
    return status;
}

/* Adds the error that one filter makes in the covariance of each child with a weighted sum of them.
 */
static void add_own_error(const ss_level_filter *f, const sequence *weights, sequence *error)
{
    ptrdiff_t lags = ss_lags_checked(f->g_taps);
    for (ptrdiff_t k = -weights->reach / 2; k < weights->reach / 2; k++) {
        const double *w = weights->at + 2 * k;
        double of_sum = (w[0] + w[1]) / 4, of_difference = (w[0] - w[1]) / 4;
        for (ptrdiff_t j = -lags; j <= lags; j++) {
            double cross = j < 0 ? -f->cross_error[-j] : f->cross_error[j];
            double sum = -cross * of_difference;
            double difference =
                cross * of_sum + f->difference_error[j < 0 ? -j : j] * of_difference;
            error->at[2 * (k + j)] += sum + difference;
            error->at[2 * (k + j) + 1] += sum - difference;
        }
    }
}

static ss_status trace(const ss_single_refinement *step, const ss_level_filter *filter, int origin,
                       sequence *weights, sequence *error, ss_error *err)
{
    ptrdiff_t reach = 0;
    SS_TRY(open_sequence(weights, ORIGINS, err));
    weights->at[origin] = 1;
    for (int level = 0; level < SS_TRACED_LEVELS; level++) {
        ptrdiff_t needed = weights[level].reach / 2 + ss_lags_checked(filter[level].g_taps);
        reach = reach > needed ? reach : needed;
        SS_TRY(lift(&step[level], &weights[level], &weights[level + 1], err));
    }
    SS_TRY(open_sequence(error, reach, err));
    for (int level = SS_TRACED_LEVELS; level-- > 0;) {
        SS_TRY(pass_down(&step[level], error, err));
        add_own_error(&filter[level], &weights[level], error);
    }
    return SS_OK;
}

/* The largest error that the lowest SS_TRACED_LEVELS filters make in the covariance of any of eight
 * neighbouring output samples with any other. */
static ss_status traced_error(const ss_single_refinement *step, const ss_level_filter *filter,
                              double *error, ss_error *err)
{
    ss_status status = SS_OK;
    *error = 0;
    for (int origin = 0; origin < ORIGINS && status == SS_OK; origin++) {
        sequence weights[SS_TRACED_LEVELS + 1] = {{0}}, column = {0};
        status = trace(step, filter, origin, weights, &column, err);
        for (ptrdiff_t i = -column.reach; i < column.reach; i++)
            *error = fmax(*error, fabs(column.at[i]));
        free(column.memory);
        for (size_t level = 0; level < SS_LENGTH(weights); level++)
            free(weights[level].memory);
    }
    return status;
}

enum { FOLLOWED = 5, USUAL_TAPS = 64 };

/* The relative error allowed at any level, which keeps the variance of long sums right. */
#define LOOSEST 1.5e-4
/* Coefficients lie on this grid, so that the last bits of a design seldom reach them. */
#define GRID 0x1p-26

static float on_grid(double x)
{
    return (float)(GRID * round(x / GRID));
}

static void set_step(ss_multiscale_design *d, int level, const ss_level_filter *f, double growth)
{
    double gain = sqrt(growth) / 2;
    for (int j = 1; j <= f->g_taps; j++)
        d->odd[level][j] = on_grid(gain * f->g[j]);
    for (int j = 0; j <= f->h_taps; j++)
        d->even[level][j] = on_grid(f->h[j] / 2);
    d->step[level] = (ss_single_refinement){.gain = on_grid(gain),
                                            .odd = d->odd[level],
                                            .even = d->even[level],
                                            .odd_taps = f->g_taps,
                                            .even_taps = f->h_taps};
}

static bool alike(const double *a, const double *b, size_t n)
{
    for (size_t k = 0; k < n; k++)
        if (fabs(a[k] - b[k]) > 1e-8)
            return false;
    return true;
}

/* Of the tolerance, over what the level's weight makes of it. */
static double share_of(int level)
{
    static const double shares[] = {0.55, 0.2, 0.1, 0.05};
    return (size_t)level < SS_LENGTH(shares) ? shares[level] : 0.01;
}

static ss_status design_levels(const ss_process *process, int most, double tolerance,
                               ss_multiscale_design *d, ss_error *err)
{
    ss_scales scales;
    ss_status opened = ss_scales_init(&scales, process, lags_for_taps(most), err);
    SS_AUTO double *acf = scales.acf;
    SS_TRY(opened);
    ss_level_filter f = {0};
    double norm = 1, above = 0;
    SS_SCRATCH(ss_level_filter, lowest, SS_TRACED_LEVELS, err);
    SS_SCRATCH(double, designed_for, scales.lags, err);
    d->error = 0;
    for (int level = 0; level < SS_TOP && f.error <= LOOSEST; level++) {
        /* Further up, a passage is that of a smooth curve, and only scales with the level. */
        if (level <= FOLLOWED)
            SS_TRY(passage_norm(d->step, level, &norm, err));
        double allowed = fmin(LOOSEST, tolerance * share_of(level) / (norm * norm));
        if (!alike(acf, designed_for, scales.lags) || (f.error > allowed && f.g_taps < most)) {
            memcpy(designed_for, acf, scales.lags * sizeof *designed_for);
            SS_TRY(design_level(acf, level > FOLLOWED ? f.g_taps : f.g_taps / 2, most, allowed, &f,
                                err));
        }
        SS_TRY(ss_scales_double(&scales, err));
        set_step(d, level, &f, scales.growth);
        d->error += norm * norm * f.error;
        if (level < SS_TRACED_LEVELS)
            lowest[level] = f;
        else
            above += norm * norm * f.error;
        norm *= sqrt(scales.growth) / 2;
    }
    memcpy(d->top_acf, acf, ss_min(scales.lags, SS_TOP_LAGS) * sizeof *d->top_acf);
    if (!(f.error <= LOOSEST)) {
        d->error = INFINITY;
    } else if (d->error > SS_COVARIANCE_TOLERANCE) {
        SS_TRY(traced_error(d->step, lowest, &d->error, err));
        d->error += above;
    }
    return SS_OK;
}

ss_status ss_design_multiscale(const ss_process *process, ss_multiscale_design *design,
                               ss_error *err)
{
    SS_TRY(design_levels(process, USUAL_TAPS, SS_COVARIANCE_TOLERANCE, design, err));
    if (!(design->error <= SS_COVARIANCE_TOLERANCE))
        SS_TRY(design_levels(process, SS_MOST_ODD_TAPS, SS_COVARIANCE_TOLERANCE / 3, design, err));
    if (design->error <= SS_COVARIANCE_TOLERANCE)
        return SS_OK;
    return SS_FAIL_BECAUSE(err, SS_INVALID, SS_CAUSE_CANNOT_FOLLOW,
                           "multiscale cannot follow this correlation to within %g with %d taps",
                           SS_COVARIANCE_TOLERANCE, SS_MOST_ODD_TAPS);
}
