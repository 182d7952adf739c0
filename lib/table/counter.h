/* Counters, whose readings only rise until they wrap round or are reset. */
#ifndef SS_TABLE_COUNTER_H
#define SS_TABLE_COUNTER_H

#include "table/cell.h"

/* How often something has happened, and the line where it first did. */
typedef struct {
    uint64_t count, line;
} ss_tally;

static inline void ss_tally_add(ss_tally *tally, uint64_t line)
{
    if (tally->count++ == 0)
        tally->line = line;
}

/* high + low, which keeps all 64 bits of a whole number. */
typedef struct {
    double high, low;
} ss_reading;

ss_reading ss_reading_of(const ss_cell *cell);

/* Starts zeroed. */
typedef struct {
    bool started, has_last, beyond_32_bits;
    ss_reading last;
    double largest_increment;
    ss_tally resets;
} ss_counter;

/* The rise since the reading before. It is NaN for the first reading, and for one that follows
 * ss_counter_miss(). Fails, without a place, on a fall that is neither a wrap nor a reset. */
ss_status ss_counter_take(ss_counter *c, ss_reading reading, uint64_t line, double *increment,
                          ss_error *err);
void ss_counter_miss(ss_counter *c);

/* Whether a series that was not said to be a counter behaves as one. Starts zeroed. */
typedef struct {
    bool given_up;
    double last;
    uint64_t rises, wraps;
    ss_tally falls;
    uint64_t second_fall; /* its line */
} ss_rising;

/* Takes account of samples that stand on consecutive lines. */
void ss_rising_add(ss_rising *r, const double *x, size_t n, uint64_t first_line);
bool ss_rising_is_counter_that_falls(const ss_rising *r);

#endif
