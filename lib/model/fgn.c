#include "model/process.h"

#include "core/host.h"

#include <float.h>
#include <gsl/gsl_poly.h>
#include <gsl/gsl_sf_zeta.h>

/* rho(k) = (|k+1|^2H - 2|k|^2H + |k-1|^2H) / 2 cancels; k^2H sum_{j>=1} C(2H, 2j) k^-2j does not.
 */
double ss_fgn_acf(double hurst, uint64_t lag)
{
    double a = 2 * hurst, k = (double)lag;
    if (lag < 2)
        return lag == 0 ? 1 : expm1((a - 1) * M_LN2);
    double term = hurst * (a - 1), sum = term;
    for (int j = 2; fabs(term) > DBL_EPSILON / 8 * fabs(sum); j += 2) {
        term *= (a - j) * (a - j - 1) / ((j + 1) * (j + 2) * k * k);
        sum += term;
    }
    return sum * pow(k, a - 2);
}

/* Far out, a third difference of k^2H / 2 is its third derivative plus an eighth of its fifth. */
double ss_fgn_acf_drop(double hurst, uint64_t lag)
{
    if (lag < 2048)
        return ss_fgn_acf(hurst, lag) - ss_fgn_acf(hurst, lag + 1);
    double a = 2 * hurst, k = (double)lag + 0.5;
    return hurst * (a - 1) * (2 - a) * pow(k, a - 3) * (1 + (a - 3) * (a - 4) / (8 * k * k));
}

/* B(w) = 2 (2 pi)^-s sum_m C(s + 2m - 1, 2m) zeta(s + 2m) (w / 2 pi)^2m: the two Hurwitz zeta
 * values of the definition, expanded so that H is dealt with once. */
void ss_fgn_spectrum_init(ss_fgn_spectrum *spectrum, double hurst)
{
    SS_QUIET_GSL;
    double s = 2 * hurst + 1, factor = 2 * pow(2 * M_PI, -s);
    spectrum->hurst = hurst;
    spectrum->exponent = s;
    spectrum->scale = 4 * sin(M_PI * fmin(hurst, 1 - hurst)) * tgamma(s);
    for (int m = 0; m < SS_ALIAS_TERMS; m++) {
        spectrum->series[m] = factor * gsl_sf_zeta(s + 2 * m);
        factor *= (s + 2 * m) * (s + 2 * m + 1) / ((2 * m + 1) * (2 * m + 2));
    }
    /* Near zeta's pole, s - 1 has lost the digits of H: use 1 / 2H + Euler's constant. */
    if (hurst < 1e-6)
        spectrum->series[0] = 2 * pow(2 * M_PI, -s) * (0.5 / hurst + 0.57721566490153286);
}

double ss_fgn_aliases(const ss_fgn_spectrum *spectrum, double w)
{
    /* Below w = 0.1, five terms reach full precision. */
    int terms = w < 0.1 ? 5 : SS_ALIAS_TERMS;
    return gsl_poly_eval(spectrum->series, terms, w * w / (4 * M_PI * M_PI));
}

double ss_fgn_alias_pair(int k, double w, double exponent)
{
    return pow(2 * M_PI * k + w, -exponent) + pow(2 * M_PI * k - w, -exponent);
}

double ss_fgn_density_with(const ss_fgn_spectrum *spectrum, double w, double aliases)
{
    double sine = sin(w / 2);
    return spectrum->scale * sine * sine * (pow(w, -spectrum->exponent) + aliases);
}

double ss_fgn_density(const ss_fgn_spectrum *spectrum, double w)
{
    return ss_fgn_density_with(spectrum, w, ss_fgn_aliases(spectrum, w));
}
