#include "core/interpolate.h"

#include <math.h>

void ss_interpolator_init(ss_interpolator *in, int terms)
{
    *in = (ss_interpolator){.terms = terms, .power = {{1}, {0, 1}}};
    for (int i = 0; i < terms; i++) {
        double angle = M_PI * (terms - i - 0.5) / terms;
        in->node[i] = cos(angle);
        for (int k = 0; k < terms; k++)
            in->at_node[k][i] = cos(k * angle);
    }
    for (int k = 2; k < terms; k++)
        for (int p = 0; p <= k; p++)
            in->power[k][p] = (p ? 2 * in->power[k - 1][p - 1] : 0) - in->power[k - 2][p];
}

void ss_interpolate(const ss_interpolator *in, const double *values, double *coefficients)
{
    /* Taking out a middle value first makes a constant come out exactly. */
    double base = values[in->terms / 2];
    for (int p = 0; p < in->terms; p++)
        coefficients[p] = 0;
    for (int k = in->terms - 1; k >= 0; k--) {
        double chebyshev = 0;
        for (int i = 0; i < in->terms; i++)
            chebyshev += (values[i] - base) * in->at_node[k][i];
        chebyshev *= (k ? 2.0 : 1.0) / in->terms;
        for (int p = 0; p <= k; p++)
            coefficients[p] += chebyshev * in->power[k][p];
    }
    coefficients[0] += base;
}

void ss_node_weights(const ss_interpolator *in, const double *moments, double *weights)
{
    for (int i = 0; i < in->terms; i++)
        weights[i] = 0;
    for (int k = 0; k < in->terms; k++) {
        double chebyshev = 0;
        for (int p = 0; p <= k; p++)
            chebyshev += in->power[k][p] * moments[p];
        chebyshev *= (k ? 2.0 : 1.0) / in->terms;
        for (int i = 0; i < in->terms; i++)
            weights[i] += chebyshev * in->at_node[k][i];
    }
}
