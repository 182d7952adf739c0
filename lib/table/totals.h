/* Whether a column ends with the sum of its values, which would pass for one more sample. */
#ifndef SS_TABLE_TOTALS_H
#define SS_TABLE_TOTALS_H

#include "stream/warnings.h"

/* Starts zeroed. */
typedef struct {
    uint64_t count;
    double sum, largest;
    uint64_t place, line; /* of the last value that was the sum of those before it, or 0 */
} ss_totals;

/* Takes account of values that stand on consecutive lines. */
void ss_totals_add(ss_totals *t, const double *x, size_t n, uint64_t first_line);

/* Warns if it does, once the input has ended. */
void ss_review_totals(const ss_totals *t, ss_warnings *warnings);

#endif
