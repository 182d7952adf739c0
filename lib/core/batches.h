/* Sums over equal batches of an endless series, in fixed memory: when the table is full,
 * neighbours merge and the batch size doubles. Each batch holds `width` sums. */
#pragma once

#include "core/base.h"

typedef struct {
    size_t width, capacity;
    size_t count;  /* complete batches: at least capacity / 2 once the size has doubled */
    uint64_t size; /* observations in each */
    uint64_t filled;
    double *sums; /* row `count` is the batch being filled */
} ss_batches;

ss_status ss_batches_init(ss_batches *b, size_t width, size_t capacity, ss_error *err);
void ss_batches_release(ss_batches *b);
void ss_batches_clear(ss_batches *b);

/* Forgets the first batches. */
void ss_batches_drop(ss_batches *b, size_t count);

/* How many of n observations still belong to the current batch. */
size_t ss_batches_room(const ss_batches *b, size_t n);

/* Adds the sums over n observations, which must fit. */
void ss_batches_add(ss_batches *b, const double *sums, size_t n);

/* Adds a series to a table of width 1. */
void ss_batches_add_series(ss_batches *b, const double *x, size_t n);

/* One sum over everything added. */
double ss_batches_total(const ss_batches *b, size_t column);

/* The functions below take a table with at most this capacity. An error rests on so many groups. */
enum { SS_MOST_BATCHES = 4096, SS_BATCH_GROUPS = 32 };

/* Whether the batches are correlated, as under long memory they always are. */
ss_status ss_batches_are_correlated(const ss_batches *b, size_t column, bool *correlated,
                                    ss_error *err);

/* A cautious d = H - 1/2, which is infinite if there are too few batches to tell. */
ss_status ss_batches_memory(const ss_batches *b, size_t column, double *memory, ss_error *err);

/* The standard error of the mean of equal groups, or of a column's observations, under that memory.
 * It is NaN if the memory is not that of a stationary series. */
double ss_error_of_groups(const double *mean, size_t count, double memory);
double ss_batches_error(const ss_batches *b, size_t column, double memory);
