/* A radix sort from the leading digit down, on keys whose order as integers is that of the doubles.
 * After one or two digits each part fits in the cache. GSL's heapsort and the C library's merge
 * sort are several times slower. */
#include "core/sort.h"

#include "core/kernels.h"

enum { MOST_DIGITS = 1 << 11, FEW = 24 };

/* `tag` may be NULL. If not, the tags move with the values. */
typedef struct {
    double *x;
    size_t *tag;
} items;

static uint64_t key_of(double x)
{
    uint64_t bits;
    x += 0.0; /* minus zero becomes zero */
    memcpy(&bits, &x, sizeof bits);
    return bits ^ (-(bits >> 63) | UINT64_C(1) << 63);
}

static items from(items all, size_t first)
{
    return (items){all.x + first, all.tag ? all.tag + first : NULL};
}

static void move(items to, size_t place, items source, size_t i)
{
    to.x[place] = source.x[i];
    if (to.tag)
        to.tag[place] = source.tag[i];
}

/* Quick if each item is near its place. */
static void insert_each(items to, items source, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        size_t place = i;
        for (; place > 0 && to.x[place - 1] > source.x[i]; place--)
            move(to, place, to, place - 1);
        move(to, place, source, i);
    }
}

/* The digits divide the range of the keys evenly. Parts that have only a few are left to the
 * insertion. Each level takes at least four bits of the 64. */
static void sort_part(items all, items spare, size_t n) // NOLINT(misc-no-recursion)
{
    ss_extent e = ss_kernels()->extent(all.x, n);
    if (!(e.min < e.max))
        return;
    uint64_t least = key_of(e.min), range = key_of(e.max) - least;
    int shift = 0;
    while (range >> shift >= ss_min(2 * n, MOST_DIGITS))
        shift++;
    size_t digits = (size_t)(range >> shift) + 1, next[MOST_DIGITS + 1];
    memset(next, 0, (digits + 1) * sizeof *next);
    for (size_t i = 0; i < n; i++)
        next[((key_of(all.x[i]) - least) >> shift) + 1]++;
    for (size_t d = 1; d < digits; d++)
        next[d] += next[d - 1];
    for (size_t i = 0; i < n; i++)
        move(spare, next[(key_of(all.x[i]) - least) >> shift]++, all, i);
    for (size_t d = 0, first = 0; d < digits; first = next[d++])
        if (next[d] - first > FEW)
            sort_part(from(spare, first), all, next[d] - first);
    insert_each(all, spare, n);
}

static ss_status sort_with(double *x, size_t *tags, size_t n, ss_error *err)
{
    SS_SCRATCH(double, spare, n, err);
    SS_SCRATCH(size_t, spare_tags, tags ? n : 0, err);
    sort_part((items){x, tags}, (items){spare, tags ? spare_tags : NULL}, n);
    return SS_OK;
}

ss_status ss_sort(double *x, size_t n, ss_error *err)
{
    return sort_with(x, NULL, n, err);
}

ss_status ss_sort_order(const double *x, size_t n, size_t **order, ss_error *err)
{
    SS_SCRATCH(double, copy, n, err);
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
