#include "loss/estimate.h"

#include "core/host.h"
#include "queue/run.h"

#include <gsl/gsl_cdf.h>

/* Carries what a model records of its trace's parts over to the question that was asked. */

/* A capacity is the mean and some headroom. The record says how the mean varies, and how the
 * capacity of one source does. Many sources, or a longer buffer than any on record, leave
 * less headroom than that, and the capacity then varies more nearly as the mean does. The sources
 * are taken to change together, since all of them are modelled on the one trace. */

/* The longest buffer on record stands for those up to so many times as long. */
#define NEAR 2

static const double buffers[] = SS_KEPT_BUFFER_LIST, losses[] = SS_KEPT_LOSS_LIST;

/* The weight of one point of a rising list, between which a value is placed by its logarithm. */
static double weight_of(const double *list, size_t count, size_t i, double value)
{
    size_t other = value < list[i] ? i - 1 : i + 1;
    return other >= count ? 1 : fmax(0, log(value / list[other]) / log(list[i] / list[other]));
}

static void add_weighted(ss_capacity_change *sum, const ss_capacity_change *term, double weight)
{
    sum->noise += weight * term->noise;
    for (int cut = 0; cut < SS_CUTS; cut++) {
        sum->cut[cut].median += weight * term->cut[cut].median;
        sum->cut[cut].below += weight * term->cut[cut].below;
        sum->cut[cut].above += weight * term->cut[cut].above;
    }
}

static ss_kept_capacity interpolate(const ss_change *change, double buffer, double loss)
{
    ss_kept_capacity sum = {0};
    for (size_t l = 0; l < SS_KEPT_LOSSES; l++) {
        for (size_t b = 0; b < SS_KEPT_BUFFERS; b++) {
            double weight = weight_of(losses, SS_KEPT_LOSSES, l, loss) *
                            weight_of(buffers, SS_KEPT_BUFFERS, b, buffer);
            sum.capacity += weight * change->kept[l][b].capacity;
            add_weighted(&sum.change, &change->kept[l][b].change, weight);
        }
    }
    return sum;
}

/* For a model that has the record. Its work is multiplied by `scale`. */
static ss_past past_of(const ss_finding *f, double loss, double scale)
{
    const ss_traffic *t = f->traffic;
    const ss_model *model = t->model;
    double buffer = f->question.buffer / t->mean, rate = f->question.rate;
    ss_kept_capacity one = interpolate(model->change, buffer, loss);
    double headroom = fmax(0, 1 - t->mean / rate), own_headroom = 1 - 1 / one.capacity;
    bool is_recorded = t->sources == 1 && buffer < NEAR * buffers[SS_KEPT_BUFFERS - 1];
    double share = !is_recorded && headroom < own_headroom ? headroom / own_headroom : 1;
    ss_past past = {.level = model->change->level,
                    .capacity = scale * rate,
                    .mean = scale * t->mean,
                    .elasticity = 1,
                    .doubt = f->rate_se / rate,
                    .samples = model->length,
                    .buffer_share = buffer / model->length,
                    .length = model->length};
    /* Twice the traffic needs twice what it would with half the buffer. */
    double halved = interpolate(model->change, buffer / 2, loss).capacity;
    if (f->question.delay == 0 && one.capacity > 0)
        past.elasticity += share * fmax(log2(halved / one.capacity), 0);
    add_weighted(&past.change, &one.change, share);
    add_weighted(&past.change, &model->change->of_mean, 1 - share);
    return past;
}

/* The noise on record has about so many degrees of freedom. Nearer to 1 than this, H is too unsure
 * to go by. */
#define NOISE_DEGREES 6
#define HIGHEST_H 0.95
/* The logarithm of a loss falls about as the square of the spare rate. */
#define STEEPENING 2.0

/* How far the logarithm of the source's own capacity may lie from that of its model. The record
 * takes the k parts of the trace to be independent. Under long memory, the variance that it finds
 * is (k^(2 - 2H) - 1) / (k - 1) of that of the whole. */
static double reach_of_fit(const ss_finding *f, double loss, double confidence)
{
    SS_QUIET_GSL;
    const ss_model *model = f->traffic->model;
    if (!model->change || isnan(f->question.rate))
        return 0;
    double hurst = fmin(fmax(ss_process_hurst(model->process), 0.5), HIGHEST_H), share = 0;
    for (int cut = 1; cut <= SS_NOISE_CUTS; cut++)
        share += (exp2(cut * (2 - 2 * hurst)) - 1) / (exp2(cut) - 1) / SS_NOISE_CUTS;
    double t = gsl_cdf_tdist_Qinv((1 - confidence) / 2, NOISE_DEGREES);
    double misfit = f->traffic->blueprint ? model->twin_error : model->gaussian_error;
    return hypot(t * past_of(f, loss, 1).change.noise / sqrt(share), log1p(misfit));
}

