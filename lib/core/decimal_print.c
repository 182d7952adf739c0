/* Double to text. The shortest digits come from Giulietti's Schubfach method: scale the rounding
 * interval so that it holds at least one integer and at most one multiple of ten. */
#include "core/decimal_digits.h"

enum { MAX_DIGITS = 17 };

/* power * x / 2^128, with the last bit set if a fraction was lost. */
static uint64_t scale_to_odd(ss_u128 power, uint64_t x)
{
    ss_u128 product = x * (power >> 64) + ((ss_u128)x * (uint64_t)power >> 64);
    return (uint64_t)(product >> 64) | ((uint64_t)product > 1);
}

static inline ss_decimal shortest(double value, const ss_u128 *powers)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    uint64_t fraction = bits & ((UINT64_C(1) << 52) - 1);
    int biased = (int)(bits >> 52 & 0x7ff);
    uint64_t c = biased ? fraction | UINT64_C(1) << 52 : fraction; /* value = c 2^q */
    int q = (biased ? biased : 1) - 1075;

    /* At a power of two the lower neighbour is half as far. k = floor(log10(interval width)). */
    bool lopsided = fraction == 0 && biased > 1;
    int k = (q * 1262611 - (lopsided ? 524031 : 0)) >> 22;
    int shift = q + ss_binary_exponent(-k) + 1;
    ss_u128 power = powers[-k] + 1;

    /* In quarters of 10^k; an odd c does not own the ends of its interval. */
    uint64_t low = scale_to_odd(power, (4 * c - 2 + lopsided) << shift) + (c & 1);
    uint64_t middle = scale_to_odd(power, 4 * c << shift);
    uint64_t high = scale_to_odd(power, (4 * c + 2) << shift) - (c & 1);

    uint64_t unit = middle / 4, ten = unit / 10 * 10;
    bool ten_below = low <= 4 * ten, ten_above = 4 * ten + 40 <= high;
    bool unit_below = low <= 4 * unit, unit_above = 4 * unit + 4 <= high;
    bool nearer_above = middle + (unit & 1) > 4 * unit + 2;
    uint64_t fine = unit + (unit_above & (nearer_above | !unit_below));
    uint64_t coarse = ten + UINT64_C(10) * ten_above;
    uint64_t use_coarse = -(uint64_t)((unit >= 10) & (ten_below != ten_above));
    return (ss_decimal){(coarse & use_coarse) | (fine & ~use_coarse), k};
}

ss_decimal ss_decimal_shortest(double value)
{
    return shortest(value, ss_powers_of_ten());
}

/* The same number with exactly MAX_DIGITS digits. */
static inline ss_decimal widen(ss_decimal d)
{
    while (d.digits < ss_ten_to[MAX_DIGITS - 2])
        d = (ss_decimal){d.digits * 10, d.exponent - 1};
    bool one_short = d.digits < ss_ten_to[MAX_DIGITS - 1];
    return (ss_decimal){d.digits * (1U + 9U * one_short), d.exponent - one_short};
}

/* Rounding the shortest digits rounds the value itself, unless they end on the tie. */
static ss_decimal round_to(ss_decimal d, double value, int digits)
{
    uint64_t unit = ss_ten_to[MAX_DIGITS - digits], rest = d.digits % unit;
    if (2 * rest != unit)
        return widen(
            (ss_decimal){d.digits / unit + (2 * rest > unit), d.exponent + MAX_DIGITS - digits});
    char text[SS_NUMBER_SIZE], *p = text;
    snprintf(text, sizeof text, "%.*e", digits - 1, value);
    for (d.digits = 0; *p != 'e'; p++)
        if (ss_is_digit(*p))
            d.digits = d.digits * 10 + (uint64_t)(*p - '0');
    d.exponent = (int)strtol(p + 1, NULL, 10) - digits + 1;
    return widen(d);
}

/* Writes all 17 digits, and returns how many come before the trailing zeros. */
static inline int write_digits(char *text, uint64_t digits)
{
    uint64_t upper = digits / ss_ten_to[8];
    uint64_t middle = ss_spread_digits(upper % ss_ten_to[8]),
             last = ss_spread_digits(digits % ss_ten_to[8]);
    text[0] = (char)('0' + upper / ss_ten_to[8]);
    ss_store_digits(text + 1, middle);
    ss_store_digits(text + 9, last);
    if (last)
        return 17 - __builtin_clzll(last) / 8;
    return middle ? 9 - __builtin_clzll(middle) / 8 : 1;
}

static char *write_exponent(char *p, int exponent)
{
    int size = abs(exponent);
    *p++ = 'e';
    *p++ = exponent < 0 ? '-' : '+';
    if (size >= 100)
        *p++ = (char)('0' + size / 100);
    *p++ = (char)('0' + size / 10 % 10);
    *p++ = (char)('0' + size % 10);
    return p;
}

/* Plain from 1e-4 up to 1e17, as "%.17g" is; otherwise with an exponent. */
static inline char *lay_out(char *p, ss_decimal d)
{
    int whole = d.exponent + MAX_DIGITS;
    if (whole <= 0 && whole > -4) {
        memcpy(p, "0.00000", 8);
        p += 2 - whole;
        return p + write_digits(p, d.digits);
    }
    bool plain = whole > 0 && whole <= MAX_DIGITS;
    int before = plain ? whole : 1, count = write_digits(p + 1, d.digits);
    for (int i = 0; i < before; i++)
        p[i] = p[i + 1];
    p[before] = '.';
    p += count > before ? count + 1 : before;
    return plain ? p : write_exponent(p, whole - 1);
}

static inline char *write_number(char *p, double value, int digits, const ss_u128 *powers)
{
    if (isnan(value))
        return stpcpy(p, "nan");
    *p = '-';
    p += signbit(value) != 0;
    if (value == 0 || isinf(value))
        return stpcpy(p, value == 0 ? "0" : "inf");
    ss_decimal d = widen(shortest(value, powers));
    return lay_out(p, digits > 0 && digits < MAX_DIGITS ? round_to(d, value, digits) : d);
}

char *ss_decimal_lines(char *text, const double *x, size_t n, int digits)
{
    const ss_u128 *powers = ss_powers_of_ten();
    for (size_t i = 0; i < n; i++) {
        text = write_number(text, x[i], digits, powers);
        *text++ = '\n';
    }
    return text;
}

size_t ss_number_format(char text[SS_NUMBER_SIZE], double value, int digits)
{
    char *newline = ss_decimal_lines(text, &value, 1, digits) - 1;
    *newline = '\0';
    return (size_t)(newline - text);
}

/* Rounding a series to whole numbers, and a number to a few digits. */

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
