#include "table/clock.h"

#include <math.h>
#include <string.h>

static const ss_time_unit units[] = {{"ns", 1, 9},   {"us", 1, 6},   {"ms", 1, 3},   {"s", 1, 0},
                                     {"min", 60, 0}, {"h", 3600, 0}, {"d", 86400, 0}};
enum { UNITS = sizeof units / sizeof *units };

/* digits * 10^exponent ticks, rounded towards zero */
static bool scale(ss_ticks digits, long exponent, bool negative, ss_ticks *ticks)
{
    for (; exponent < 0 && digits != 0; exponent++)
        digits /= 10;
    if (exponent > 0 && exponent <= SS_TICK_DIGITS && digits <= UINT64_MAX) {
        digits *= ss_ten_to[exponent];
        exponent = 0;
    }
    for (; exponent > 0 && digits != 0 && digits < SS_LATEST_TIME; exponent--)
        digits *= 10;
    *ticks = negative ? -digits : digits;
    return digits < SS_LATEST_TIME;
}

bool ss_ticks_from_decimal(const char *text, size_t length, ss_ticks *ticks)
{
    const char *p = text + (*text == '-' || *text == '+'), *end = text + length;
    uint64_t first_digits = 0; /* for speed */
    for (; p < end && ss_is_digit(*p) && first_digits < UINT64_MAX / 100; p++)
        first_digits = first_digits * 10 + (uint64_t)(*p - '0');
    ss_ticks digits = first_digits;
    long exponent = SS_TICK_DIGITS;
    for (bool fraction = false; p < end && (ss_is_digit(*p) || *p == '.'); p++) {
        if (*p == '.') {
            fraction = true;
        } else if (digits < SS_LATEST_TIME) {
            digits = digits * 10 + (*p - '0');
            exponent -= fraction;
        } else {
            exponent += !fraction;
        }
    }
    double stated = 0;
    if (p < end)
        ss_decimal_parse(p + 1, end, &stated);
    return scale(digits, exponent + (long)fmax(-1e6, fmin(stated, 1e6)), *text == '-', ticks);
}

bool ss_ticks_from_double(double seconds, ss_ticks *ticks)
{
    ss_decimal d = seconds == 0 ? (ss_decimal){0, 0} : ss_decimal_shortest(seconds);
    return scale(d.digits, d.exponent + SS_TICK_DIGITS, seconds < 0, ticks);
}

/* Whole nanoseconds, the usual case, convert with a single rounding. */
double ss_ticks_to_seconds(ss_ticks ticks)
{
    ss_ticks nanoseconds = ticks / 1000000000;
    return nanoseconds * 1000000000 == ticks ? (double)nanoseconds / 1e9 : (double)ticks / 1e18;
}

const ss_time_unit *ss_time_unit_named(const char *name)
{
    for (const ss_time_unit *unit = units; unit < units + UNITS; unit++)
        if (strcmp(name, unit->name) == 0)
            return unit;
    return NULL;
}

const ss_time_unit *ss_epoch_unit(double time)
{
    for (const ss_time_unit *unit = units; unit->seconds == 1; unit++) {
        double seconds = time / (double)ss_ten_to[unit->decimals];
        if (seconds > 6.3e8 && seconds < 4.1e9)
            return unit;
    }
    return NULL;
}

const ss_time_unit *ss_unit_in_name(const char *heading)
{
    size_t length = strlen(heading);
    length -= length > 0 && strchr(")]", heading[length - 1]);
    for (const ss_time_unit *unit = units; length > 3 && unit->decimals > 0; unit++)
        if (strchr(" _([", heading[length - 3]) && memcmp(heading + length - 2, unit->name, 2) == 0)
            return unit;
    return NULL;
}

bool ss_ticks_in_unit(ss_ticks *ticks, const ss_time_unit *unit)
{
    if (unit->decimals > 0)
        *ticks /= ss_ten_to[unit->decimals];
    if (unit->seconds == 1)
        return true;
    bool fits = (*ticks < 0 ? -*ticks : *ticks) < SS_LATEST_TIME / unit->seconds;
    *ticks = fits ? *ticks * unit->seconds : 0;
    return fits;
}