/* A value describes the model's tail if this share of it comes with the trace's rarest samples. */
#define EXTREME_SHARE 0.25
/* Or if the trace's two worst bursts hold this share of what causes the loss. */
#define MOSTLY 0.75
/* They do in any trace that has fewer bursts than this, if their sizes are exponential. */
#define FEW_BURSTS 5
/* Negative work changes a loss by less than its usual error if it is under this share of the mean.
 */
#define SLIGHTLY_NEGATIVE 0.01

bool ss_was_measured(const ss_finding *f)
{
    return ss_has_enough_bursts(f->traffic, &f->answer, SS_LEAST_EFFECTIVE) &&
           !isnan(f->question.rate);
}

/* One source can be set beside its trace, which may have lost under one mean sample, or lost it in
 * a burst or two. An overloaded queue has one burst however well its load is known. */
static bool is_beyond_data(const ss_finding *f)
{
    const ss_traffic *t = f->traffic;
    const ss_loss_estimate *a = &f->answer;
    double length = t->model->length;
    bool few_bursts =
        !f->question.tail && f->question.rate > t->mean && a->bursts * length < FEW_BURSTS;
    return a->extreme > EXTREME_SHARE || a->pool.beyond_trace > MOSTLY ||
           (t->sources == 1 && length > 0 && a->value > 0 && (a->value * length < 1 || few_bursts));
}

/* What one source would lose of the samples above the trace's largest, which its model lacks.
 * Another trace has up to about two of those, with the mean excess of this one's largest. */
static double unseen_loss(const ss_finding *f)
{
    enum { LARGEST = 20, UNSEEN = 2 };
    const ss_traffic *t = f->traffic;
    size_t period = strlen(t->model->gop);
    double n = fmax(t->model->length, 2 * LARGEST), lost = 0;
    double room = fmax(0, f->question.rate + f->question.buffer - t->peak);
    for (const ss_dist *const *d = t->model->cycle; d < t->model->cycle + period; d++) {
        double excess = -ss_dist_at_score(*d, gsl_cdf_ugaussian_Qinv(LARGEST / n));
        for (int i = 0; i < LARGEST; i++)
            excess += ss_dist_at_score(*d, gsl_cdf_ugaussian_Qinv((i + 0.5) / n)) / LARGEST;
        lost += excess > 0 ? excess * exp(-room / excess) / (double)period : 0;
    }
    return UNSEEN * lost / (n * t->mean);
}

static bool is_past_the_trace(const ss_finding *f, double loss)
{
    double rarest = ss_rarest_loss(f->traffic);
    if (f->traffic->sources > 1)
        return loss < rarest && (f->impossible || is_beyond_data(f));
    return loss < rarest || (rarest > 0 && !f->question.tail && loss < unseen_loss(f));
}

/* The gravest reason why a value has no interval. */
static ss_remark fault_of(const ss_finding *f)
{
    const ss_loss_estimate *a = &f->answer;
    if (f->impossible)
        return SS_REMARK_NONE;
    if (f->traffic->blueprint && !ss_was_measured(f))
        return SS_REMARK_TOO_RARE;
    if (a->short_horizon)
        return SS_REMARK_SHORT_HORIZON;
    if (a->value == 0)
        return SS_REMARK_NONE_OBSERVED;
    if (!ss_was_measured(f))
        return SS_REMARK_FEW_EFFECTIVE;
    return !f->traffic->blueprint && isinf(ss_variance_within_types(f->traffic->model))
               ? SS_REMARK_HEAVY_TAIL
               : SS_REMARK_NONE;
}

static const char *explanation_of(const ss_finding *f)
{
    switch (fault_of(f)) {
    case SS_REMARK_TOO_RARE:
        return "the bursts that would cause this loss are too rare or too long for the twin to "
               "show "
               "enough of them, so values marked 'too-rare' are NA, and a capacity has only "
               "bounds; ask about a commoner loss or a smaller buffer, or raise `max-samples`";
    case SS_REMARK_SHORT_HORIZON:
        return "bursts longer than could be simulated still matter, as they do at a load or an H "
               "near 1, so values marked 'short-horizon' have only a lower bound";
    case SS_REMARK_NONE_OBSERVED:
    case SS_REMARK_FEW_EFFECTIVE:
        return "values marked 'few-effective' or 'none-observed' are NA, as too few replications "
               "showed them; raise `max-samples`";
    case SS_REMARK_HEAVY_TAIL:
        return "the marginal has infinite variance, so values marked 'heavy-tail' have no "
               "interval, and may be too low";
    default:
        if (f->answer.precise)
            return NULL;
        return f->traffic->way == SS_BY_POOL
                   ? "`precision` was not reached, as only a sample of the twin is stored, and "
                     "plain simulation within `max-samples` does no better"
                   : "`precision` was not reached within `max-samples`";
    }
}

