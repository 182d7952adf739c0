/* Text to double. What is over 19 digits long, subnormal or too near a rounding boundary goes to
 * strtod. */
#include "core/decimal_digits.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* No rounding boundary between doubles has more significant digits than DECISIVE_DIGITS. */
enum { DECISIVE_DIGITS = 780, EXPONENT_CAP = 100000000 };

/* Appends a run of digits to `value`, which may wrap. */
static inline const char *take_digits(const char *p, const char *end, uint64_t *value)
{
    for (; end - p >= 8; p += 8) {
        unsigned count = ss_take_word(p, value);
        if (count < 8)
            return p + count;
    }
    for (; p < end && ss_is_digit(*p); p++)
        *value = *value * 10 + (uint64_t)(*p - '0');
    return p;
}

static const char *take_exponent(const char *p, const char *end, long *exponent)
{
    if (p == end || ((*p | 0x20) != 'e' && (*p | 0x20) != 'd'))
        return p;
    const char *q = p + 1;
    bool negative = q < end && *q == '-';
    q += q < end && (*q == '-' || *q == '+');
    if (q == end || !ss_is_digit(*q))
        return p;
    long size = 0;
    for (; q < end && ss_is_digit(*q); q++)
        if (size < EXPONENT_CAP)
            size = size * 10 + (*q - '0');
    *exponent += negative ? -size : size;
    return q;
}

/* Spelled without a decimal point, the number means the same to strtod in every locale. */
static double convert_slow(const char *p, const char *end, long exponent)
{
    char text[DECISIVE_DIGITS + 32] = "0";
    size_t n = 1;
    bool dropped = false;
    for (; p < end; p++) {
        if (*p == '.' || (*p == '0' && n == 1))
            continue;
        if (n <= DECISIVE_DIGITS) {
            text[n++] = *p;
        } else {
            dropped |= *p != '0';
            exponent++;
        }
    }
    snprintf(text + n, sizeof text - n, "%de%ld", dropped, exponent - 1);
    return strtod(text, NULL);
}

static long leading_zeros(const char *p, const char *end)
{
    long zeros = 0;
    for (; p < end && (*p == '0' || *p == '.'); p++)
        zeros += *p == '0';
    return zeros;
}

const char *ss_decimal_parse(const char *text, const char *end, double *value)
{
    if (text == end)
        return NULL;
    bool negative = *text == '-';
    const char *first = text + (negative | (*text == '+')), *p = first;
    uint64_t digits = 0;
    long exponent = 0;
    if (end - p >= 2 && p[1] == '.' && ss_is_digit(*p))
        digits = (uint64_t)(*p++ - '0');
    else
        p = take_digits(p, end, &digits);
    long count = p - first;
    if (p < end && *p == '.') {
        const char *fraction = p + 1;
        p = take_digits(fraction, end, &digits);
        exponent = fraction - p;
        count -= exponent;
    }
    if (count == 0)
        return NULL;
    const char *stop = take_exponent(p, end, &exponent);
    bool fits = count <= SS_FAST_DIGITS || count - leading_zeros(first, p) <= SS_FAST_DIGITS;
    double size;
    if (!fits || !ss_convert_digits(digits, exponent, ss_powers_of_ten(), &size))
        size = convert_slow(first, p, exponent);
    *value = size * (1 - 2 * negative);
    return stop;
}

bool ss_number_parse(const char *text, double *value)
{
    const char *end = text + strlen(text), *p = ss_decimal_parse(text, end, value);
    double second;
    if (p && *p == '^' && (p = ss_decimal_parse(p + 1, end, &second)))
        *value = copysign(pow(fabs(*value), second), *value);
    else if (p && *p == '/' && (p = ss_decimal_parse(p + 1, end, &second)))
        *value /= second;
    return p == end && isfinite(*value);
}
