#include "queue/run.h"

#include "core/fft.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

/* Long memory in a column of batches, which a cycle in the series must not hide. */

enum { SS_MOST_BATCHES = 4096 };

enum { LEAST_FREQUENCIES = 24, LEAST_BATCHES = 256, GROUPS = 32 };

#define SCORE 3.0
#define LARGEST_D 0.45

/* The logarithms of the frequency and of the periodogram, from frequency 1. */
typedef struct {
    double x[SS_MOST_BATCHES / 2], y[SS_MOST_BATCHES / 2];
    size_t count;
} log_spectrum;

static bool varies(const ss_batches *b, size_t column)
{
    const double *x = b->sums + column;
    return b->count >= 2 && gsl_stats_sd(x, b->width, b->count) > 1e-9 * fabs(x[0]);
}

static ss_status take_spectrum(const ss_batches *b, size_t column, log_spectrum *s, ss_error *err)
{
    double x[SS_MOST_BATCHES], power[SS_MOST_BATCHES / 2 + 1];
    for (size_t i = 0; i < b->count; i++)
        x[i] = b->sums[i * b->width + column];
    SS_TRY(ss_periodogram(x, b->count, gsl_stats_mean(x, 1, b->count), 1, power, err));
    double rounding = 1e-18 * gsl_stats_variance(x, 1, b->count);
    s->count = (b->count - 1) / 2;
    for (size_t j = 1; j <= s->count; j++) {
        s->x[j - 1] = log((double)j);
        s->y[j - 1] = log(power[j] + rounding);
    }
    return SS_OK;
}

/* Geweke and Porter-Hudak's d = H - 1/2 from the lowest m frequencies. In logarithms the few lines
 * of a cycle weigh little. */
static double memory_of(const log_spectrum *s, size_t m, double *se)
{
    *se = M_PI / sqrt(24 * gsl_stats_tss(s->x, 1, m));
    return -ss_fit_line(s->x, s->y, NULL, m).slope / 2;
}

/* Whether the batches are correlated, as under long memory they always are.
 * A cycle can cancel the correlation of neighbours, but some band of frequencies lies below it. */
static ss_status batches_correlated(const ss_batches *b, size_t column, bool *correlated,
                                    ss_error *err)
{
    log_spectrum s;
    *correlated = false;
    if (!varies(b, column))
        return SS_OK;
    *correlated = gsl_stats_lag1_autocorrelation(b->sums + column, b->width, b->count) *
                      sqrt((double)b->count) >
                  SCORE;
    if (*correlated || b->count < LEAST_BATCHES)
        return SS_OK;
    SS_TRY(take_spectrum(b, column, &s, err));
    for (size_t m = s.count; m >= LEAST_FREQUENCIES; m /= 2) {
        double se, d = memory_of(&s, m, &se);
        *correlated |= d > SCORE * se;
    }
    return SS_OK;
}

/* The standard error of the column's mean, over that mean, allowing for long memory; 0 if there
 * are too few batches to tell.
 * If the mean of one of k groups has the variance v, that of all is v k^(2d-1), and the sample
 * variance of the groups is about their difference. */
static ss_status relative_error_of_mean(const ss_batches *b, size_t column, double *error,
                                        ss_error *err)
{
    log_spectrum s;
    double group[GROUPS] = {0}, se;
    *error = 0;
    if (b->count < LEAST_BATCHES || !varies(b, column))
        return SS_OK;
    SS_TRY(take_spectrum(b, column, &s, err));
    double d = memory_of(&s, s.count / 4, &se);
    double share = pow(GROUPS, d > 2 * se ? 2 * fmin(d, LARGEST_D) - 1 : -1);
    for (size_t i = 0; i < GROUPS; i++) {
        size_t first = i * b->count / GROUPS, end = (i + 1) * b->count / GROUPS;
        group[i] = gsl_stats_mean(b->sums + first * b->width + column, b->width, end - first);
    }
    *error = sqrt(gsl_stats_variance(group, 1, GROUPS) * share / (1 - share)) /
             fabs(gsl_stats_mean(group, 1, GROUPS));
    return SS_OK;
}

