/* Fits a marginal to a sample. Most families take its mean and variance, since those decide the
 * load and the burstiness. */
#include "est/fit/fit.h"
#include "model/dist.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

double ss_to_digits(double value, int digits)
{
    char text[SS_NUMBER_SIZE];
    double rounded;
    ss_number_format(text, value, digits);
    return ss_number_parse(text, &rounded) ? rounded : value;
}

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
    if (ss_param_index(family, "sd") >= 0)
        settings[1] = (ss_setting){"sd", gsl_stats_sd(x, 1, n), NULL};
    return ss_dist_new(dist, family->name, settings, err);
}

ss_status ss_fit_marginal(const char *family, const double *sorted, size_t n, ss_dist **dist,
                          ss_error *err)
{
    const ss_method *method;
    SS_TRY(ss_find_method(ss_dist_family, "distribution", family, &method, err));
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
