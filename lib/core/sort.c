/* A radix sort, on keys whose order as integers is that of the doubles. GSL's heapsort and the C
 * library's merge sort are several times slower out of cache. */
#include "core/sort.h"

#include "core/memory.h"

#include <string.h>

enum { DIGIT_BITS = 11, DIGITS = 1 << DIGIT_BITS, PASSES = 6 };

static size_t digit_of(double x, int pass)
{
    uint64_t bits;
    x += 0.0; /* minus zero becomes zero */
    memcpy(&bits, &x, sizeof bits);
    uint64_t key = bits >> 63 ? ~bits : bits | UINT64_C(1) << 63;
    return key >> pass * DIGIT_BITS & (DIGITS - 1);
}

/* Moves `tags`, if there are any, with the values. An even number of passes ends in x. */
static ss_status sort_with(double *x, size_t *tags, size_t n, ss_error *err)
{
    SS_AUTO double *spare = NULL;
    SS_AUTO size_t *spare_tags = NULL;
    SS_ALLOC(spare, n, err);
    SS_ALLOC(spare_tags, tags ? n : 0, err);
    for (int pass = 0; pass < PASSES; pass++) {
        double *from = pass % 2 ? spare : x, *to = pass % 2 ? x : spare;
        size_t *from_tags = pass % 2 ? spare_tags : tags, *to_tags = pass % 2 ? tags : spare_tags;
        size_t next[DIGITS + 1] = {0};
        for (size_t i = 0; i < n; i++)
            next[digit_of(from[i], pass) + 1]++;
        for (size_t d = 1; d < DIGITS; d++)
            next[d] += next[d - 1];
        for (size_t i = 0; i < n; i++) {
            size_t place = next[digit_of(from[i], pass)]++;
            to[place] = from[i];
            if (tags)
                to_tags[place] = from_tags[i];
        }
    }
    return SS_OK;
}

ss_status ss_sort(double *x, size_t n, ss_error *err)
{
    return sort_with(x, NULL, n, err);
}

ss_status ss_sort_order(const double *x, size_t n, size_t **order, ss_error *err)
{
    SS_AUTO double *copy = NULL;
    SS_ALLOC(copy, n, err);
    SS_ALLOC(*order, n, err);
    for (size_t i = 0; i < n; i++) {
        copy[i] = x[i];
        (*order)[i] = i;
    }
    return sort_with(copy, *order, n, err);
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
    size_t low = 0;
    for (; n > 1; n -= n / 2)
        low += sorted[low + n / 2] < x ? n / 2 : 0;
    return low + (n > 0 && sorted[low] < x);
}
