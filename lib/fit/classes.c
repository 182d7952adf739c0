/* A class ends after a certain distance, which counts the share of the values, how far their
 * logarithm has risen, and how far the share above them has fallen. So classes are narrow where
 * values are common, where they are far apart, and in the upper tail. Equal values stay together,
 * and a common one has a class of its own. */
#include "fit/classes.h"

#include "core/memory.h"
#include "core/sort.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* What each counts for: all the values, and a factor of e in the value or in the share above. */
#define BY_SHARE 32.0
#define BY_VALUE 2.0
#define BY_TAIL 1.0
/* If there are too many classes, the distance grows by this factor. */
#define COARSER 1.1

static double distance(const double *x, size_t n, size_t first, size_t end)
{
    double low = x[first], high = x[end - 1];
    return BY_SHARE * (double)(end - first) / (double)n +
           BY_VALUE * (low == high ? 0
                       : low > 0   ? log(high / low)
                       : low == 0  ? INFINITY
                                   : 0) +
           BY_TAIL * log((double)(n - first) / (double)(n - end + 1));
}

/* The longest class from `first` that is within the step, found by bisection. */
static size_t end_of_class(const double *x, size_t n, size_t first, double step)
{
    size_t low = ss_count_below(x, n, nextafter(x[first], INFINITY)), least = low, high = n + 1;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(distance(x, n, first, middle) < step ? &low : &high) = middle;
    }
    return low == n ? n : ss_max(least, ss_count_below(x, n, x[low]));
}

static bool find_ends(const double *x, size_t n, double step, size_t *end, size_t *count)
{
    *count = 0;
    for (size_t first = 0; first < n; first = end[(*count)++]) {
        if (*count == SS_MOST_CLASSES)
            return false;
        end[*count] = end_of_class(x, n, first, step);
    }
    return true;
}

/* Of each share, the value that is nearest to its mean, so that only real values are given. */
static void choose_values(const double *x, size_t n, double *value)
{
    for (size_t i = 0; i < SS_CLASS_VALUES; i++) {
        size_t first = i * n / SS_CLASS_VALUES,
               count = ss_max(1, (i + 1) * n / SS_CLASS_VALUES - first);
        double mean = gsl_stats_mean(x + first, 1, count);
        const double *above = x + first + ss_min(count - 1, ss_count_below(x + first, count, mean));
        value[i] = above > x + first && mean - above[-1] < *above - mean ? above[-1] : *above;
    }
}

/* With a step of 0 each value has its own class, which is kept if there are so few. */
ss_status ss_find_classes(double *x, size_t n, ss_classes *classes, double *value, ss_error *err)
{
    size_t end[SS_MOST_CLASSES];
    SS_TRY(ss_sort(x, n, err));
    double step = 0;
    while (!find_ends(x, n, step, end, &classes->count))
        step = fmax(1, COARSER * step);
    for (size_t c = 0, first = 0; c < classes->count; first = end[c++]) {
        classes->cut[c] = end[c] < n ? (x[end[c] - 1] + x[end[c]]) / 2 : INFINITY;
        if (value)
            choose_values(x + first, end[c] - first, value + c * SS_CLASS_VALUES);
    }
    return SS_OK;
}

size_t ss_class_of(const ss_classes *classes, double x)
{
    return ss_count_below(classes->cut, classes->count, x);
}