static void warn(ss_notes *warnings, const ss_finding *f, ss_remark remark)
{
    const ss_traffic *t = f->traffic;
    if (f->impossible && t->model->length == 0)
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "values marked 'impossible' are exactly 0, as the model's largest samples "
                    "cannot fill the link");
    else if (!f->impossible && explanation_of(f))
        ss_add_note(warnings, SS_CAUSE_OTHER, "%s", explanation_of(f));
    if (remark == SS_REMARK_BEYOND_DATA)
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "results marked 'beyond-data' rest on one or two bursts of the trace's %.0f "
                    "samples, so go by the range; if the event is rarer still, they are NA",
                    t->model->length);
    if (!f->question.tail && t->mean_offered > (1 + SLIGHTLY_NEGATIVE) * t->mean)
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "the marginal gives negative work, which drains the queue; a loss is a share "
                    "of the positive work, whose mean is %.3g times that of all",
                    t->mean_offered / t->mean);
}

/* No link can do with less than the mean, and none needs more than the peak of a stated model. */
static ss_queue_result capacity_row(const ss_loss_settings *s, const ss_finding *f, double buffer)
{
    const ss_traffic *t = f->traffic;
    double scale = s->traffic.scale, rate = f->question.rate < t->mean ? t->mean : f->question.rate;
    double reach = t->z * f->rate_se, fit = exp(reach_of_fit(f, s->target_loss, s->confidence));
    ss_queue_result row = ss_plain_row(SS_METRIC_CAPACITY, buffer, scale * rate);
    if (fault_of(f) == SS_REMARK_NONE) {
        row.lo = scale * fmax(t->mean, rate - reach) / fit;
        row.hi = scale * fmin(t->peak, rate + reach) * fit;
    } else if (fault_of(f) == SS_REMARK_TOO_RARE) {
        row.lo = f->too_low > 0 ? scale * f->too_low / fit : NAN;
        row.hi = t->model->length > 0 ? NAN : scale * t->peak;
    }
    return row;
}

/* The estimate is a mean of skewed terms, so its interval is even in the logarithm. An error of the
 * fit acts as one of the rate would. The loss falls ever faster with the rate, so the lower end
 * lies further off. */
static ss_queue_result loss_row(const ss_loss_settings *s, const ss_finding *f, double buffer)
{
    const ss_loss_estimate *a = &f->answer;
    double own = a->value > 0 ? f->traffic->z * a->se / a->value : 0, fit = 0;
    if (a->value > 0)
        fit = a->slope / a->value * f->question.rate * reach_of_fit(f, a->value, s->confidence);
    ss_queue_result row =
        ss_plain_row(f->question.tail ? SS_METRIC_TAIL : SS_METRIC_LOSS, buffer, a->value);
    row.at = f->question.tail ? s->traffic.scale * f->question.buffer : NAN;
    if (fault_of(f) == SS_REMARK_NONE) {
        row.lo = a->value / exp(hypot(own, STEEPENING * fit));
        row.hi = fmin(1, a->value * exp(hypot(own, fit)));
    }
    return row;
}

static ss_queue_result main_row(const ss_loss_settings *s, const ss_finding *f, double buffer)
{
    const ss_model *model = f->traffic->model;
    ss_queue_result row = (isnan(s->target_loss) ? loss_row : capacity_row)(s, f, buffer);
    row.remark = fault_of(f);
    row.value = row.remark == SS_REMARK_TOO_RARE ? NAN : row.value;
    if (!isnan(row.value) &&
        is_past_the_trace(f, isnan(s->target_loss) ? row.value : s->target_loss))
        return ss_lower_bound(row, NAN, SS_REMARK_BEYOND_DATA);
    /* More would be lost in the longer bursts. */
    if (row.remark == SS_REMARK_SHORT_HORIZON)
        return ss_lower_bound(row, NAN, row.remark);
    if (row.remark == SS_REMARK_FEW_EFFECTIVE || row.remark == SS_REMARK_NONE_OBSERVED)
        row.value = NAN;
    if (row.remark != SS_REMARK_NONE)
        return row;
    if (f->impossible)
        row.remark = SS_REMARK_IMPOSSIBLE;
    else if (is_beyond_data(f))
        row.remark = SS_REMARK_BEYOND_DATA;
    else if (model->length > 0 && (!model->change || (f->question.tail && f->answer.slope == 0)))
        row.remark = SS_REMARK_SIMULATION_ONLY;
    return row;
}

