/* The number parser and printer against the C library's. */
#include "check.h"
#include "core/decimal.h"

#include <float.h>

enum { TRIALS = 2000000 };

static double from_bits(uint64_t bits)
{
    double value;
    memcpy(&value, &bits, sizeof value);
    return isfinite(value) ? value : DBL_MAX;
}

#define FILLER "1\n2\n3\n4.00000000000000000\n5.00000000000000000\n6\n7\n8\n"

/* Alone, as an early line and amid lines, each of which takes another route. */
static void check_parse(const char *text)
{
    char lines[4096];
    double expected = strtod(text, NULL), value[19];
    assert_ptr_equal(ss_decimal_parse(text, text + strlen(text), value), text + strlen(text));
    bool same = memcmp((char *)value, (char *)&expected, sizeof expected) == 0;
    const char *at = lines;
    int length = snprintf(lines, sizeof lines, "%024d\n%s\n" FILLER "%s\n" FILLER, 1, text, text);
    assert_int_equal(ss_decimal_parse_lines(&at, lines + length, value, 19),
                     isinf(expected) ? 1 : 19);
    for (int i = 1; i <= 10 && !isinf(expected); i += 9)
        same &= memcmp((char *)&value[i], (char *)&expected, sizeof expected) == 0;
    if (!same)
        fail_msg("%s is misread", text);
}

static int significant_digits(const char *text)
{
    int digits = 0, zeros = 0;
    for (; *text && *text != 'e'; text++) {
        if (*text == '0')
            zeros += digits > 0;
        else if (ss_is_digit(*text)) {
            digits += zeros + 1;
            zeros = 0;
        }
    }
    return digits;
}

static void check_shortest(double value)
{
    char text[SS_NUMBER_SIZE], shorter[SS_NUMBER_SIZE];
    ss_number_format(text, value, 0);
    int digits = significant_digits(text);
    snprintf(shorter, sizeof shorter, "%.*e", digits > 1 ? digits - 2 : 0, value);
    if (strtod(text, NULL) != value || (digits > 1 && strtod(shorter, NULL) == value))
        fail_msg("%a is printed as %s", value, text);
    check_parse(text);
}

TEST(random_doubles_print_shortest_and_read_back)
{
    ss_rng rng = seeded(1);
    for (int i = 0; i < TRIALS; i++) {
        check_shortest(from_bits(ss_rng_bits(&rng)));
        check_shortest((ss_rng_uniform(&rng) - 0.5) * pow(10, i % 20 - 5));
    }
}

TEST(so_do_the_neighbours_of_every_power_of_two_and_ten)
{
    for (int e = -1074; e < 1024; e++) {
        const double centres[] = {ldexp(1, e), pow(10, e % 308)};
        EACH (c, centres) {
            check_shortest(centres[c]);
            check_shortest(nextafter(centres[c], 0));
            check_shortest(-nextafter(centres[c], INFINITY));
        }
    }
}

TEST(random_digit_strings_read_as_strtod_reads_them)
{
    ss_rng rng = seeded(2);
    for (int i = 0; i < TRIALS; i++) {
        char text[64] = "-", *p = text + i % 2;
        uint64_t length = 1 + ss_rng_bits(&rng) % 26, point = ss_rng_bits(&rng) % (length + 2);
        for (uint64_t d = 0; d < length; d++) {
            if (d == point)
                *p++ = '.';
            *p++ = (char)('0' + (ss_rng_bits(&rng) % 13) % 10);
        }
        if (i % 3 == 0)
            snprintf(p, 8, "e%d", (int)(ss_rng_bits(&rng) % 700) - 360);
        check_parse(text);
    }
}

TEST(ties_between_doubles_round_to_even)
{
    ss_rng rng = seeded(3);
    for (int i = 0; i < 50000; i++) {
        char text[900];
        double low =
            i % 2 ? from_bits(ss_rng_bits(&rng) >> 2) : 0x1p53 * (1 + ss_rng_uniform(&rng));
        long double tie = ((long double)low + nextafter(low, INFINITY)) / 2;
        snprintf(text, sizeof text, i % 2 ? "%.800Le" : "%.0Lf", tie);
        check_parse(text);
    }
}

TEST(fewer_digits_round_as_printf_does)
{
    ss_rng rng = seeded(4);
    for (int i = 0; i < TRIALS / 4; i++) {
        char ours[SS_NUMBER_SIZE], theirs[SS_NUMBER_SIZE];
        double value = (double)(ss_rng_bits(&rng) % 100000) / (i % 2 ? 1000 : 7);
        ss_number_format(ours, value, 1 + i % 15);
        snprintf(theirs, sizeof theirs, "%.*g", 1 + i % 15, value);
        assert_true(strtod(ours, NULL) == strtod(theirs, NULL));
    }
}

TEST(damaged_lines_stop_the_reading)
{
    const char *const lines[] = {"",    "-",  ".",         "1.2.3", "1 2", "12x",   "1.5x", "1,5",
                                 "--1", "1e", "12345678x", "-.",    "1-2", "1\xb5", "1/2",  "1:2"};
    EACH (i, lines) {
        char text[256];
        double x[17];
        const char *at = text;
        int length = snprintf(text, sizeof text, "%025d\n%s\n%025d\n", 1, lines[i], 2);
        assert_int_equal(ss_decimal_parse_lines(&at, text + length, x, 3), 1);
        assert_ptr_equal(at, text + 26);
        at = text;
        length = snprintf(text, sizeof text, FILLER "%s\n" FILLER, lines[i]);
        assert_int_equal(ss_decimal_parse_lines(&at, text + length, x, 17), 8);
    }
}

MAIN(CASE(random_doubles_print_shortest_and_read_back),
     CASE(so_do_the_neighbours_of_every_power_of_two_and_ten),
     CASE(random_digit_strings_read_as_strtod_reads_them), CASE(ties_between_doubles_round_to_even),
     CASE(fewer_digits_round_as_printf_does), CASE(damaged_lines_stop_the_reading))
