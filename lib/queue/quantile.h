/* Quantiles of an endless series of values from 0 up, by counting in bins of equal relative
 * width. A quantile is the largest value seen in its bin: at most 0.4% high, and exact for whole
 * numbers below 512. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { SS_BIN_BITS = 8, SS_BIN_OCTAVES = 128 };

typedef struct {
    double n; /* this and each count is a sum of weights */
    struct {
        double count, largest;
    } bin[SS_BIN_OCTAVES << SS_BIN_BITS];
} ss_quantile_table;

void ss_quantile_add_weighted(ss_quantile_table *table, double x, double weight);

/* Each has the weight 1. */
void ss_quantile_add(ss_quantile_table *table, const double *x, size_t n);

void ss_quantile_merge(ss_quantile_table *table, const ss_quantile_table *other);

/* NaN if the table is empty, or the quantile lies outside 2^-64 to 2^64 and is not 0. */
double ss_quantile(const ss_quantile_table *table, double probability);

/* The largest difference between two distribution functions, where values that are within the
 * factor `forgiven` count as the same. Neither table may be empty. */
double ss_quantile_distance(const ss_quantile_table *a, const ss_quantile_table *b,
                            double forgiven);
