/* The settings `slot` and `sample-unit`, which say what a series' own axis leaves open. */
#ifndef SS_DATA_AXIS_H
#define SS_DATA_AXIS_H

#include "core/settings.h"

// clang-format off
#define SS_SLOT_PARAM(type, fallback) \
    {"slot", SS_TIME_AT(type, slot), "[1e-12, 1e9]", fallback, \
     "the time from one sample to the next, such as 10ms"}

#define SS_SAMPLE_UNIT_PARAM(type) \
    {"sample-unit", SS_TEXT_AT(type, sample_unit), NULL, NULL, \
     "what the samples are in, such as kbit/s; else bytes a slot"}
// clang-format on

/* Reads the settings of a method that works on a series, so that rates and sizes become amounts of
 * its samples. `axis` holds what is known of that series, and gains what the settings say. */
ss_status ss_read_axis_settings(const ss_method *method, const ss_setting *given, ss_axis *axis,
                                void *into, ss_error *err);

/* The bytes or events that a sample of 1 stands for. It is NaN for a rate with no slot. */
double ss_axis_worth(const ss_axis *axis);

/* Fails if the worth is NaN. */
ss_status ss_need_worth(double worth, ss_error *err);

/* Fails unless the text is a unit of samples. NULL leaves the unit as it is. */
ss_status ss_axis_set_unit(ss_axis *axis, const char *unit, ss_error *err);

/* The slots in so many seconds, without the error of the division: 0.3 s has just 3 of 0.1 s. */
double ss_samples_in(double seconds, double slot);

#endif
