/* The variance of the means of blocks of m falls as m^(2H - 2). The indices of dispersion for
 * counts and for intervals are that times m / mean and m / mean^2, so they share its H.
 *
 * Subtracting the sample mean costs variance: with k blocks the expectation is
 * sigma^2 (m^(2H-2) - (km)^(2H-2)) k / (k - 1), which `correct` fits. */
#include "core/solve.h"
#include "est/methods.h"

typedef struct {
    ss_scaling_settings scaling;
    bool correct;
} variance_settings;

static const ss_param options[] = {
    SS_SCALING_OPTIONS("4", "n/64"),
    {"correct", SS_FLAG_AT(variance_settings, correct), NULL, NULL,
     "remove the bias of small blocks or of the sample mean"},
    {0},
};

/* The sums of blocks of one size, less the first of them. */
typedef struct {
    double count, first, sum, squares;
    size_t waiting;
    double partial; /* the sum of the smaller blocks that wait to make one of these */
} level;

typedef struct {
    level level[SS_SCALES];
} ladder;

static void tally(level *l, const double *sums, size_t n)
{
    double shifted[SS_SERIES_CHUNK];
    if (l->count == 0 && n > 0)
        l->first = sums[0];
    ss_kernels()->shift(sums, n, -l->first, shifted);
    l->count += (double)n;
    l->sum += ss_kernels()->extent(shifted, n).sum;
    l->squares += ss_kernels()->dot(shifted, shifted, n);
}

/* Joins `parts` blocks at a time; returns how many that makes. `out` may be `in`. */
static size_t join(level *l, size_t parts, const double *in, size_t n, double *out)
{
    size_t made = 0, waiting = l->waiting;
    double partial = l->partial;
    for (size_t i = 0; i < n; i++) {
        partial += in[i];
        if (++waiting == parts) {
            out[made++] = partial;
            partial = 0;
            waiting = 0;
        }
    }
    l->partial = partial;
    l->waiting = waiting;
    tally(l, out, made);
    return made;
}

static void add(void *state, const double *x, size_t n)
{
    level *levels = ((ladder *)state)->level;
    double sums[SS_SERIES_CHUNK];
    tally(&levels[0], x, n);
    for (size_t base = 1; base <= 2; base++) {
        size_t made = join(&levels[base], ss_scale(base), x, n, sums);
        for (size_t i = base + 2; made > 0 && i < SS_SCALES; i += 2)
            made = join(&levels[i], 2, sums, made, sums);
    }
}

static double variance_of_means(const ss_job *job, const double *walk, size_t index)
{
    const level *l = &((const ladder *)job->state)->level[index];
    double m = (double)ss_scale(index);
    double variance = (l->squares - l->sum * l->sum / l->count) / (l->count - 1) / (m * m);
    (void)walk;
    return variance > ss_series_noise_floor(job->series) ? variance : 0;
}

/* Weighted by the number of blocks. Leaves the fitted curve in the points. */
static double squared_error(double hurst, void *context)
{
    const ss_job *job = context;
    ss_point *first = job->points, *end = first + job->result.point_count;
    double weights = 0, sum = 0, squares = 0;
    for (ss_point *p = first; p < end; p++) {
        double k = floor((double)job->series->n / p->x);
        p->fit = pow(p->x, 2 * hurst - 2) * -expm1((2 * hurst - 2) * log(k)) * k / (k - 1);
        double residual = log(p->y / p->fit) - log(first->y / first->fit), weight = p->used ? k : 0;
        weights += weight;
        sum += weight * residual;
        squares += weight * residual * residual;
    }
    double scale = first->y / first->fit * exp(sum / weights);
    for (ss_point *p = first; p < end; p++)
        p->fit *= scale;
    return (squares - sum * sum / weights) / weights;
}

static ss_status estimate_variance(ss_job *job, ss_error *err)
{
    ss_scaling method = {.least_defined = 1,
                         .least = 4,
                         .most = (double)job->series->n / 64,
                         .base = 1,
                         .per_slope = 0.5,
                         .statistic = variance_of_means};
    SS_TRY(ss_estimate_by_scaling(job, &method, err));
    if (((const variance_settings *)job->settings)->correct) {
        SS_TRY(ss_minimise(squared_error, job, SS_LOWEST_H, SS_HIGHEST_H, &job->result.hurst, err));
        squared_error(job->result.hurst, job);
    }
    return SS_OK;
}

static ss_status estimate_dispersion(ss_job *job, ss_error *err)
{
    const ss_series *s = job->series;
    double mean = s->offset + ss_series_mean(s);
    int mean_power = job->type == &ss_idi_estimator ? 2 : 1;
    SS_TRY(estimate_variance(job, err));
    for (ss_point *p = job->points; p < job->points + job->result.point_count; p++) {
        double factor = p->x / (mean != 0 ? pow(fabs(mean), mean_power) : 1);
        p->y *= factor;
        p->fit *= factor;
    }
    if (s->extent.min < 0)
        ss_set_message(&job->warning, SS_CAUSE_OTHER,
                       "the series has negative values, so the index itself means "
                       "nothing; its slope is still that of the variance");
    return SS_OK;
}

// clang-format off
#define BY_VARIANCE(label, ...) \
    .about = {__VA_ARGS__, .params = options, \
              .accuracy = "too low at high H, unless `correct` is given", .cost = "O(n); streams"}, \
    SS_BY_SCALING(variance_settings, "block size", label), \
    .state_size = sizeof(ladder), \
    .add = add
// clang-format on

const ss_estimator_type ss_variance_estimator = {
    BY_VARIANCE("variance of the block means", .name = "variance",
                .summary = "decay of the variance of block means",
                .advice = "for the variance-time plot"),
    .estimate = estimate_variance,
};

const ss_estimator_type ss_idc_estimator = {
    BY_VARIANCE("index of dispersion for counts", .name = "idc",
                .summary = "growth of the index of dispersion for counts",
                .advice = "for counts in slots"),
    .needs_counts = true,
    .estimate = estimate_dispersion,
};

const ss_estimator_type ss_idi_estimator = {
    BY_VARIANCE("index of dispersion for intervals", .name = "idi",
                .summary = "growth of the index of dispersion for intervals",
                .advice = "for the times between events"),
    .needs_counts = true,
    .estimate = estimate_dispersion,
};
