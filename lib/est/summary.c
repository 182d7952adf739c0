/* A summary of a series: its moments, quantiles, histogram and normality, and an interval for its
 * mean. */
#include "core/batches.h"
#include "core/host.h"
#include "core/kernels.h"
#include "core/settings.h"
#include "core/solve.h"
#include "core/sort.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sf_erf.h>
#include <gsl/gsl_statistics_double.h>
#include <selfsim/stats.h>

/* Starts zeroed. The mean is offset + excess; m2 to m4 are sums of powers about it. */
typedef struct {
    double n, offset, excess, m2, m3, m4;
    double sum, min, max;
    double last, steps; /* the sum of squared differences of neighbours */
} ss_moments;

typedef struct {
    ss_list quantiles;
    double confidence, max_samples;
    bool moments;
} ss_summary_settings;

struct ss_summary {
    ss_summary_settings settings;
    bool sorted;
    size_t n, capacity;
    double *x;
    ss_moments moments;
    ss_batches batches; /* of all but the first samples, so that small groups need none */
};

/* Moments, quantiles, normality and Student's interval for the mean. */

/* Central moments of a stream, merged a chunk at a time (Chan, Golub and LeVeque; Pebay). */

enum { CHUNK = 1024 };

static void add_chunk(ss_moments *m, const double *x, size_t count)
{
    const ss_kernel_set *kernels = ss_kernels();
    double d[CHUNK], square[CHUNK], a = m->n, b = (double)count, n = a + b;
    ss_extent e = kernels->extent(x, count);
    m->sum += e.sum;
    m->min = fmin(m->min, e.min);
    m->max = fmax(m->max, e.max);
    kernels->shift(x, count, -m->offset, d);
    double excess = kernels->extent(d, count).sum / b, last = m->last, steps = 0;
    kernels->shift(d, count, -excess, d);
    for (size_t i = 0; i < count; i++) {
        square[i] = d[i] * d[i];
        steps += (x[i] - last) * (x[i] - last);
        last = x[i];
    }
    m->last = last;
    m->steps += steps;

    double m2 = kernels->dot(d, d, count), m3 = kernels->dot(square, d, count);
    double gap = (excess - m->excess) / n;
    m->m4 += kernels->dot(square, square, count) +
             pow(gap, 4) * n * a * b * (a * a - a * b + b * b) +
             6 * gap * gap * (a * a * m2 + b * b * m->m2) + 4 * gap * (a * m3 - b * m->m3);
    m->m3 += m3 + pow(gap, 3) * n * a * b * (a - b) + 3 * gap * (a * m2 - b * m->m2);
    m->m2 += m2 + gap * gap * n * a * b;
    m->excess += gap * b;
    m->n = n;
}

static void moments_add(ss_moments *m, const double *x, size_t n)
{
    if (m->n == 0 && n > 0)
        m->offset = m->last = m->min = m->max = x[0];
    for (size_t done = 0; done < n; done += CHUNK)
        add_chunk(m, x + done, ss_min(CHUNK, n - done));
}

/* Anderson and Darling's test: A^2 = -sum(1 + (r ln F(z) + (2n - r) ln F(-z)) / n), where r is 1,
 * 3, 5 and so on, and F is the normal distribution function. */

/* Pieces of this width, out to 9 standard deviations, hold ln F to 1e-13. */
enum { PER_UNIT = 8, MIDDLE = 9 * PER_UNIT, ROWS = 2 * MIDDLE + 1, SCORES_AT_ONCE = 512 };

static double log_share_below(double z)
{
    SS_QUIET_GSL;
    return gsl_sf_log_erfc(-z * M_SQRT1_2) - M_LN2;
}

/* A row of NaN leaves its scores to GSL, as do all the rows if there are too few scores to pay for
 * them. */
static void make_pieces(size_t n, double rows[ROWS][SS_PIECE_TERMS])
{
    ss_interpolator in;
    ss_interpolator_init(&in, SS_PIECE_TERMS);
    for (int row = 0; row < ROWS; row++) {
        double values[SS_PIECE_TERMS];
        bool is_made = row > 0 && row < ROWS - 1 && n > (size_t)ROWS * SS_PIECE_TERMS;
        for (int i = 0; i < SS_PIECE_TERMS && is_made; i++)
            values[i] = log_share_below((row - MIDDLE + in.node[i] / 2) / PER_UNIT);
        if (is_made)
            ss_interpolate(&in, values, rows[row]);
        for (int p = 0; p < SS_PIECE_TERMS; p++)
            rows[row][p] = is_made ? rows[row][p] * (1 << p) : NAN;
    }
}

static void log_shares_below(const ss_pieces *table, const double *z, size_t n, double *y)
{
    bool any_left = ss_kernels()->pieces(table, z, n, y);
    for (size_t i = 0; i < n && any_left; i++)
        y[i] = isnan(y[i]) ? log_share_below(z[i]) : y[i];
}

