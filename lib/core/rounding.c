#include <math.h>
#include <selfsim/base.h>

void ss_round_carrying(double *x, size_t n, double *carry)
{
    for (size_t i = 0; i < n; i++) {
        double whole = floor(x[i]), rest = x[i] - whole + *carry, up = rest >= 0.5;
        x[i] = whole + up;
        *carry = rest - up;
    }
}
