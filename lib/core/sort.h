/* Sorting finite doubles. A new array is the caller's to free, even on failure. */
#pragma once

#include "core/base.h"

ss_status ss_sort(double *x, size_t n, ss_error *err);

/* A new array of the positions of the values in rising order; ties keep their order. */
ss_status ss_sort_order(const double *x, size_t n, size_t **order, ss_error *err);

/* The first rank after `first` whose value is larger, or n. */
size_t ss_end_of_ties(const double *x, const size_t *order, size_t n, size_t first);

/* How many of the sorted values are below x. */
size_t ss_count_below(const double *sorted, size_t n, double x);
