/* The distribution of a summarised series, as tables to plot. */
#include "core/sort.h"
#include "est/summary.h"

#include <math.h>

enum { MOST_DEFAULT_BINS = 100, TAIL_STEPS = 200, TAIL_RATIO = 32, MOST_TAIL_POINTS = 2048 };

static bool all_whole(const ss_summary *s)
{
    for (size_t i = 0; i < s->n; i++)
        if (s->x[i] != floor(s->x[i]))
            return false;
    return true;
}

ss_status ss_summary_histogram(ss_summary *summary, ss_bin **bins, size_t *count, ss_error *err)
{
    SS_TRY(ss_summary_sort(summary, err));
    double n = (double)summary->n, low = summary->x[0], high = summary->x[summary->n - 1];
    double wanted = *count ? (double)*count : fmin(ceil(2 * cbrt(n)), MOST_DEFAULT_BINS);
    /* Bins that hold unequal numbers of whole values would make a comb. */
    if (low == high || (*count == 0 && all_whole(summary))) {
        double width = ceil((high - low + 1) / wanted);
        wanted = ceil((high - low + 1) / width);
        low -= 0.5;
        high = low + wanted * width;
    }
    double width = (high - low) / wanted;
    if (!(isfinite(width) && low + width > low && high - width < high))
        return SS_FAIL(err, SS_BAD_DATA, "the values' range cannot be cut into %.0f bins", wanted);
    *count = (size_t)wanted;
    SS_ALLOC(*bins, *count, err);
    for (size_t b = 0, below = 0, end; b < *count; b++, below = end) {
        double to = b + 1 < *count ? low + (double)(b + 1) * width : high;
        end = b + 1 < *count ? ss_count_below(summary->x, summary->n, to) : summary->n;
        double inside = (double)(end - below);
        (*bins)[b] = (ss_bin){low + (double)b * width, to, inside, inside / n / width};
    }
    return SS_OK;
}

/* Even steps in probability through the body, and even ratios in the tail. */
ss_status ss_summary_ccdf(ss_summary *summary, ss_tail_point **points, size_t *count, ss_error *err)
{
    SS_TRY(ss_summary_sort(summary, err));
    SS_ALLOC(*points, MOST_TAIL_POINTS, err);
    size_t n = summary->n, rank = 0;
    for (*count = 0; rank < n; ++*count) {
        double x = summary->x[rank];
        rank = ss_count_below(summary->x, n, nextafter(x, INFINITY));
        (*points)[*count] = (ss_tail_point){x, (double)(n - rank) / (double)n};
        rank += ss_min(n / TAIL_STEPS, (n - rank) / TAIL_RATIO);
    }
    return SS_OK;
}
