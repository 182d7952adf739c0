#include "data/ticks.h"

#include <ctype.h>
#include <math.h>
#include <selfsim/units.h>
#include <stdio.h>
#include <string.h>

static const ss_time_unit units[] = {{"ns", 1, 1000000000}, {"us", 1, 1000000}, {"ms", 1, 1000},
                                     {"s", 1, 1},           {"min", 60, 1},     {"h", 3600, 1},
                                     {"d", 86400, 1}};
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
    if (p < end && ss_decimal_parse(p + 1, end, &stated))
        exponent += (long)fmax(-1e6, fmin(stated, 1e6));
    return scale(digits, exponent, *text == '-', ticks);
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

/* A unit that is no whole part of a second is rounded to a picosecond. */
bool ss_time_unit_parse(const char *text, ss_time_unit *unit)
{
    const double finest = 1e12, longest = 1e6;
    const ss_time_unit *named = ss_time_unit_named(text);
    double seconds;
    if (named) {
        *unit = *named;
        return true;
    }
    if (ss_time_parse(text, &seconds, NULL) != SS_OK || seconds < 1 / finest || seconds > longest)
        return false;
    double parts = round(1 / seconds);
    *unit = parts > 0 && 1 / parts == seconds
                ? (ss_time_unit){NULL, 1, (uint64_t)parts}
                : (ss_time_unit){NULL, (uint64_t)round(seconds * finest), (uint64_t)finest};
    return true;
}

const ss_time_unit *ss_epoch_unit(double time)
{
    for (const ss_time_unit *unit = units; unit->seconds == 1; unit++) {
        double seconds = time / (double)unit->parts;
        if (seconds > 6.3e8 && seconds < 4.1e9)
            return unit;
    }
    return NULL;
}

/* The unit that a heading such as "Time [ms]", "time_hours" or "durationMs" ends with. */
static const ss_time_unit *unit_in_name(const char *heading)
{
    static const char *const spellings[UNITS] = {" ns nsec nanos nanoseconds ",
                                                 " us µs μs usec micros microseconds ",
                                                 " ms msec millis milliseconds ",
                                                 " s sec secs seconds ",
                                                 " min mins minutes ",
                                                 " h hr hrs hours ",
                                                 " d days "};
    char word[24] = "";
    size_t end = strlen(heading);
    end -= end > 0 && strchr(")]", heading[end - 1]);
    size_t start = end;
    while (start > 0 && !strchr(" _([/", heading[start - 1]) &&
           !(start < end && isupper((unsigned char)heading[start]) &&
             islower((unsigned char)heading[start - 1])))
        start--;
    if (start < 2 || end - start > sizeof word - 3)
        return NULL;
    snprintf(word, sizeof word, " %.*s ", (int)(end - start), heading + start);
    word[1] = (char)(end - start > 1 ? tolower((unsigned char)word[1]) : word[1]);
    for (size_t i = 0; i < UNITS; i++)
        if (strstr(spellings[i], word))
            return &units[i];
    return NULL;
}

/* Windows counts ticks of 100 ns from 1601. */
static const ss_time_unit *unit_of_windows(double time)
{
    static const ss_time_unit tick = {"100ns", 1, 10000000};
    const double before_1970 = 11644473600;
    const ss_time_unit *unit = ss_epoch_unit(time / (double)tick.parts - before_1970);
    return unit && unit->parts == 1 ? &tick : NULL;
}

/* Nanoseconds since a machine started can be as many as milliseconds since 1970. */
const ss_time_unit *ss_unit_of_times(const char *heading, double first)
{
    const ss_time_unit *named = unit_in_name(heading), *epoch = ss_epoch_unit(first);
    epoch = epoch ? epoch : unit_of_windows(first);
    return named && (!epoch || (epoch->parts > 1 && named->parts > epoch->parts)) ? named : epoch;
}

bool ss_ticks_in_unit(ss_ticks *ticks, const ss_time_unit *unit)
{
    if (unit->seconds == 1) {
        if (unit->parts > 1)
            *ticks /= unit->parts;
        return true;
    }
    ss_ticks whole = *ticks / unit->parts, rest = *ticks % unit->parts;
    bool fits = (whole < 0 ? -whole : whole) < SS_LATEST_TIME / unit->seconds - 1;
    *ticks = fits ? whole * unit->seconds + rest * unit->seconds / unit->parts : 0;
    return fits;
}
