/* g is the regression of D[0] on S[-K..K]. What it leaves has a covariance that follows from the
 * children's, and h is the zero-phase square root of its spectrum. */
#include "gen/level_filter.h"

#include "core/memory.h"
#include "core/quiet.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

enum { FREQUENCIES = 2 * SS_MOST_EVEN_TAPS };

size_t ss_lags_for_taps(int taps)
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
    SS_AUTO double *matrix = NULL;
    SS_ALLOC(matrix, (size_t)taps * (size_t)taps, err);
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

ss_status ss_design_level(const double *acf, int least, int most, double tolerance,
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
