#include "fit/twins.h"

#include "core/parallel.h"
#include "core/sort.h"

#include <gsl/gsl_statistics_double.h>

enum { CHUNK_SCALES = 11, CHUNK = 1 << CHUNK_SCALES };

const ss_demand ss_demands[SS_DEMANDS] = {{1, 1e-2},   {10, 1e-2},  {100, 1e-2}, {1, 1e-3},
                                          {10, 1e-3},  {100, 1e-3}, {3, 1e-2},   {30, 1e-2},
                                          {300, 1e-2}, {3, 1e-3},   {30, 1e-3},  {300, 1e-3}};

size_t ss_scales_of(size_t n)
{
    size_t scales = 1;
    while (n >> scales >= 64 && scales < SS_MOST_SCALES)
        scales++;
    return scales;
}

typedef struct {
    double count, sum, squares, waiting;
} moments;

/* Counts block means of one scale, and of all the scales above. */
static void add_blocks(moments *m, size_t scales, double *x, size_t n)
{
    for (; n > 0 && scales > 0; m++, scales--) {
        bool completes = n == 1 && fmod(m->count, 2) == 1;
        m->count += (double)n;
        m->sum += ss_kernels()->extent(x, n).sum;
        m->squares += ss_kernels()->dot(x, x, n);
        for (size_t i = 0; i < n / 2; i++)
            x[i] = (x[2 * i] + x[2 * i + 1]) / 2;
        if (completes)
            *x = (*x + m->waiting) / 2;
        m->waiting = *x;
        n = completes ? 1 : n / 2;
    }
}

void ss_measure_needs(ss_work work, size_t scales, double tolerance, ss_needs *needs)
{
    moments m[SS_MOST_SCALES] = {{0}};
    for (size_t first = 0; first < work.n; first += CHUNK) {
        double x[CHUNK];
        size_t count = ss_min(CHUNK, work.n - first);
        ss_kernels()->singles->widen(work.x + first, count, x);
        ss_kernels()->shift(x, count, -1, x);
        add_blocks(m, scales, x, count);
    }
    needs->mean = 1 + m->sum / m->count;
    for (size_t s = 0; s < scales; s++)
        needs->sd[s] =
            sqrt(fmax(0, m[s].squares - m[s].sum * m[s].sum / m[s].count) / (m[s].count - 1));
    ss_find_capacities(work, ss_demands, tolerance, needs->capacity);
}

enum { SAMPLES = 1 << 20, LEAST_TWINS = 4, MOST_TWINS = 100, MOST_SORTED = 1 << 16 };

/* Capacities count for less where the delays of packets are judged too. */
enum { FEWER_FOR_DELAYS = 4 };

/* Of the mean; sums of such samples stay within single precision. */
#define LARGEST_SHARE 1e20

const double ss_compared_probability[SS_COMPARED_QUANTILES] = {
    0.01, 0.05, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.95, 0.99, 0.997, 0.999};

/* A long series is sampled by the golden ratio, which keeps in step with no cycle. */
ss_status ss_compared_quantiles(const float *x, size_t n, double *quantile, ss_error *err)
{
    size_t count = ss_min(n, MOST_SORTED);
    double place = 0;
    SS_SCRATCH(double, sorted, count, err);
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

typedef struct {
    const ss_fit_input *input;
    const ss_blueprint *blueprint;
    ss_sender *sender[SS_MOST_FIT_THREADS];
    float *work;
    ss_needs own[MOST_TWINS];
} twin_set;

static ss_status make_twin(void *context, size_t twin, unsigned worker, ss_error *err)
{
    twin_set *set = context;
    const ss_fit_input *input = set->input;
    ss_sender_key key = {.seed = {.seed = 2, .stream = (uint32_t)twin}};
    float *work = set->work + twin * input->frames.n;
    if (!set->sender[worker])
        SS_TRY(ss_sender_new(&set->sender[worker], input->model, set->blueprint, err));
    for (size_t first = 0, count; first < input->frames.n; first += count) {
        double x[SS_TWIN_CHUNK];
        count = ss_min(SS_TWIN_CHUNK, input->frames.n - first);
        SS_TRY(ss_sender_fill(set->sender[worker], key, first, count, x, err));
        for (size_t i = 0; i < count; i++) {
            double share = x[i] / input->mean;
            work[first + i] =
                (float)(share > LARGEST_SHARE ? LARGEST_SHARE : ss_at_least(share, 0));
        }
    }
    set->own[twin] = input->needs;
    ss_find_capacities((ss_work){work, input->frames.n, 0}, ss_demands, 0.01,
                       set->own[twin].capacity);
    return SS_OK;
}

static void judge(const twin_set *set, ss_trial *t)
{
    const ss_fit_input *input = set->input;
    size_t n = input->frames.n;
    ss_measure_needs((ss_work){set->work, t->twins * n, input->threads}, input->scales, 1e-3,
                     &t->needs);
    for (size_t twin = 0; twin < t->twins; twin++) {
        const double *own = set->own[twin].capacity;
        for (int d = 0; d < SS_DEMANDS; d++) {
            t->least[d] = twin ? fmin(t->least[d], own[d]) : own[d];
            t->most[d] = fmax(t->most[d], own[d]);
        }
    }
    for (int d = 0; d < SS_REPORTED_DEMANDS; d++)
        if (ss_demand_applies(d, n))
            t->error =
                fmax(t->error, ss_ratio_error(t->needs.capacity[d], input->needs.capacity[d]));
    for (size_t scale = 0; scale < input->scales; scale++)
        t->sd_error = fmax(t->sd_error, ss_ratio_error(t->needs.sd[scale], input->needs.sd[scale]));
}

static ss_status judge_cycle(const ss_fit_input *input, const float *work, ss_profile profile,
                             ss_trial *t, ss_error *err)
{
    size_t n = input->frames.n;
    SS_SCRATCH(double, mean, n, err);
    for (size_t twin = 0; twin < t->twins; twin++)
        for (size_t i = 0; i < n; i++)
            mean[i] += *work++ / (double)t->twins / t->needs.mean;
    ss_fold(mean, n, &profile);
    t->peak_error =
        ss_ratio_error(ss_kernels()->extent(profile.value, profile.count).max, input->cycle_peak);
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

ss_status ss_try_blueprint(const ss_fit_input *input, const ss_blueprint *blueprint,
                           ss_trial *trial, ss_error *err)
{
    size_t twins =
        ss_min(MOST_TWINS, SAMPLES / input->frames.n) / (input->goal ? FEWER_FOR_DELAYS : 1);
    *trial = (ss_trial){.needs = input->needs, .twins = ss_max(LEAST_TWINS, twins)};
    SS_SCRATCH(float, work, trial->twins * input->frames.n, err);
    twin_set set = {.input = input, .blueprint = blueprint, .work = work};
    ss_status status = ss_for_each(input->threads, trial->twins, make_twin, &set, err);
    for (size_t i = 0; i < SS_LENGTH(set.sender); i++)
        ss_sender_free(set.sender[i]);
    SS_TRY(status);
    judge(&set, trial);
    if (blueprint && blueprint->profile.count > 0)
        SS_TRY(judge_cycle(input, work, blueprint->profile, trial, err));
    if (input->goal)
        SS_TRY(judge_delays(input->goal, blueprint, trial, err));
    return ss_compared_quantiles(work, trial->twins * input->frames.n, trial->quantile, err);
}
