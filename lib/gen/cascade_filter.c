#include "gen/cascade_filter.h"

#include "core/quiet.h"
#include "model/fgn.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

enum { FREQUENCIES = 512 };

/* h dies out much faster than g, and so needs fewer taps. */
ss_cascade_filter ss_cascade_taps(double hurst)
{
    return hurst < 0.5 ? (ss_cascade_filter){.g_taps = 64, .h_taps = 16}
                       : (ss_cascade_filter){.g_taps = 16, .h_taps = 6};
}

/* g is the regression of D[0] on S[-K..K]. It is odd, so regress on S[-j] - S[j]. */
static ss_status design_g(ss_cascade_filter *filter, double hurst, ss_error *err)
{
    SS_QUIET_GSL;
    size_t taps = (size_t)filter->g_taps;
    double matrix[SS_MOST_CASCADE_TAPS * SS_MOST_CASCADE_TAPS],
        acf[2 * SS_MOST_CASCADE_TAPS + 2] = {0};
    for (size_t k = 0; k < SS_LENGTH(acf); k++)
        acf[k] = ss_fgn_acf(hurst, k);
    for (size_t i = 1; i <= taps; i++) {
        filter->g[i] = (acf[2 * i - 1] - acf[2 * i + 1]) / exp2(2 * hurst);
        for (size_t j = 1; j <= taps; j++)
            matrix[(i - 1) * taps + j - 1] = acf[i > j ? i - j : j - i] - acf[i + j];
    }
    gsl_matrix_view m = gsl_matrix_view_array(matrix, taps, taps);
    gsl_vector_view g = gsl_vector_view_array(filter->g + 1, taps);
    if (gsl_linalg_cholesky_decomp1(&m.matrix) || gsl_linalg_cholesky_svx(&m.matrix, &g.vector))
        return SS_FAIL(err, SS_INVALID, "H is too near 1 for the cascade; use exact");
    return SS_OK;
}

/* h is the zero-phase square root of the spectrum of D given S,
 * V(w) = 2 f0 f1 / (cos^2(w/4) f0 + sin^2(w/4) f1), with f0 = f(w/2) and f1 = f(pi - w/2). */
static void design_h(ss_cascade_filter *filter, double hurst)
{
    ss_fgn_spectrum spectrum;
    ss_fgn_spectrum_init(&spectrum, hurst);
    for (int i = 0; i < FREQUENCIES; i++) {
        double w = M_PI * (i + 0.5) / FREQUENCIES, sine2 = pow(sin(w / 4), 2);
        double f0 = ss_fgn_density(&spectrum, w / 2), f1 = ss_fgn_density(&spectrum, M_PI - w / 2);
        double gain = sqrt(2 * f0 * f1 / ((1 - sine2) * f0 + sine2 * f1));
        for (int j = 0; j <= filter->h_taps; j++)
            filter->h[j] += gain * cos(j * w) / FREQUENCIES;
    }
}

ss_status ss_cascade_design(ss_cascade_filter *filter, double hurst, ss_error *err)
{
    design_h(filter, hurst);
    return design_g(filter, hurst, err);
}
