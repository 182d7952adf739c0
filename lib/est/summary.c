/* Moments, quantiles, normality and Student's interval for the mean. */
#include "est/summary.h"

#include "core/quiet.h"
#include "core/settings.h"
#include "core/sort.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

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

enum { OTHER_STATISTICS = 16, LEAST_FOR_NORMALITY = 8 };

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
    ss_moments_add(&s->moments, x, n);
    return SS_OK;
}

ss_status ss_summary_sort(ss_summary *s, ss_error *err)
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

/* By von Neumann's ratio, whose lag-one correlation has variance 1 / n. */
bool ss_summary_is_correlated(const ss_summary *summary)
{
    const ss_moments *m = &summary->moments;
    return m->m2 > 0 && fabs(1 - m->steps / (2 * m->m2)) * sqrt(m->n) > CORRELATION_SCORE;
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
    double se = sqrt(variance / n);
    double half =
        n > 1 ? se * gsl_cdf_tdist_Qinv((1 - summary->settings.confidence) / 2, n - 1) : NAN;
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
    double statistic = s->n >= LEAST_FOR_NORMALITY && sd > 0 ? ss_anderson_darling(s, sd) : NAN;
    *next++ = (ss_statistic){"anderson-darling", statistic};
    *next++ = (ss_statistic){"normality-p", ss_normality_probability(statistic, n)};
    return next;
}

ss_status ss_summary_statistics(ss_summary *summary, ss_statistic **statistics, size_t *count,
                                ss_error *err)
{
    ss_sample_moments moments;
    SS_TRY(ss_summary_moments(summary, &moments, err));
    if (!summary->settings.moments)
        SS_TRY(ss_summary_sort(summary, err));
    SS_ALLOC(*statistics, OTHER_STATISTICS + summary->settings.quantiles.count, err);
    ss_statistic *end = list_moments(&moments, *statistics);
    if (!summary->settings.moments)
        end = list_order_statistics(summary, end);
    *count = (size_t)(end - *statistics);
    return SS_OK;
}
