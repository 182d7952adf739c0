/* Anderson and Darling's test: A^2 = -sum(1 + (r ln F(z) + (2n - r) ln F(-z)) / n), where r is 1,
 * 3, 5 and so on, and F is the normal distribution function. */
#include "core/interpolate.h"
#include "core/kernels.h"
#include "core/quiet.h"
#include "est/summary.h"

#include <gsl/gsl_sf_erf.h>
#include <math.h>

/* Pieces of this width, out to 9 standard deviations, hold ln F to 1e-13. */
enum { PER_UNIT = 8, MIDDLE = 9 * PER_UNIT, ROWS = 2 * MIDDLE + 1, CHUNK = 512 };

static double log_share_below(double z)
{
    SS_QUIET_GSL;
    return gsl_sf_log_erfc(-z * M_SQRT1_2) - M_LN2;
}

/* A row of NaN leaves its scores to GSL, as do all the rows if there are too few scores to pay for
 * them. */
static void make_pieces(size_t n, double rows[ROWS][SS_PIECE_TERMS])
{
    ss_interpolator in;
    ss_interpolator_init(&in, SS_PIECE_TERMS);
    for (int row = 0; row < ROWS; row++) {
        double values[SS_PIECE_TERMS];
        bool is_made = row > 0 && row < ROWS - 1 && n > (size_t)ROWS * SS_PIECE_TERMS;
        for (int i = 0; i < SS_PIECE_TERMS && is_made; i++)
            values[i] = log_share_below((row - MIDDLE + in.node[i] / 2) / PER_UNIT);
        if (is_made)
            ss_interpolate(&in, values, rows[row]);
        for (int p = 0; p < SS_PIECE_TERMS; p++)
            rows[row][p] = is_made ? rows[row][p] * (1 << p) : NAN;
    }
}

static void log_shares_below(const ss_pieces *table, const double *z, size_t n, double *y)
{
    bool any_left = ss_kernels()->pieces(table, z, n, y);
    for (size_t i = 0; i < n && any_left; i++)
        y[i] = isnan(y[i]) ? log_share_below(z[i]) : y[i];
}

double ss_anderson_darling(const ss_summary *s, double sd)
{
    SS_QUIET_GSL; /* once for all the samples, which makes the inner ones cheap */
    double rows[ROWS][SS_PIECE_TERMS], n = (double)s->n, sum = 0;
    make_pieces(s->n, rows);
    ss_pieces table = {-(double)MIDDLE / PER_UNIT, PER_UNIT, ROWS - 1,
                       (const double(*)[SS_PIECE_TERMS])rows};
    for (size_t first = 0; first < s->n; first += CHUNK) {
        double z[CHUNK], mirrored[CHUNK], below[CHUNK], above[CHUNK];
        size_t count = ss_min(CHUNK, s->n - first);
        for (size_t i = 0; i < count; i++) {
            z[i] = (s->x[first + i] - s->moments.offset - s->moments.excess) / sd;
            mirrored[i] = -z[i];
        }
        log_shares_below(&table, z, count, below);
        log_shares_below(&table, mirrored, count, above);
        for (size_t i = 0; i < count; i++) {
            double rank = 2 * (double)(first + i) + 1;
            sum += 1 + (rank * below[i] + (2 * n - rank) * above[i]) / n;
        }
    }
    return -sum;
}

/* D'Agostino and Stephens's fit, for an estimated mean and variance. */
double ss_normality_probability(double statistic, double n)
{
    double a = statistic * (1 + 0.75 / n + 2.25 / (n * n));
    if (a < 0.2)
        return -expm1(-13.436 + 101.14 * a - 223.73 * a * a);
    if (a < 0.34)
        return -expm1(-8.318 + 42.796 * a - 59.938 * a * a);
    if (a < 0.6)
        return exp(0.9177 - 4.279 * a - 1.38 * a * a);
    return a > 13 ? 0 : exp(1.2937 - 5.709 * a + 0.0186 * a * a);
}