enum { LOWEST_SCORE = -8, HIGHEST_SCORE = 37, STEPS_PER_UNIT = 8 };

double ss_unseen_share(const ss_dist *dist, int order, double n)
{
    double edge = gsl_cdf_ugaussian_Qinv(1 / fmax(n, 2)), log_mean = log(ss_dist_mean(dist));
    double seen = 0, unseen = 0;
    for (int i = LOWEST_SCORE * STEPS_PER_UNIT; i < HIGHEST_SCORE * STEPS_PER_UNIT; i++) {
        double z = (i + 0.5) / STEPS_PER_UNIT;
        *(z < edge ? &seen : &unseen) +=
            exp(order * (log(ss_dist_at_score(dist, z)) - log_mean) - z * z / 2);
    }
    return 1 - seen / (seen + unseen);
}

/* `max` is the largest of the n values. */
static void largest_add(ss_largest *largest, const double *x, size_t n, double max)
{
    double *kept = largest->value;
    for (size_t i = 0; i < n && max > kept[SS_LARGEST_KEPT - 1]; i++) {
        size_t place = SS_LARGEST_KEPT - 1;
        if (x[i] <= kept[place])
            continue;
        for (; place > 0 && kept[place - 1] < x[i]; place--)
            kept[place] = kept[place - 1];
        kept[place] = x[i];
    }
}

double ss_tail_index(const ss_largest *largest, double mean)
{
    double threshold = largest->value[SS_LARGEST_KEPT - 1] - mean, logs = 0;
    if (!(threshold > 0))
        return INFINITY;
    for (size_t i = 0; i + 1 < SS_LARGEST_KEPT; i++)
        logs += log((largest->value[i] - mean) / threshold);
    return (SS_LARGEST_KEPT - 1) / logs;
}

enum { WORK, TIME, SQUARES, COLUMNS };

ss_status ss_input_init(ss_input *input, bool keep_squares, ss_error *err)
{
    *input = (ss_input){.keeps_squares = keep_squares};
    return ss_batches_init(&input->batches, COLUMNS, SS_MOST_BATCHES, err);
}

ss_extent ss_input_add(ss_input *input, ss_chunk in, bool unit_time)
{
    const ss_kernel_set *kernels = ss_kernels();
    double sums[COLUMNS] = {0};
    ss_extent work = kernels->extent(in.work, in.n);
    largest_add(&input->largest, in.work, in.n, work.max);
    sums[WORK] = work.sum;
    sums[TIME] = unit_time ? (double)in.n : kernels->extent(in.time, in.n).sum;
    if (input->keeps_squares) {
        double deviation[SS_QUEUE_CHUNK];
        input->first_work = input->n == 0 ? in.work[0] : input->first_work;
        kernels->shift(in.work, in.n, -input->first_work, deviation);
        sums[SQUARES] = kernels->dot(deviation, deviation, in.n);
    }
    ss_batches_add(&input->batches, sums, in.n);
    input->n += in.n;
    return work;
}

double ss_input_work(const ss_input *input)
{
    return ss_batches_total(&input->batches, WORK);
}

double ss_input_time(const ss_input *input)
{
    return ss_batches_total(&input->batches, TIME);
}

double ss_input_variance(const ss_input *input)
{
    double n = (double)input->n;
    return ss_batches_total(&input->batches, SQUARES) / n -
           pow(ss_input_work(input) / n - input->first_work, 2);
}

double ss_input_load(const ss_input *input, double rate)
{
    return ss_input_work(input) / (ss_input_time(input) * rate);
}

ss_status ss_input_is_correlated(const ss_input *input, bool *correlated, ss_error *err)
{
    SS_TRY(batches_correlated(&input->batches, WORK, correlated, err));
    return *correlated ? SS_OK : batches_correlated(&input->batches, TIME, correlated, err);
}

ss_status ss_input_load_error(const ss_input *input, bool slotted, double *error, ss_error *err)
{
    double of_time = 0;
    SS_TRY(relative_error_of_mean(&input->batches, WORK, error, err));
    if (!slotted)
        SS_TRY(relative_error_of_mean(&input->batches, TIME, &of_time, err));
    *error = hypot(*error, of_time);
    return SS_OK;
}
