/* An interval for the mean of a quantity that lies between a and b. Student's interval is taken
 * for g(mean), where g(x) = ln(x - a) - ln(b - x), with the standard error se g'(mean), and is
 * mapped back. An infinite bound drops its term from g. */
#include "core/error.h"

#include <math.h>
#include <selfsim/stats.h>

/* The point at which g is greater by `step` than it is at the mean. */
static double move(double mean, double step, double least, double most)
{
    double below = mean - least, above = most - mean;
    if (isinf(most))
        return least + below * exp(step);
    if (isinf(least))
        return most - above * exp(-step);
    return least + (most - least) / (1 + above / below * exp(-step));
}

ss_status ss_bound_interval(ss_sample_moments *moments, double least, double most, ss_error *err)
{
    ss_sample_moments *m = moments;
    if (!(least < most))
        return SS_FAIL(err, SS_INVALID, "the lower bound must be less than the upper");
    if (m->min < least || m->max > most)
        return SS_FAIL(err, SS_BAD_DATA, "the value %g is not between the bounds %g and %g",
                       m->min < least ? m->min : m->max, least, most);
    if (isinf(least) && isinf(most))
        return SS_OK;
    if (m->mean <= least || m->mean >= most) {
        m->lo = m->hi = NAN;
        return SS_OK;
    }
    double step = (m->hi - m->lo) / 2 * (1 / (m->mean - least) + 1 / (most - m->mean));
    m->lo = move(m->mean, -step, least, most);
    m->hi = move(m->mean, step, least, most);
    return SS_OK;
}

/* Cochran's rule asks for n > 25 g^2, where g is the skewness. A small normal sample often breaks
 * it by chance, so g must also be 2.5 times the spread that it has in such a sample. */
bool ss_is_too_skewed(const ss_sample_moments *moments)
{
    double n = moments->n, square = moments->skewness * moments->skewness;
    return n > 2 && 25 * square > n && square > 2.5 * 2.5 * 6 * (n - 2) / ((n + 1) * (n + 3));
}
