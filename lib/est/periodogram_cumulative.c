/* The sum of the periodogram over frequencies 2 to j grows as (j + 1/2)^a - (3/2)^a, where
 * a = 2 - 2H. That curve is fitted by least squares at evenly spaced j. */
#include "core/solve.h"
#include "est/methods.h"

enum { PLACES = 64 };

static const ss_param options[] = {
    SS_LOW_FREQUENCIES_OPTION, SS_BOOTSTRAP_OPTION(ss_spectrum_settings), {0}};

/* Leaves the best multiple of the curve in the points. */
static double squared_error(double hurst, void *context)
{
    const ss_job *job = context;
    ss_point *first = job->points, *end = first + job->result.point_count;
    double a = 2 - 2 * hurst, product = 0, norm = 0, error = 0;
    for (ss_point *p = first; p < end; p++) {
        p->fit = pow(p->x * (double)job->series->n + 0.5, a) - pow(1.5, a);
        product += p->fit * p->y;
        norm += p->fit * p->fit;
    }
    for (ss_point *p = first; p < end; p++) {
        p->fit *= product / norm;
        error += pow((p->y - p->fit) / end[-1].y, 2);
    }
    return error;
}

static ss_status estimate(ss_job *job, ss_error *err)
{
    const double *power;
    size_t last, j = 1;
    double total = 0;
    SS_TRY(ss_take_frequencies(job, ss_low_frequencies(job), &power, &last, err));
    for (size_t places = ss_min(PLACES, last - 1), place = 1; place <= places; place++) {
        while (j < 1 + (last - 1) * place / places)
            total += power[++j];
        SS_TRY(ss_job_add_point(job, (double)j / (double)job->series->n, total, true, err));
    }
    if (total <= ss_series_noise_floor(job->series) * (double)last)
        return SS_FAIL(err, SS_BAD_DATA, "the series has no power at low frequencies");
    job->result.from = 2;
    SS_TRY(ss_minimise(squared_error, job, SS_LOWEST_H, SS_HIGHEST_H, &job->result.hurst, err));
    squared_error(job->result.hurst, job);
    return SS_OK;
}

const ss_estimator_type ss_cumulative_periodogram_estimator = {
    .about = {.name = "periodogram-cumulative",
              .summary = "growth of the summed periodogram",
              .params = options,
              .accuracy = "little bias, wide spread",
              .cost = "O(n log n)",
              .advice = "for comparison with published work"},
    .settings_size = sizeof(ss_spectrum_settings),
    SS_BY_SPECTRUM("summed periodogram"),
    .estimate = estimate,
};