static void add_norros(const ss_traffic *traffic, ss_question q, ss_queue_result *row)
{
    double sd = sqrt((double)traffic->sources * ss_variance_within_types(traffic->model));
    row->theory = isfinite(sd) ? ss_norros_tail(ss_process_hurst(traffic->model->process),
                                                q.rate - traffic->mean, sd, q.buffer)
                               : NAN;
    row->formula = isnan(row->theory) ? NULL : "Norros";
}

/* What puts the present capacity in doubt does so for the next. */
static ss_status add_next(ss_results *results, const ss_loss_plan *plan, const ss_finding *f,
                          ss_queue_result now, ss_error *err)
{
    const ss_loss_settings *s = &plan->settings;
    if (s->next.count == 0)
        return SS_OK;
    ss_past past = past_of(f, s->target_loss, s->traffic.scale);
    past.slot = s->slot;
    past.stated = plan->growth;
    past.confidence = s->confidence;

    for (size_t i = 0; i < s->next.count; i++) {
        double length = s->next.dimension == SS_TIME ? ss_samples_in(s->next.value[i], s->slot)
                                                     : s->next.value[i];
        ss_queue_result row = ss_plain_row(SS_METRIC_NEXT_CAPACITY, NAN, NAN);
        if (fault_of(f) == SS_REMARK_NONE)
            row = ss_next_capacity(&past, length / past.length, &results->warnings);
        SS_TRY(ss_add_row(results, &plan->style, ss_row_beside(now, row, length), err));
    }
    return ss_add_row(results, &plan->style, ss_growth_row(&past, now), err);
}

ss_status ss_add_finding(ss_results *results, const ss_loss_plan *plan, const ss_finding *f,
                         ss_error *err)
{
    const ss_loss_settings *s = &plan->settings;
    const ss_loss_estimate *a = &f->answer;
    const ss_traffic *traffic = f->traffic;
    bool found = isnan(s->target_loss) || fault_of(f) != SS_REMARK_TOO_RARE;
    ss_question q = ss_at_rate(f->question, found ? f->question.rate : NAN);
    double error = traffic->blueprint ? plan->model->twin_error : plan->model->gaussian_error;
    double scale = s->traffic.scale, buffer = q.tail ? INFINITY : scale * q.buffer;
    ss_queue_result row[12], *next = row;
    *next++ = main_row(s, f, buffer);
    ss_grain grain = {isnan(s->slot) ? NAN : 1, s->slot, NAN, q.delay > 0};
    if (plan->model->length == 0)
        grain.peak = scale * traffic->peak;
    if (!q.tail)
        *row = ss_judge_by_grain(*row, grain, q.buffer / q.rate, &results->warnings);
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
    double mean = (double)traffic->sources * ss_model_mean(plan->model);
    bool has_rate = isnan(s->target_loss) || !isnan(row->value);
    *next++ = ss_plain_row(SS_METRIC_LOAD, buffer, has_rate ? mean / q.rate : NAN);
    if (error > 0)
        *next++ = ss_plain_row(SS_METRIC_FIT_ERROR, buffer, error);
    if (!f->impossible) {
        *next++ = ss_plain_row(SS_METRIC_HORIZON, buffer, a->horizon);
        *next++ = ss_plain_row(SS_METRIC_REPLICATIONS, buffer, a->replications);
        *next++ = ss_plain_row(SS_METRIC_EFFECTIVE, buffer, round(a->effective));
        *next = ss_plain_row(SS_METRIC_OBSERVATIONS, buffer, a->samples);
        next++->remark = a->precise && ss_was_measured(f) ? SS_REMARK_PRECISION_REACHED
                                                          : SS_REMARK_PRECISION_NOT_REACHED;
    }
    warn(&results->warnings, f, row->remark);
    for (ss_queue_result *r = row; r < next; r++) {
        r->at = r >= details ? row->at : r->at;
        r->buffer_time = s->buffer.dimension == SS_TIME && !q.tail ? q.delay * s->slot : NAN;
        SS_TRY(ss_add_row(results, &plan->style, *r, err));
        if (r == row)
            SS_TRY(add_next(results, plan, f, *r, err));
    }
    return SS_OK;
}
