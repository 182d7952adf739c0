/* Runs one estimator on a series, and doubts an estimate that is out of bounds. */
#include "est/estimator.h"

ss_status ss_job_start(ss_job *job, ss_error *err)
{
    size_t size = job->type->state_size;
    job->state = ss_alloc(2 * size + 1, 1, err);
    if (!job->state)
        return SS_NO_MEMORY;
    if (job->type->start)
        SS_TRY(job->type->start(job, err));
    memcpy((char *)job->state + size, job->state, size);
    return SS_OK;
}

void ss_job_restart(ss_job *job)
{
    memcpy(job->state, (char *)job->state + job->type->state_size, job->type->state_size);
}

void ss_job_release(ss_job *job)
{
    free(job->state);
    free(job->points);
}

ss_status ss_feed_jobs(ss_job *jobs, size_t count, const double *x, size_t n, ss_error *err)
{
    for (size_t done = 0; done < n; done += SS_SERIES_CHUNK) {
        double shifted[SS_SERIES_CHUNK];
        size_t part = ss_min(SS_SERIES_CHUNK, n - done);
        SS_TRY(ss_series_add(jobs->series, x + done, part, shifted, err));
        for (ss_job *job = jobs; job < jobs + count; job++)
            if (job->type->add)
                job->type->add(job->state, shifted, part);
    }
    return SS_OK;
}

static void judge_range(ss_job *job)
{
    ss_estimate *r = &job->result;
    bool high = r->hurst > 0.5;
    const char *cause = high
                            ? "the series may be a running sum, or have a trend or a strong cycle, "
                              "or be very smooth"
                            : "the series may be differenced once too often, or periodic";
    if (r->hurst == SS_LOWEST_H || r->hurst == SS_HIGHEST_H) {
        ss_set_message(&job->warning, SS_CAUSE_OTHER,
                       "the search ends on its bound, H = %d, so there is no estimate: %s", high,
                       cause);
        r->hurst = r->se = NAN;
    } else if (r->hurst <= 0 || r->hurst >= 1) {
        ss_set_message(&job->warning, SS_CAUSE_OTHER,
                       "the estimate is outside the bounds of a stationary series, 0 and 1: %s",
                       cause);
    }
}

ss_status ss_job_run(ss_job *job, ss_error *err)
{
    ss_estimate *r = &job->result;
    *r = (ss_estimate){.method = job->type->about.name,
                       .se = NAN,
                       .lo = NAN,
                       .hi = NAN,
                       .q = job->q,
                       .n = job->series->n,
                       .unit = job->type->unit,
                       .details = job->details};
    job->details[0] = job->warning.message[0] = '\0';
    ss_describe_settings(&job->type->about, job->settings, job->details, sizeof job->details);
    SS_TRY(job->type->estimate(job, err));
    bool has_warning = job->warning.message[0];
    if (!isfinite(r->hurst) && !has_warning)
        return SS_FAIL(err, SS_BAD_DATA, "the series does not vary at the scales used");
    if (isnan(job->q) || job->q == 2)
        judge_range(job);
    /* A standard error is that under the method's model, and gives no interval if that does not
     * fit. */
    double reach = has_warning && job->warning.cause == SS_CAUSE_MISFIT ? NAN : job->z * r->se;
    r->lo = fmin(r->lo, r->hurst - reach);
    r->hi = fmax(r->hi, r->hurst + reach);
    r->points = job->points;
    r->warning = job->warning.message[0] ? job->warning.message : NULL;
    return SS_OK;
}

ss_status ss_job_add_point(ss_job *job, double x, double y, bool used, ss_error *err)
{
    SS_RESERVE(job->points, job->point_capacity, job->result.point_count + 1, err);
    job->points[job->result.point_count++] =
        (ss_point){.x = x, .y = y, .fit = NAN, .lo = NAN, .hi = NAN, .used = used};
    return SS_OK;
}

ss_status ss_check_order(const char *lower_name, double lower, const char *upper_name, double upper,
                         ss_error *err)
{
    if (lower >= upper)
        return SS_FAIL(err, SS_INVALID, "`%s` must be above `%s`, which is %g", upper_name,
                       lower_name, lower);
    return SS_OK;
}
