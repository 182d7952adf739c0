/* A series under analysis: all of it, or its start and a summary of the rest. Values are kept
 * less the first, so that a large offset costs no precision. */
#pragma once

#include "core/batches.h"
#include "core/kernels.h"

/* Finds the cycles in a series, such as a day or a group of pictures, and takes them out. */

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

/* When every method streams, this much of the start is held for the diagnostics. */
enum { SS_SERIES_START = 1 << 15 };

enum { SS_SERIES_CHUNK = 2048, SS_LEAST_SAMPLES = 32 };

typedef struct {
    size_t limit; /* no more than this many are held */
    unsigned threads;

    uint64_t n;
    double offset;
    ss_extent extent; /* of the values as they were given */
    ss_batches batches;
    double *x;
    size_t held, capacity;
    double *power;
    ss_acyclic acyclic; /* its n is 0 until it is worked out */
} ss_series;

ss_status ss_series_init(ss_series *s, size_t limit, unsigned threads, ss_error *err);
void ss_series_release(ss_series *s);
void ss_series_clear(ss_series *s);

/* Takes n > 0 values, and gives them back less the offset. `shifted` may be x. */
ss_status ss_series_add(ss_series *s, const double *x, size_t n, double *shifted, ss_error *err);

/* Fails, with the reason, if nothing can be learnt from the series. */
ss_status ss_series_check(const ss_series *s, ss_error *err);

/* Less the offset. */
double ss_series_mean(const ss_series *s);

/* A variance this small is rounding error. */
double ss_series_noise_floor(const ss_series *s);

/* The periodogram of what is held, worked out once. */
ss_status ss_series_power(ss_series *s, const double **power, ss_error *err);

/* What is held, less its cycles, worked out once. */
ss_status ss_series_without_cycles(ss_series *s, const ss_acyclic **acyclic, ss_error *err);

/* Makes the series that has, for each sample held, the number of smaller ones. `ranks` starts
 * zeroed, and is to be released even on failure. */
ss_status ss_series_rank(const ss_series *s, ss_series *ranks, ss_error *err);

/* A new array of the n + 1 running sums, from 0, of what is held less its mean. */
ss_status ss_series_walk(const ss_series *s, double **walk, ss_error *err);
