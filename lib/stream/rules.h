/* What the settings `missing` and `counter` make of the values that are read, in text or binary. */
#ifndef SS_STREAM_RULES_H
#define SS_STREAM_RULES_H

#include "stream/counter.h"

typedef enum { SS_MISSING_ERROR, SS_MISSING_SKIP, SS_MISSING_ZERO, SS_MISSING_PREVIOUS } ss_missing;

/* Starts zeroed but for the two settings. */
typedef struct {
    ss_missing missing;
    bool counting;
    bool
        is_polled; /* the readings have times, so an increment can reach over one that is skipped */
    uint64_t missing_count, missing_told;
    ss_counter counter;
    ss_rising rising;
} ss_value_rules;

/* Sets what stands for a missing value; NaN means skip. The caller adds the place to a message. */
ss_status ss_replace_missing(ss_value_rules *r, double previous, double *value, ss_error *err);

/* The same for a counter's reading, which is missing if it is NaN, and gives an increment. */
ss_status ss_replace_reading(ss_value_rules *r, ss_counter_value reading, uint64_t line,
                             double previous, double *value, ss_error *err);

/* Warns at the first missing value, as the end may never be reached, and again with the total. */
void ss_review_missing(ss_value_rules *r, bool ended, ss_warnings *warnings);

#endif
