/* Exact times, in ticks of 1e-18 s. A packet on the edge of a bin must not fall either way by
 * rounding, and an epoch time in nanoseconds does not fit a double. */
#ifndef SS_TABLE_CLOCK_H
#define SS_TABLE_CLOCK_H

#include "core/decimal.h"

typedef ss_i128 ss_ticks;

enum { SS_TICK_DIGITS = 18 };

#define SS_TICKS_PER_SECOND INT64_C(1000000000000000000)

/* Times are below 1e19 s in size, so sums and differences of a few cannot overflow. */
#define SS_LATEST_TIME ((ss_ticks)SS_TICKS_PER_SECOND * SS_TICKS_PER_SECOND * 10)

/* From a number that ss_decimal_parse() takes whole; false if it is too large. */
bool ss_ticks_from_decimal(const char *text, size_t length, ss_ticks *ticks);

/* From the shortest decimal of a double, so that 0.01 is exactly a hundredth. */
bool ss_ticks_from_double(double seconds, ss_ticks *ticks);

/* From ISO 8601, which is YYYY-MM-DD[(T| )hh:mm[:ss[.f]][Z|+hh[:mm]]]; from that with
 * DD.MM.YYYY or YYYY/MM/DD; from hh:mm:ss[.f] alone;
 * from a web log's [31/Jan/2024:12:00:00 +0000]; from Wireshark's Jan 31, 2024 12:00:00.5 UTC; or
 * from RRDtool's 1706702400: with its colon. */
bool ss_ticks_from_date(const char *text, size_t length, ss_ticks *ticks);

double ss_ticks_to_seconds(ss_ticks ticks);

/* seconds / 10^decimals */
typedef struct {
    const char *name;
    int seconds, decimals;
} ss_time_unit;

/* Each of these three gives NULL if there is none. */
const ss_time_unit *ss_time_unit_named(const char *name);

/* The unit in which this number is a time between 1990 and 2100, counted from 1970. */
const ss_time_unit *ss_epoch_unit(double time);

/* The fraction of a second that a heading such as "Time [ms]" or "time_us" ends with. */
const ss_time_unit *ss_unit_in_name(const char *heading);

/* Corrects a time that was read as seconds; false if it is then too large. */
bool ss_ticks_in_unit(ss_ticks *ticks, const ss_time_unit *unit);

#endif
