/* Quantities that are written with a unit. */
#ifndef SELFSIM_UNITS_H
#define SELFSIM_UNITS_H

#include <selfsim/base.h>

SS_BEGIN_DECLS

/* Reads a time such as 10ms, 5min or 1/30, in seconds; a bare number is seconds already. A message
 * starts with "must", to follow the name of whatever was being read. */
ss_status ss_time_parse(const char *text, double *seconds, ss_error *err);

/* Reads a unit of rate, such as Mbit/s, kB/s or /min, and gives its size in bytes a second, or in
 * events a second. Its messages are as above. */
ss_status ss_rate_unit_parse(const char *text, double *size, ss_error *err);

/* Gives the bytes, or the events, that a sample of 1 stands for. The unit is as the setting
 * `sample-unit` takes it: a size such as kB or a rate such as Mbit/s or /s, which may follow a
 * number. A rate needs the seconds of a slot, which are NaN if they are not known. */
ss_status ss_sample_worth(const char *unit, double slot, double *worth, ss_error *err);

SS_END_DECLS
#endif
