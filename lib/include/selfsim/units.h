/* Quantities that are written with a unit, and the axis of a series. */
#ifndef SELFSIM_UNITS_H
#define SELFSIM_UNITS_H

#include <selfsim/base.h>

SS_BEGIN_DECLS

#define SS_UNIT_NAME_SIZE 32

/* Two units that are no size and no rate: that of numbers of events, such as requests, and that of
 * a table's column which names none. */
#define SS_COUNTS "count"
#define SS_UNKNOWN_UNIT "unknown"

/* The axis of a series says when its samples were taken, and what they are in. */
typedef struct {
    double slot;                  /* the seconds from one sample to the next, or NaN */
    double start;                 /* when the first slot began, in seconds since 1970, or NaN */
    char unit[SS_UNIT_NAME_SIZE]; /* as the setting `sample-unit` takes it, or "" for bytes */
    bool slot_is_assumed;         /* it comes from bare numbers, which are taken to be seconds */
    bool is_normal;               /* the samples are known to be standard normal */
} ss_axis;

/* Returns an axis of which nothing is known. */
ss_axis ss_unknown_axis(void);

/* Returns the axis of the series whose samples are the sums, or the averages, of so many. */
ss_axis ss_axis_of_groups(const ss_axis *axis, uint64_t size, bool average);

/* Returns whether the samples are numbers of events, or rates of them. */
bool ss_axis_counts_events(const ss_axis *axis);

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
