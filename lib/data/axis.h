/* The settings `slot` and `sample-unit`, which say what a series' own axis leaves open. */
#pragma once

#include "core/settings.h"

// clang-format off
#define SS_SLOT_PARAM(type, fallback) \
    {"slot", SS_TIME_AT(type, slot), "[1e-12, 1e9]", fallback, \
     "the time from one sample to the next, such as 10ms"}

#define SS_SAMPLE_UNIT_PARAM(type) \
    {"sample-unit", SS_TEXT_AT(type, sample_unit), NULL, NULL, \
     "what the samples are in, such as B, kbit/s, count or /s"}
// clang-format on

/* Reads the settings of a method that works on a series, so that rates and sizes become amounts of
 * its samples. `axis` holds what is known of that series, and gains what the settings say. A method
 * with no slot works on events, in seconds; if those have sizes, its rates are not of events. */
ss_status ss_read_axis_settings(const ss_method *method, const ss_setting *given, ss_axis *axis,
                                void *into, ss_error *err);

/* What a sample of 1 stands for. */
ss_amount_scale ss_axis_scale(const ss_axis *axis);

/* Takes the setting `slot`, unless it is NaN. Fails if the axis has another for sure. */
ss_status ss_axis_set_slot(ss_axis *axis, double slot, ss_error *err);

/* Whether two units are one, however they are spelt. */
bool ss_is_same_unit(const char *a, const char *b);

/* The axis as one line of KEY=VALUE words, which text and binary streams both carry. */
enum { SS_AXIS_TEXT_SIZE = 192 };
#define SS_AXIS_COMMENT "# selfsim-axis"
void ss_axis_format(const ss_axis *axis, char text[SS_AXIS_TEXT_SIZE]);

/* Reads such a line. If `is_joined`, it is that of a later piece, and must agree with the axis. */
ss_status ss_axis_parse(ss_axis *axis, const char *text, size_t length, bool is_joined,
                        ss_error *err);

/* Fails unless the text is a unit of samples. NULL leaves the unit as it is. */
ss_status ss_axis_set_unit(ss_axis *axis, const char *unit, ss_error *err);

/* The slots in so many seconds, without the error of the division: 0.3 s has just 3 of 0.1 s. */
double ss_samples_in(double seconds, double slot);

/* Fails if there are several negative samples, and no positive one. */
ss_status ss_refuse_below_axis(const double *x, size_t n, ss_error *err);
