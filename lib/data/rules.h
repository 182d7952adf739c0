/* What the settings `missing` and `counter` make of the values that are read, in text or binary. A
 * counter's readings only rise, until they wrap round or are reset. */
#pragma once

#include "data/warnings.h"

/* What a counter reads: high + low, which keeps all 64 bits of a whole number. */
typedef struct {
    double high, low;
} ss_counter_value;

/* From a number and the text that it was read from. */
ss_counter_value ss_counter_value_of(double number, const char *text, size_t length);

/* In the order of the words of the setting `falls`. */
enum { SS_FALLS_WRAP, SS_FALLS_RESET };

/* Only the first member is set at the start. */
typedef struct {
    int falls; /* or SS_NO_CHOICE */
    bool started, has_last, beyond_32_bits;
    ss_counter_value last;
    double largest_increment, second_largest;
    bool has_full_digits; /* a large reading has shown more than a spreadsheet would */
    uint64_t peak_line;   /* of the largest, if that came of a wrap which may have been a reset */
    double fell_from;     /* until the counter next rises, or else 0 */
    ss_occurrences resets;

    /* If the readings have times, the caller adds to `span` the time that passes. */
    double span, total_span, total, increments;
    ss_occurrences unsure; /* increments over missed polls, whose wraps are in doubt */
} ss_counter;

/* The rise since the reading before, or NaN unless `has_last`. Fails, without a place, on a fall
 * that is neither a wrap nor a reset. */
ss_status ss_counter_take(ss_counter *c, ss_counter_value reading, uint64_t line, double *increment,
                          ss_error *err);

/* Warns of resets, and of wraps that are in doubt. */
void ss_review_counter(const ss_counter *c, ss_warnings *warnings);

/* Whether a series that was not said to be a counter behaves as one. */
typedef struct {
    bool given_up;
    double last, step, largest, sum;
    uint64_t samples, rises, even_steps, deep_falls;
    ss_occurrences falls;
} ss_rising;

/* Takes account of samples that stand on consecutive lines. */
void ss_rising_add(ss_rising *r, const double *x, size_t n, uint64_t first_line);

/* In the order of the words of the setting `meaning`. */
enum { SS_MEANS_WORK, SS_MEANS_GAPS };

/* Warns if they are those of a counter that falls or, unless the meaning is SS_NO_CHOICE, of any.
 */
void ss_review_rising(const ss_rising *r, int meaning, ss_warnings *warnings);

typedef enum { SS_MISSING_ERROR, SS_MISSING_SKIP, SS_MISSING_ZERO, SS_MISSING_PREVIOUS } ss_missing;

/* Starts zeroed but for the settings. */
typedef struct {
    ss_missing missing;
    bool counting;
    bool
        is_polled; /* the readings have times, so an increment can reach over one that is skipped */
    uint64_t missing_count, missing_told;
    uint64_t missing_line; /* the row after the first gap, or 0 */
    ss_counter counter;
    ss_rising rising;

    /* While rows wait to be placed by their time, a missing value stays NaN and a reading is kept.
     */
    bool is_deferred;
    ss_counter_value reading;
} ss_value_rules;

/* Sets what stands for a missing value; NaN means skip. The caller adds the place to a message. */
ss_status ss_replace_missing(ss_value_rules *r, double previous, double *value, ss_error *err);

/* The same for a counter's reading, which is missing if it is NaN, and gives an increment. */
ss_status ss_replace_reading(ss_value_rules *r, ss_counter_value reading, uint64_t line,
                             double previous, double *value, ss_error *err);

/* Warns at the first missing value, as the end may never be reached, and again with the total. */
void ss_review_missing(ss_value_rules *r, bool ended, ss_warnings *warnings);
