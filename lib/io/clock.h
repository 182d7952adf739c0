/* Exact times, in ticks of 1e-18 s. A packet on the edge of a bin must not fall either way by
 * rounding, and an epoch time in nanoseconds does not fit a double. */
#ifndef SS_IO_CLOCK_H
#define SS_IO_CLOCK_H

#include "core/decimal.h"

typedef ss_i128 ss_ticks;

#define SS_TICKS_PER_SECOND INT64_C(1000000000000000000)

/* Times are below 1e19 s in size, so sums and differences of a few cannot overflow. */
#define SS_LATEST_TIME ((ss_ticks)SS_TICKS_PER_SECOND * SS_TICKS_PER_SECOND * 10)

/* From a number that ss_decimal_parse() takes whole; false if it is too large. */
bool ss_ticks_from_decimal(const char *text, size_t length, ss_ticks *ticks);

/* From the shortest decimal of a double, so that 0.01 is exactly a hundredth. */
bool ss_ticks_from_double(double seconds, ss_ticks *ticks);

/* From ISO 8601: YYYY-MM-DD[(T| )hh:mm[:ss[.f]][Z|+hh[:mm]]], or hh:mm:ss[.f] alone. */
bool ss_ticks_from_date(const char *text, size_t length, ss_ticks *ticks);

double ss_ticks_to_seconds(ss_ticks ticks);

#endif
