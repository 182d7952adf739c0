#include "est/methods.h"

#include "core/solve.h"

enum { LEAST_POINTS = 2, LEAST_DEFAULT_SPAN = 8 };

size_t ss_scale(size_t index)
{
    return index == 0 ? 1 : (size_t)(3 - index % 2) << (index - 1) / 2;
}

ss_status ss_scaling_start(ss_job *job, ss_error *err)
{
    const ss_scaling_settings *s = job->settings;
    return ss_check_order("min-scale", s->min_scale, "max-scale", s->max_scale, err);
}

static ss_status add_points(ss_job *job, const ss_scaling *method, ss_error *err)
{
    const ss_scaling_settings *s = job->settings;
    SS_AUTO double *walk = NULL;
    if (!job->type->add)
        SS_TRY(ss_series_walk(job->series, &walk, err));
    size_t largest = job->series->n / SS_LEAST_BLOCKS;
    double least = ss_value_or(s->min_scale, method->least);
    double most = ss_value_or(s->max_scale, fmax(method->most, LEAST_DEFAULT_SPAN * least));
    for (size_t i = 0, m; i < SS_SCALES && (m = ss_scale(i)) <= largest; i++) {
        if (m < method->least_defined)
            continue;
        double y = method->statistic(job, walk, i);
        bool used = (double)m >= least && (double)m <= most;
        if (used && !(y > 0))
            return SS_FAIL(err, SS_BAD_DATA, "the series does not vary over blocks of %zu", m);
        if (y > 0)
            SS_TRY(ss_job_add_point(job, (double)m, y, used, err));
    }
    return SS_OK;
}

ss_status ss_estimate_by_scaling(ss_job *job, const ss_scaling *method, ss_error *err)
{
    const ss_scaling_settings *s = job->settings;
    ss_estimate *r = &job->result;
    SS_TRY(add_points(job, method, err));
    double x[SS_SCALES], y[SS_SCALES];
    size_t n = 0;
    for (const ss_point *p = job->points; p < job->points + r->point_count; p++) {
        if (!p->used)
            continue;
        r->from = n == 0 ? p->x : r->from;
        r->to = p->x;
        x[n] = log(p->x);
        y[n++] = log(p->y);
    }
    if (n < LEAST_POINTS)
        return SS_FAIL(err, SS_BAD_DATA,
                       "%.0f samples are too few, or the range from %.0f is too narrow: it must "
                       "hold two block sizes, with 4 blocks of each",
                       (double)r->n, ss_value_or(s->min_scale, ceil(method->least)));
    ss_line line = ss_fit_line(x, y, NULL, n);
    for (ss_point *p = job->points; p < job->points + r->point_count; p++)
        p->fit = exp(line.intercept + line.slope * log(p->x));
    r->hurst = method->base + method->per_slope * line.slope;
    return SS_OK;
}
