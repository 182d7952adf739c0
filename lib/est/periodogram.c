/* Regression of the log periodogram on log frequency, whose slope is 1 - 2H (Geweke and
 * Porter-Hudak). The plain method takes each frequency, and the boxed one the means of boxes.
 *
 * The log of the mean of k exponentials has bias psi(k) - ln k and variance psi'(k). The standard
 * error comes from that, and not from the residuals. */
#include "core/host.h"
#include "core/solve.h"
#include "est/methods.h"

#include <gsl/gsl_sf_psi.h>
#include <gsl/gsl_statistics_double.h>

static const ss_param options[] = {SS_LOW_FREQUENCIES_OPTION, {0}};

typedef struct {
    double *x, *y, *variance;
} regression;

static ss_status collect(ss_job *job, const double *power, size_t last, regression r, ss_error *err)
{
    SS_QUIET_GSL;
    for (size_t j = 1, end, i = 0; j <= last; j = end, i++) {
        end = job->type == &ss_boxed_periodogram_estimator ? ss_box_end(j, last) : j + 1;
        double k = (double)(end - j), f = ((double)j + (k - 1) / 2) / (double)job->series->n;
        double mean = ss_kernels()->extent(power + j, end - j).sum / k;
        if (mean <= ss_series_noise_floor(job->series))
            return SS_FAIL(err, SS_BAD_DATA, "the series has no power at frequency %zu", j);
        SS_TRY(ss_job_add_point(job, f, mean, true, err));
        r.x[i] = log(f);
        r.y[i] = log(mean) - (gsl_sf_psi(k) - log(k));
        r.variance[i] = k == 1 ? M_PI * M_PI / 6 : gsl_sf_psi_1(k);
    }
    return SS_OK;
}

static ss_status estimate(ss_job *job, ss_error *err)
{
    const double *power;
    size_t last;
    SS_TRY(ss_take_frequencies(job, ss_low_frequencies(job), &power, &last, err));
    SS_SCRATCH(double, memory, 3 * last, err);
    regression r = {memory, memory + last, memory + 2 * last};
    SS_TRY(collect(job, power, last, r, err));

    size_t n = job->result.point_count;
    ss_line line = ss_fit_line(r.x, r.y, NULL, n);
    double centre = gsl_stats_mean(r.x, 1, n), spread = 0, variance = 0;
    for (size_t i = 0; i < n; i++) {
        spread += pow(r.x[i] - centre, 2);
        variance += pow(r.x[i] - centre, 2) * r.variance[i];
        job->points[i].fit = exp(line.intercept + line.slope * r.x[i]);
    }
    job->result.hurst = (1 - line.slope) / 2;
    job->result.se = sqrt(variance) / spread / 2;
    return ss_check_power_law(job, last, err);
}

const ss_estimator_type ss_periodogram_estimator = {
    .about = {.name = "periodogram",
              .summary = "slope of the log periodogram at low frequencies",
              .params = options,
              .accuracy = "little bias, wide spread; asymptotic interval",
              .cost = "O(n log n)",
              .advice = "for comparison with published work"},
    .settings_size = sizeof(ss_spectrum_settings),
    SS_BY_SPECTRUM("periodogram"),
    .estimate = estimate,
};

const ss_estimator_type ss_boxed_periodogram_estimator = {
    .about = {.name = "periodogram-boxed",
              .summary = "the same, on means over boxes of equal log width",
              .params = options,
              .accuracy = "wider spread, as the lowest frequencies weigh more; asymptotic interval",
              .cost = "O(n log n)",
              .advice = "for a diagram that is easier to read"},
    .settings_size = sizeof(ss_spectrum_settings),
    SS_BY_SPECTRUM("mean periodogram"),
    .estimate = estimate,
};
