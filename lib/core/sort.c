/* The C library's merge sort: GSL's heapsort is several times slower out of cache. */
#include "core/sort.h"

#include "core/memory.h"

#include <string.h>

typedef struct {
    double value;
    size_t position;
} entry;

static int by_value(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static int by_value_then_position(const void *a, const void *b)
{
    const entry *x = a, *y = b;
    int order = by_value(&x->value, &y->value);
    return order ? order : (x->position > y->position) - (x->position < y->position);
}

ss_status ss_sorted_copy(const double *x, size_t n, double **sorted, ss_error *err)
{
    SS_ALLOC(*sorted, n, err);
    memcpy(*sorted, x, n * sizeof *x);
    qsort(*sorted, n, sizeof *x, by_value);
    return SS_OK;
}

ss_status ss_sort_order(const double *x, size_t n, size_t **order, ss_error *err)
{
    SS_AUTO entry *entries = NULL;
    SS_ALLOC(entries, n, err);
    for (size_t i = 0; i < n; i++)
        entries[i] = (entry){x[i], i};
    qsort(entries, n, sizeof *entries, by_value_then_position);
    SS_ALLOC(*order, n, err);
    for (size_t i = 0; i < n; i++)
        (*order)[i] = entries[i].position;
    return SS_OK;
}

size_t ss_end_of_ties(const double *x, const size_t *order, size_t n, size_t first)
{
    size_t end = first + 1;
    while (end < n && x[order[end]] == x[order[first]])
        end++;
    return end;
}

size_t ss_count_below(const double *sorted, size_t n, double x)
{
    size_t low = 0, high = n;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (sorted[middle] < x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
