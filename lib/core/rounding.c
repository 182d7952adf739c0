/* Rounding a series to whole numbers, and a number to a few digits. */
#include "core/decimal.h"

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

double ss_to_digits(double value, int digits)
{
    char text[SS_NUMBER_SIZE];
    double rounded;
    ss_number_format(text, value, digits);
    return ss_number_parse(text, &rounded) ? rounded : value;
}
