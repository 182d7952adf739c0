/* Exact times, in ticks of 1e-18 s. A packet on the edge of a bin must not fall either way by
 * rounding, and an epoch time in nanoseconds does not fit a double. */
#pragma once

#include "core/decimal.h"

typedef ss_i128 ss_ticks;

enum { SS_TICK_DIGITS = 18 };

#define SS_TICKS_PER_SECOND INT64_C(1000000000000000000)

#define SS_TICKS_PER_NANOSECOND INT64_C(1000000000)

/* Times are below 1e19 s in size, so sums and differences of a few cannot overflow. */
#define SS_LATEST_TIME ((ss_ticks)SS_TICKS_PER_SECOND * SS_TICKS_PER_SECOND * 10)

/* From a number that ss_decimal_parse() takes whole; false if it is too large. */
bool ss_ticks_from_decimal(const char *text, size_t length, ss_ticks *ticks);

/* From the shortest decimal of a double, so that 0.01 is exactly a hundredth. */
bool ss_ticks_from_double(double seconds, ss_ticks *ticks);

double ss_ticks_to_seconds(ss_ticks ticks);

/* The greatest common divisor of two lengths of time. */
static inline ss_ticks ss_common_divisor(ss_ticks a, ss_ticks b)
{
    while (b != 0) {
        ss_ticks rest = a % b;
        a = b;
        b = rest;
    }
    return a < 0 ? -a : a;
}

/* It lasts seconds / parts. */
typedef struct {
    const char *name;
    uint64_t seconds, parts;
} ss_time_unit;

/* From a name such as ms, or a time such as 100ns or 1/90000. The unit has no name then. */
bool ss_time_unit_parse(const char *text, ss_time_unit *unit);

/* Each of these three gives NULL if there is none. */
const ss_time_unit *ss_time_unit_named(const char *name);

/* The unit in which this number is a time between 1990 and 2100, counted from 1970. */
const ss_time_unit *ss_epoch_unit(double time);

/* The unit that a heading, or else a first time, points to. */
const ss_time_unit *ss_unit_of_times(const char *heading, double first);

/* Corrects a time that was read as seconds; false if it is then too large. */
bool ss_ticks_in_unit(ss_ticks *ticks, const ss_time_unit *unit);
