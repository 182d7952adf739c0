/* Text to double. Up to 19 digits are multiplied by a 128-bit power of ten, after Eisel and
 * Lemire; what is longer, subnormal or too near a rounding boundary goes to strtod. */
#include "core/decimal_digits.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* No rounding boundary between doubles has more significant digits than DECISIVE_DIGITS. */
enum { FAST_DIGITS = 19, DECISIVE_DIGITS = 780, EXPONENT_CAP = 100000000, TAIL = 24 };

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

static inline bool convert_fast(uint64_t digits, long exponent, const ss_u128 *powers,
                                double *value)
{
    if (digits == 0 || (exponent == 0 && digits <= INT64_MAX)) {
        *value = (double)(int64_t)digits;
        return true;
    }
    if (exponent < SS_POWER_MIN || exponent > SS_POWER_MAX)
        return false;
    ss_u128 power = powers[exponent];
    int zeros = __builtin_clzll(digits);
    digits <<= zeros;
    ss_u128 product = digits * (power >> 64) + ((ss_u128)digits * (uint64_t)power >> 64);

    /* The true product is less than 2 above this one, which matters only next to a half. */
    int carry = (int)(product >> 127);
    uint64_t high = (uint64_t)(product >> 64), half = UINT64_C(1) << (9 + carry);
    uint64_t below = high & (2 * half - 1), low = (uint64_t)product;
    if ((low == 0 && below == half) || (low >= UINT64_MAX - 1 && below == half - 1))
        return false;
    int biased = ss_binary_exponent((int)exponent) + 63 + carry - zeros + 1023;
    if (biased < 1 || biased > 2045)
        return false;
    uint64_t bits = ((uint64_t)(biased - 1) << 52) + (((high >> (9 + carry)) + 1) >> 1);
    memcpy(value, &bits, sizeof bits);
    return true;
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
    bool fits = count <= FAST_DIGITS || count - leading_zeros(first, p) <= FAST_DIGITS;
    double size;
    if (!fits || !convert_fast(digits, exponent, ss_powers_of_ten(), &size))
        size = convert_slow(first, p, exponent);
    *value = size * (1 - 2 * negative);
    return stop;
}

/* [-]digits[.digits] that fills [p, stop), with no branch on its length: the fraction is read
 * back from the end. TAIL bytes before `stop` and 8 after it must be there to read. */
static inline bool parse_plain(const char *p, const char *stop, const ss_u128 *powers,
                               double *value)
{
    static const uint64_t keep[2 * TAIL / 8] = {0, 0, 0, UINT64_MAX, UINT64_MAX, UINT64_MAX};
    bool negative = *p == '-';
    uint64_t head = ss_load_digits(p += negative), word[TAIL / 8], others = 0;
    int count = __builtin_ctzll(ss_non_digits(head) | UINT64_C(1) << 63) / 8;
    long places = stop - (p + count) - (p[count] == '.');
    if (count == 0 || places > FAST_DIGITS || (p[count] != '.' && places != 0))
        return false;

#pragma GCC unroll 3
    for (size_t i = 0; i < TAIL / 8; i++) {
        memcpy(&word[i], (const char *)keep + places + 8 * i, sizeof *word);
        word[i] = ss_little_endian64(word[i]) & ss_load_digits(stop - TAIL + 8 * i);
        others |= ss_non_digits(word[i]);
    }
    uint64_t whole = ss_eight_digits(head << (64 - 8 * count));
    uint64_t digits = whole * ss_ten_to[places] + ss_eight_digits(word[0]) * ss_ten_to[16] +
                      ss_eight_digits(word[1]) * ss_ten_to[8] + ss_eight_digits(word[2]);
    double size;
    if (others || whole >= ss_ten_to[FAST_DIGITS - places] ||
        !convert_fast(digits, -places, powers, &size))
        return false;
    *value = copysign(size, -(double)negative + 0.5);
    return true;
}

size_t ss_decimal_parse_lines(const char **text, const char *end, double *x, size_t capacity)
{
    const ss_u128 *powers = ss_powers_of_ten();
    const char *p = *text, *newline;
    size_t n = 0;
    for (; n < capacity && (newline = memchr(p, '\n', (size_t)(end - p))); n++, p = newline + 1) {
        const char *stop = newline - (newline > p && newline[-1] == '\r');
        if (stop - *text >= TAIL && end - stop > 8 && parse_plain(p, stop, powers, &x[n]))
            continue;
        if (ss_decimal_parse(p + strspn(p, " "), stop, &x[n]) != stop || isinf(x[n]))
            break;
    }
    *text = p;
    return n;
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
