#include "table/totals.h"

#include <math.h>

/* No spreadsheet is longer, and a long series is spared the work. */
enum { MOST_ROWS = 1 << 20 };

/* A mean, a least and a greatest value may follow the sum. */
enum { MOST_AFTER = 3 };

/* Among a few counts, one is often the sum of the rest by chance. */
enum { LEAST_PARTS = 4 };

/* The values may have been rounded for show, after they were added up. */
#define ROUNDING 0.01

void ss_totals_add(ss_totals *t, const double *x, size_t n, uint64_t first_line)
{
    double sum = t->sum, largest = t->largest;
    for (size_t i = 0; i < n && t->count + i < MOST_ROWS; i++) {
        double size = fabs(x[i]);
        if (size > largest) {
            if (largest > 0 && size > LEAST_PARTS * largest &&
                fabs(x[i] - sum) <= ROUNDING * size) {
                t->place = t->count + i + 1;
                t->line = first_line + i;
            }
            largest = size;
        }
        sum += x[i];
    }
    t->sum = sum;
    t->largest = largest;
    t->count += n;
}

void ss_review_totals(const ss_totals *t, ss_warnings *warnings)
{
    ss_flaw *flaw = t->place && t->count - t->place <= MOST_AFTER
                        ? ss_warn(warnings, SS_NOTE_TOTALS, t->line,
                                  "this value is the sum of all those above it, so its row is "
                                  "probably a total, but it was read as a sample")
                        : NULL;
    if (flaw)
        flaw->kind = SS_FLAW_TOTAL;
}