/* Anderson and Darling's statistic of a sorted summary, and the chance of so large a one. */
static double anderson_darling(const ss_summary *s, double sd)
{
    SS_QUIET_GSL; /* once for all the samples, which makes the inner ones cheap */
    double rows[ROWS][SS_PIECE_TERMS], n = (double)s->n, sum = 0;
    make_pieces(s->n, rows);
    ss_pieces table = {-(double)MIDDLE / PER_UNIT, PER_UNIT, ROWS - 1,
                       (const double(*)[SS_PIECE_TERMS])rows};
    for (size_t first = 0; first < s->n; first += SCORES_AT_ONCE) {
        double z[SCORES_AT_ONCE], mirrored[SCORES_AT_ONCE], below[SCORES_AT_ONCE],
            above[SCORES_AT_ONCE];
        size_t count = ss_min(SCORES_AT_ONCE, s->n - first);
        for (size_t i = 0; i < count; i++) {
            z[i] = (s->x[first + i] - s->moments.offset - s->moments.excess) / sd;
            mirrored[i] = -z[i];
        }
        log_shares_below(&table, z, count, below);
        log_shares_below(&table, mirrored, count, above);
        for (size_t i = 0; i < count; i++) {
            double rank = 2 * (double)(first + i) + 1;
            sum += 1 + (rank * below[i] + (2 * n - rank) * above[i]) / n;
        }
    }
    return -sum;
}

/* D'Agostino and Stephens's fit, for an estimated mean and variance. */
static double normality_probability(double statistic, double n)
{
    double a = statistic * (1 + 0.75 / n + 2.25 / (n * n));
    if (a < 0.2)
        return -expm1(-13.436 + 101.14 * a - 223.73 * a * a);
    if (a < 0.34)
        return -expm1(-8.318 + 42.796 * a - 59.938 * a * a);
    if (a < 0.6)
        return exp(0.9177 - 4.279 * a - 1.38 * a * a);
    return a > 13 ? 0 : exp(1.2937 - 5.709 * a + 0.0186 * a * a);
}

/* An interval for the mean of a quantity that lies between a and b. Student's interval is taken
 * for g(mean), where g(x) = ln(x - a) - ln(b - x), with the standard error se g'(mean), and is
 * mapped back. An infinite bound drops its term from g. */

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

static const ss_param options[] = {
    {"quantiles", SS_LIST_AT(ss_summary_settings, quantiles), "[0, 1]",
     "0.01,0.05,0.25,0.75,0.95,0.99", "a list of probabilities"},
    SS_CONFIDENCE_PARAM(ss_summary_settings),
    {"moments", SS_FLAG_AT(ss_summary_settings, moments), NULL, NULL,
     "only what can be had in bounded memory"},
    SS_MAX_SAMPLES_PARAM(ss_summary_settings),
    {0},
};

static const ss_method about = {.name = "summary", .summary = "of a series", .params = options};

enum { OTHER_STATISTICS = 16, LEAST_FOR_NORMALITY = 8, UNBATCHED = 64, BATCHES = 2048 };

/* Independent samples exceed this, either way, once in 2000 series. */
#define CORRELATION_SCORE 3.5

const ss_method *ss_summary_method(void)
{
    return &about;
}

static ss_status build(ss_summary *s, const ss_setting *settings, ss_error *err)
{
    SS_TRY(ss_read_settings(&about, settings, &s->settings, err));
    if (s->settings.moments && ss_is_given(settings, "quantiles"))
        return SS_FAIL(err, SS_INVALID, "`moments` gives no `quantiles`");
    return SS_OK;
}

ss_status ss_summary_new(ss_summary **summary, const ss_setting *settings, ss_error *err)
{
    ss_summary *s;
    SS_ALLOC(s, 1, err);
    SS_RETURN_BUILT(build(s, settings, err), summary, s, ss_summary_free);
}

void ss_summary_free(ss_summary *summary)
{
    if (!summary)
        return;
    free(summary->settings.quantiles.value);
    free(summary->x);
    ss_batches_release(&summary->batches);
    free(summary);
}

ss_status ss_summary_add(ss_summary *summary, const double *x, size_t n, ss_error *err)
{
    ss_summary *s = summary;
    if (!s->settings.moments) {
        SS_TRY(ss_check_sample_limit(s->n + n, (size_t)s->settings.max_samples, err));
        SS_RESERVE(s->x, s->capacity, s->n + n + 1, err);
        memcpy(s->x + s->n, x, n * sizeof *x);
        s->n += n;
        s->sorted = false;
    }
    size_t skipped = (size_t)fmin(fmax(0, UNBATCHED - s->moments.n), (double)n);
    if (skipped < n && !s->batches.sums)
        SS_TRY(ss_batches_init(&s->batches, 1, BATCHES, err));
    ss_batches_add_series(&s->batches, x + skipped, n - skipped);
    moments_add(&s->moments, x, n);
    return SS_OK;
}

/* Puts x in order; fails if there is nothing to sort. */
static ss_status summary_sort(ss_summary *s, ss_error *err)
{
    if (s->settings.moments)
        return SS_FAIL(err, SS_INVALID, "`moments` keeps too little for a distribution");
    if (s->n == 0)
        return SS_FAIL(err, SS_BAD_DATA, "there are no samples");
    if (!s->sorted)
        SS_TRY(ss_sort(s->x, s->n, err));
    s->sorted = true;
    return SS_OK;
}

