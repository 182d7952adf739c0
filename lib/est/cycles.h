/* Finds the cycles in a series, such as a day or a group of pictures, and takes them out. */
#ifndef SS_EST_CYCLES_H
#define SS_EST_CYCLES_H

#include "core/error.h"

enum { SS_MOST_CYCLES = 8 };

typedef struct {
    double period;    /* in samples */
    double strongest; /* the period of its strongest harmonic, such as the day within a week */
    double share;     /* of the series' variance, with its harmonics */
} ss_cycle;

/* A series less its cycles. */
typedef struct {
    size_t n;
    const double *x, *power; /* the caller's own arrays, if there were no cycles */
    bool *left_out;          /* by frequency, those at and beside the cycles' lines; or NULL */
    ss_cycle cycle[SS_MOST_CYCLES]; /* the strongest first */
    size_t cycles;
    double *own;
} ss_acyclic;

/* `power` is the periodogram of x. The result is to be released even on failure. A clean series
 * shows a cycle about once in a thousand. */
ss_status ss_remove_cycles(const double *x, const double *power, size_t n, unsigned threads,
                           ss_acyclic *result, ss_error *err);
void ss_acyclic_release(ss_acyclic *a);

static inline bool ss_is_kept(const ss_acyclic *a, size_t j)
{
    return !a->left_out || !a->left_out[j];
}

/* The sum of the periodogram, and the count, over the frequencies in [first, end) that are kept. */
double ss_kept_power(const ss_acyclic *a, size_t first, size_t end, double *count);

#endif
