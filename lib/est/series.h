/* A series under analysis: all of it, or its start and a summary of the rest. Values are kept
 * less the first, so that a large offset costs no precision. */
#ifndef SS_EST_SERIES_H
#define SS_EST_SERIES_H

#include "core/batches.h"
#include "core/kernels.h"
#include "est/cycles.h"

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

#endif