/* By von Neumann's ratio, whose lag-one correlation has variance 1 / n, or else by the batches. */
bool ss_summary_is_correlated(const ss_summary *summary)
{
    const ss_moments *m = &summary->moments;
    bool correlated =
        m->m2 > 0 && fabs(1 - m->steps / (2 * m->m2)) * sqrt(m->n) > CORRELATION_SCORE;
    if (!correlated && summary->batches.count > BATCHES / 4)
        ss_batches_are_correlated(&summary->batches, 0, &correlated, NULL);
    return correlated;
}

ss_status ss_summary_moments(const ss_summary *summary, ss_sample_moments *moments, ss_error *err)
{
    SS_QUIET_GSL;
    const ss_moments *m = &summary->moments;
    if (m->n == 0)
        return SS_FAIL(err, SS_BAD_DATA, "there are no samples");
    if (!isfinite(m->m2 + m->sum) || (m->max > m->min && m->m2 < 1e-290))
        return SS_FAIL(err, SS_BAD_DATA, "the values are too large or too small; rescale them");
    double n = m->n, mean = m->offset + m->excess, variance = n > 1 ? m->m2 / (n - 1) : NAN;
    double se = sqrt(variance / n), freedom = n - 1, memory;
    if (ss_summary_is_correlated(summary)) {
        SS_TRY(ss_batches_memory(&summary->batches, 0, &memory, err));
        se = ss_batches_error(&summary->batches, 0, memory);
        freedom = SS_BATCH_GROUPS - 1;
    }
    double half =
        n > 1 ? se * gsl_cdf_tdist_Qinv((1 - summary->settings.confidence) / 2, freedom) : NAN;
    bool shaped = m->m2 / n > 1e-140 && isfinite(m->m4);
    *moments = (ss_sample_moments){.n = n,
                                   .mean = mean,
                                   .se = se,
                                   .lo = mean - half,
                                   .hi = mean + half,
                                   .variance = variance,
                                   .skewness = shaped ? m->m3 / n / pow(m->m2 / n, 1.5) : NAN,
                                   .kurtosis = shaped ? m->m4 / n / pow(m->m2 / n, 2) - 3 : NAN,
                                   .sum = m->sum,
                                   .min = m->min,
                                   .max = m->max};
    return SS_OK;
}

static ss_statistic *list_moments(const ss_sample_moments *m, ss_statistic *next)
{
    *next++ = (ss_statistic){"n", m->n};
    *next++ = (ss_statistic){"mean", m->mean};
    *next++ = (ss_statistic){"se", m->se};
    *next++ = (ss_statistic){"lo", m->lo};
    *next++ = (ss_statistic){"hi", m->hi};
    *next++ = (ss_statistic){"sd", sqrt(m->variance)};
    *next++ = (ss_statistic){"variance", m->variance};
    *next++ = (ss_statistic){"skewness", m->skewness};
    *next++ = (ss_statistic){"kurtosis", m->kurtosis};
    *next++ = (ss_statistic){"sum", m->sum};
    *next++ = (ss_statistic){"min", m->min};
    *next++ = (ss_statistic){"max", m->max};
    return next;
}

static ss_statistic *list_order_statistics(const ss_summary *s, ss_statistic *next)
{
    *next++ = (ss_statistic){"median", gsl_stats_median_from_sorted_data(s->x, 1, s->n)};
    for (size_t i = 0; i < s->settings.quantiles.count; i++, next++) {
        char number[SS_NUMBER_SIZE];
        ss_number_format(number, s->settings.quantiles.value[i], 0);
        ss_append(next->name, sizeof next->name, "q%s", number);
        next->value =
            gsl_stats_quantile_from_sorted_data(s->x, 1, s->n, s->settings.quantiles.value[i]);
    }
    double n = (double)s->n, sd = sqrt(s->moments.m2 / (n - 1));
    double statistic = s->n >= LEAST_FOR_NORMALITY && sd > 0 ? anderson_darling(s, sd) : NAN;
    *next++ = (ss_statistic){"anderson-darling", statistic};
    *next++ = (ss_statistic){
        "normality-p", ss_summary_is_correlated(s) ? NAN : normality_probability(statistic, n)};
    return next;
}

ss_status ss_summary_statistics(ss_summary *summary, ss_statistic **statistics, size_t *count,
                                ss_error *err)
{
    ss_sample_moments moments;
    SS_TRY(ss_summary_moments(summary, &moments, err));
    if (!summary->settings.moments)
        SS_TRY(summary_sort(summary, err));
    SS_ALLOC(*statistics, OTHER_STATISTICS + summary->settings.quantiles.count, err);
    ss_statistic *end = list_moments(&moments, *statistics);
    if (!summary->settings.moments)
        end = list_order_statistics(summary, end);
    *count = (size_t)(end - *statistics);
    return SS_OK;
}

/* The distribution of a summarised series, as tables to plot. */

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
    SS_TRY(summary_sort(summary, err));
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
    SS_TRY(summary_sort(summary, err));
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
