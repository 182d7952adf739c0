/* Exact conversion between doubles and decimal text, independent of the locale. */
#pragma once

#include <selfsim/base.h>

__extension__ typedef unsigned __int128 ss_u128;
__extension__ typedef __int128 ss_i128;

static inline bool ss_is_blank(char c)
{
    return c == ' ' || c == '\t' || c == '\f' || c == '\v';
}

static inline bool ss_is_digit(char c)
{
    return (unsigned char)(c - '0') < 10;
}

static const uint64_t ss_ten_to[] = {1,
                                     10,
                                     100,
                                     1000,
                                     10000,
                                     100000,
                                     1000000,
                                     10000000,
                                     100000000,
                                     1000000000,
                                     10000000000,
                                     100000000000,
                                     1000000000000,
                                     10000000000000,
                                     100000000000000,
                                     1000000000000000,
                                     10000000000000000,
                                     100000000000000000,
                                     1000000000000000000,
                                     10000000000000000000U};

/* digits * 10^exponent */
typedef struct {
    uint64_t digits;
    int exponent;
} ss_decimal;

/* Reads [+-]digits[.digits][(e|d)[+-]digits] from the start of [text, end), rounding as strtod
 * does. Returns where the number ends, or NULL if there is none. Overflow gives an infinity. */
const char *ss_decimal_parse(const char *text, const char *end, double *value);

/* Reads whole lines that hold one finite number each, for as long as they come, and moves `text`
 * past them. Returns how many. */
size_t ss_decimal_parse_lines(const char **text, const char *end, double *x, size_t capacity);

/* The shortest decimal that reads back as |value|, which is finite and not zero. It may end in
 * zeros. */
ss_decimal ss_decimal_shortest(double value);

/* Writes each value and a newline, as ss_number_format() would; returns the end of the text.
 * `text` holds SS_NUMBER_SIZE bytes for each. */
char *ss_decimal_lines(char *text, const double *x, size_t n, int digits);

/* The value rounded to this many significant digits, so that its text is short. */
double ss_to_digits(double value, int digits);

enum { SS_POWER_MIN = -342, SS_POWER_MAX = 324 };

/* The leading 128 bits of 10^k, rounded down, for SS_POWER_MIN <= k <= SS_POWER_MAX. */
const ss_u128 *ss_powers_of_ten(void);

/* floor(k log2 10) */
static inline int ss_binary_exponent(int k)
{
    return (k * 1741647) >> 19;
}
