/* Fits a marginal to a sample. Most families take its mean and variance, since those decide the
 * load and the burstiness. */
#include "fit/marginal.h"

#include "core/settings.h"
#include "model/dist.h"

#include <gsl/gsl_statistics_double.h>

/* By maximum likelihood, as the variance may not exist. */
static ss_status fit_pareto(const double *sorted, size_t n, ss_dist **dist, ss_error *err)
{
    double logs = 0;
    if (sorted[0] == 0)
        return SS_FAIL(err, SS_BAD_DATA, "pareto cannot have the value 0");
    for (size_t i = 0; i < n; i++)
        logs += log(sorted[i] / sorted[0]);
    ss_setting settings[] = {{"shape", (double)n / logs, NULL}, {"min", sorted[0], NULL}, {0}};
    return ss_dist_new(dist, "pareto", settings, err);
}

static ss_status fit_moments(const ss_method *family, const double *x, size_t n, ss_dist **dist,
                             ss_error *err)
{
    ss_setting settings[3] = {{"mean", gsl_stats_mean(x, 1, n), NULL}};
    if (ss_find_param(family, "sd"))
        settings[1] = (ss_setting){"sd", gsl_stats_sd(x, 1, n), NULL};
    return ss_dist_new(dist, family->name, settings, err);
}

ss_status ss_fit_marginal(const char *family, const double *sorted, size_t n, ss_dist **dist,
                          ss_error *err)
{
    const ss_method *method;
    SS_TRY(ss_find_method(ss_family_about, "distribution", family, &method, err));
    if (method == &ss_empirical_family.about)
        return ss_fit_quantiles(sorted, n, dist, err);
    if (sorted[0] < 0 && method != &ss_normal_family.about && method != &ss_uniform_family.about)
        return SS_FAIL(err, SS_BAD_DATA, "%s cannot have a negative value such as %g", family,
                       sorted[0]);
    ss_status status =
        method == &ss_gamma_pareto_family.about ? ss_fit_gamma_pareto(sorted, n, dist, err)
        : method == &ss_pareto_family.about     ? fit_pareto(sorted, n, dist, err)
                                                : fit_moments(method, sorted, n, dist, err);
    return status == SS_INVALID ? SS_BAD_DATA : status;
}

double ss_marginal_distance(const ss_dist *dist, const double *sorted, size_t n)
{
    double largest = 0;
    for (size_t first = 0, end = 0; first < n; first = end) {
        while (end < n && sorted[end] == sorted[first])
            end++;
        double margin = 1e-6 * fmin(fabs(sorted[first]), sorted[n - 1] - sorted[0]) + 1e-300;
        largest =
            fmax(largest, (double)end / (double)n - ss_dist_cdf(dist, sorted[first] + margin));
        largest =
            fmax(largest, ss_dist_cdf(dist, sorted[first] - margin) - (double)first / (double)n);
    }
    return largest;
}
