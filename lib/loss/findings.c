#include "loss/findings.h"

#include "loss/estimate.h"
#include "queue/theory.h"

#include <math.h>
#include <string.h>

#define EXTREME_SHARE 0.25

/* Averaged over the pattern, about each frame type's own mean. */
static double variance_of(const ss_model *model)
{
    size_t period = strlen(model->gop);
    double sum = 0;
    for (size_t i = 0; i < period; i++)
        sum += ss_dist_variance(model->cycle[i]);
    return sum / (double)period;
}

/* A single source is also beyond its trace if that would have lost less than one mean sample. */
static bool is_beyond_data(const ss_traffic *t, const ss_loss_estimate *a)
{
    double length = t->model->length;
    return a->extreme > EXTREME_SHARE ||
           (t->sources == 1 && length > 0 && a->value > 0 && a->value * length < 1);
}

static void warn(ss_notes *warnings, const ss_traffic *traffic, const ss_finding *f)
{
    const ss_model *model = traffic->model;
    const ss_loss_estimate *a = &f->answer;
    if (f->gaussian_part)
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "the model's twin shows too little loss to count, so values marked "
                    "'gaussian-part' come from its simpler, Gaussian part; that missed the trace's "
                    "capacity by up to %.0f%% at losses down to 1e-3, and may miss by more here",
                    100 * model->gaussian_error);
    if (a->short_horizon)
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "bursts longer than could be simulated still matter, as they do at a load or "
                    "an H near 1, so values marked 'short-horizon' are too low");
    else if (a->effective < SS_LEAST_EFFECTIVE)
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "values marked 'few-effective' or 'none-observed' rest on too few replications "
                    "to be believed; raise `max-samples`");
    else if (isinf(variance_of(model)))
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "the marginal has infinite variance, so values marked 'heavy-tail' have no "
                    "interval, and may be too low");
    else if (!a->precise)
        ss_add_note(warnings, SS_CAUSE_OTHER, "`precision` was not reached within `max-samples`");
    if (is_beyond_data(traffic, a))
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "some results concern events that are too rare for the trace's %.0f samples to "
                    "show, so they describe the model more than the traffic",
                    model->length);
}

/* The gravest fault is the one that is named. */
static ss_remark remark_on(const ss_traffic *traffic, const ss_finding *f, bool *has_interval)
{
    const ss_model *model = traffic->model;
    const ss_loss_estimate *a = &f->answer;
    ss_remark fault = a->short_horizon ? SS_REMARK_SHORT_HORIZON
                      : a->value == 0  ? SS_REMARK_NONE_OBSERVED
                      : a->effective < SS_LEAST_EFFECTIVE || isnan(f->question.rate)
                          ? SS_REMARK_FEW_EFFECTIVE
                      : isinf(variance_of(model)) ? SS_REMARK_HEAVY_TAIL
                                                  : SS_REMARK_NONE;
    *has_interval = f->impossible || fault == SS_REMARK_NONE;
    return f->impossible                ? SS_REMARK_IMPOSSIBLE
           : fault != SS_REMARK_NONE    ? fault
           : f->gaussian_part           ? SS_REMARK_GAUSSIAN_PART
           : is_beyond_data(traffic, a) ? SS_REMARK_BEYOND_DATA
                                        : SS_REMARK_NONE;
}

/* The estimate is a mean of skewed terms, so its interval is even in the logarithm. */
static ss_queue_result main_row(const ss_loss_plan *plan, const ss_traffic *traffic,
                                const ss_finding *f, double buffer)
{
    const ss_loss_estimate *a = &f->answer;
    double scale = plan->settings.traffic.scale,
           factor = a->value > 0 ? exp(traffic->z * a->se / a->value) : 1;
    bool has_interval, capacity = !isnan(plan->settings.target_loss);
    ss_queue_result row =
        capacity
            ? ss_plain_row(SS_METRIC_CAPACITY, buffer, scale * f->question.rate)
            : ss_plain_row(f->question.tail ? SS_METRIC_TAIL : SS_METRIC_LOSS, buffer, a->value);
    row.at = f->question.tail ? scale * f->question.buffer : NAN;
    row.remark = remark_on(traffic, f, &has_interval);
    if (has_interval) {
        row.lo = capacity ? row.value - scale * traffic->z * f->rate_se : a->value / factor;
        row.hi =
            capacity ? row.value + scale * traffic->z * f->rate_se : fmin(1, a->value * factor);
    }
    if (capacity && f->gaussian_part) {
        row.lo /= 1 + plan->model->gaussian_error;
        row.hi *= 1 + plan->model->gaussian_error;
    }
    return row;
}

static void add_norros(const ss_traffic *traffic, ss_question q, ss_queue_result *row)
{
    double sd = sqrt((double)traffic->sources * variance_of(traffic->model));
    row->theory = isfinite(sd) ? ss_norros_tail(ss_process_hurst(traffic->model->process),
                                                q.rate - traffic->mean, sd, q.buffer)
                               : NAN;
    row->formula = isnan(row->theory) ? NULL : "Norros";
}

ss_status ss_add_finding(ss_results *results, const ss_loss_plan *plan, const ss_traffic *traffic,
                         const ss_finding *f, ss_error *err)
{
    const ss_loss_settings *s = &plan->settings;
    const ss_loss_estimate *a = &f->answer;
    ss_question q = f->question;
    double scale = s->traffic.scale, buffer = q.tail ? INFINITY : scale * q.buffer;
    ss_queue_result row[12], *next = row;
    *next++ = main_row(plan, traffic, f, buffer);
    if (s->theory && !q.tail) {
        *next = ss_plain_row(SS_METRIC_TAIL, INFINITY, NAN);
        next++->at = buffer;
    }
    if (s->theory)
        add_norros(traffic, q, next - 1);
    const ss_queue_result *details = next;
    *next++ = isnan(s->target_loss) ? ss_plain_row(SS_METRIC_CAPACITY, buffer, s->rate)
                                    : ss_plain_row(SS_METRIC_TARGET, buffer, s->target_loss);
    if (!isnan(s->slot) && !q.tail)
        *next++ = ss_plain_row(SS_METRIC_DELAY, buffer, q.buffer / q.rate);
    *next++ = ss_plain_row(SS_METRIC_LOAD, buffer, traffic->mean / q.rate);
    if (plan->model->gaussian_error > 0)
        *next++ = ss_plain_row(SS_METRIC_FIT_ERROR, buffer,
                               traffic->blueprint ? plan->model->twin_error
                                                  : plan->model->gaussian_error);
    if (!f->impossible) {
        *next++ = ss_plain_row(SS_METRIC_HORIZON, buffer, a->horizon);
        *next++ = ss_plain_row(SS_METRIC_REPLICATIONS, buffer, a->replications);
        *next++ = ss_plain_row(SS_METRIC_EFFECTIVE, buffer, round(a->effective));
        *next = ss_plain_row(SS_METRIC_OBSERVATIONS, buffer, a->samples);
        next++->remark = a->precise ? SS_REMARK_PRECISION_REACHED : SS_REMARK_PRECISION_NOT_REACHED;
        warn(&results->warnings, traffic, f);
    }
    for (ss_queue_result *r = row; r < next; r++) {
        r->at = r >= details ? row->at : r->at;
        SS_TRY(ss_add_row(results, &plan->style, *r, err));
    }
    return SS_OK;
}
