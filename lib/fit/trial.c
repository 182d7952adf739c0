#include "fit/trial.h"

#include "core/kernels.h"
#include "core/memory.h"
#include "core/sort.h"
#include "fit/fold.h"
#include "twin/sender.h"

#include <gsl/gsl_statistics_double.h>

enum { SAMPLES = 1 << 21, LEAST_TWINS = 4, MOST_TWINS = 100, MOST_SORTED = 1 << 18 };

const double ss_compared_probability[SS_COMPARED_QUANTILES] = {
    0.01, 0.05, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.95, 0.99, 0.997, 0.999};

/* A long series is sampled by the golden ratio, which keeps in step with no cycle. */
ss_status ss_compared_quantiles(const float *x, size_t n, double *quantile, ss_error *err)
{
    SS_AUTO double *sorted = NULL;
    size_t count = ss_min(n, MOST_SORTED);
    double place = 0;
    SS_ALLOC(sorted, count, err);
    for (size_t i = 0; i < count; i++) {
        sorted[i] =
            x[count == n
                  ? i
                  : ss_min(n - 1, (size_t)(((double)i + place) * (double)n / (double)count))];
        place += place < 0.381966011250105 ? 0.618033988749895 : -0.381966011250105;
    }
    SS_TRY(ss_sort(sorted, count, err));
    for (size_t i = 0; i < SS_COMPARED_QUANTILES; i++)
        quantile[i] =
            gsl_stats_quantile_from_sorted_data(sorted, 1, count, ss_compared_probability[i]);
    return SS_OK;
}

static ss_status make_twins(const ss_subject *s, ss_sender *sender, size_t twins, float *work,
                            ss_error *err)
{
    for (uint32_t twin = 0; twin < twins; twin++) {
        for (size_t first = 0, count; first < s->frames.n; first += count) {
            double x[SS_TWIN_CHUNK];
            count = ss_min(SS_TWIN_CHUNK, s->frames.n - first);
            SS_TRY(ss_sender_fill(sender, (ss_sender_key){.seed = {.seed = 2, .stream = twin}},
                                  first, count, x, err));
            for (size_t i = 0; i < count; i++)
                *work++ = x[i] > 0 ? (float)fmin(x[i] / s->mean, 1e20) : 0;
        }
    }
    return SS_OK;
}

static void judge(const ss_subject *s, const float *work, ss_trial *t)
{
    size_t n = s->frames.n;
    ss_measure_needs(work, t->twins * n, s->scales, 1e-3, &t->needs);
    for (size_t twin = 0; twin < t->twins; twin++) {
        ss_needs own = t->needs;
        ss_find_capacities(work + twin * n, n, ss_demands, 0.01, own.capacity);
        for (int d = 0; d < SS_DEMANDS; d++) {
            t->least[d] = twin ? fmin(t->least[d], own.capacity[d]) : own.capacity[d];
            t->most[d] = fmax(t->most[d], own.capacity[d]);
        }
    }
    for (int d = 0; d < SS_REPORTED_DEMANDS; d++)
        if (ss_demand_applies(d, n))
            t->error = fmax(t->error, ss_ratio_error(t->needs.capacity[d], s->needs.capacity[d]));
    for (size_t scale = 0; scale < s->scales; scale++)
        t->sd_error = fmax(t->sd_error, ss_ratio_error(t->needs.sd[scale], s->needs.sd[scale]));
}

static ss_status judge_cycle(const ss_subject *s, const float *work, ss_profile profile,
                             ss_trial *t, ss_error *err)
{
    SS_AUTO double *mean = NULL;
    size_t n = s->frames.n;
    SS_ALLOC(mean, n, err);
    for (size_t twin = 0; twin < t->twins; twin++)
        for (size_t i = 0; i < n; i++)
            mean[i] += *work++ / (double)t->twins / t->needs.mean;
    ss_fold(mean, n, &profile);
    t->peak_error =
        ss_ratio_error(ss_kernels()->extent(profile.value, profile.count).max, s->cycle_peak);
    return SS_OK;
}

static ss_status judge_delays(const ss_delay_goal *goal, const ss_blueprint *blueprint, ss_trial *t,
                              ss_error *err)
{
    double delay[SS_DELAYS];
    SS_TRY(goal->simulate(goal->context, blueprint, delay, NULL, err));
    for (size_t d = 0; d < SS_DELAYS; d++)
        t->delay_error = fmax(t->delay_error, ss_ratio_error(delay[d], goal->delay[d]));
    return SS_OK;
}

ss_status ss_try_blueprint(const ss_subject *s, const ss_blueprint *blueprint, ss_trial *trial,
                           ss_error *err)
{
    SS_AUTO float *work = NULL;
    ss_sender *sender;
    *trial = (ss_trial){.needs = s->needs,
                        .twins = ss_min(MOST_TWINS, ss_max(LEAST_TWINS, SAMPLES / s->frames.n))};
    SS_ALLOC(work, trial->twins * s->frames.n, err);
    SS_TRY(ss_sender_new(&sender, s->model, blueprint, err));
    ss_status status = make_twins(s, sender, trial->twins, work, err);
    ss_sender_free(sender);
    SS_TRY(status);
    judge(s, work, trial);
    if (blueprint && blueprint->profile.count > 0)
        SS_TRY(judge_cycle(s, work, blueprint->profile, trial, err));
    if (s->goal)
        SS_TRY(judge_delays(s->goal, blueprint, trial, err));
    return ss_compared_quantiles(work, trial->twins * s->frames.n, trial->quantile, err);
}
