#include "queue/run.h"

enum { LEAST_BEYOND = 10, LEAST_BEYOND_STEADY = 100 };

static const struct {
    ss_measure measure;
    ss_metric mean, quantile;
} distributions[] = {
    {SS_QUEUE, SS_METRIC_QUEUE, SS_METRIC_QUEUE_QUANTILE},
    {SS_WAIT, SS_METRIC_WAIT, SS_METRIC_WAIT_QUANTILE},
    {SS_RESPONSE, SS_METRIC_RESPONSE, SS_METRIC_RESPONSE_QUANTILE},
    {SS_SLOWDOWN, SS_METRIC_SLOWDOWN, SS_METRIC_SLOWDOWN_QUANTILE},
};

typedef struct {
    ss_results *results;
    const ss_station *station;
    const ss_evidence *evidence;
    const ss_stopping *stop;
    const ss_queue_settings *settings;
    double largest; /* of the class of flows that is being reported, or NaN */
    ss_error *err;
} report;

static ss_queue_result plain(const report *r, ss_metric kind, double value)
{
    return ss_plain_row(kind, r->station->server.buffer, value);
}

/* Whether the row is one of those that answer what a buffer loses, or needs. */
static bool rests_on_buffer(const report *r, ss_metric kind)
{
    if (!isnan(r->station->plan->target))
        return kind == r->station->plan->sought;
    return kind == SS_METRIC_LOSS || kind == SS_METRIC_LOST || kind == SS_METRIC_WORK_LOSS ||
           kind == SS_METRIC_DROPPED;
}

/* A frame really does come at once, so its slot hides nothing. */
static ss_grain grain_for(const report *r, bool is_time)
{
    const ss_queue_settings *s = r->settings;
    const ss_input *input = r->evidence->input;
    if (!r->station->plan->type->drops_whole)
        return (ss_grain){isnan(s->slot) ? NAN : 1, s->slot, input->largest.value[0], is_time};
    double length = fmax(s->tick, is_time ? ss_input_pace(input) : 0);
    return (ss_grain){length, length, NAN, true};
}

/* Gives the row its buffer as a time, and leaves only bounds of what the input cannot show. No
 * work waits longer than the fullest queue takes to drain, and the two slots that hide it. Where
 * several are served at once, bursts that are brief beside a service time make little difference.
 */
static ss_queue_result as_far_as_seen(const report *r, ss_queue_result row)
{
    const ss_station *s = r->station;
    const ss_row_style *style = &s->plan->style;
    ss_notes unheeded,
        *warnings = ss_is_wanted(style, row.kind) ? &r->results->warnings : &unheeded;
    double n = (double)r->evidence->input->n, target = s->plan->target;
    double size = ss_input_work(r->evidence->input) / n;
    double service = s->plan->is_pool || s->plan->gives[SS_SLOWDOWN] ? size / s->server.rate : 0;
    double lasts =
        s->server.buffer * (s->server.buffer_in_work ? 1 : size) / ss_total_rate(&s->server);
    lasts = s->server.delay > 0 ? s->server.delay : lasts;
    lasts = s->plan->judged == SS_LOST ? lasts : fmin(lasts, s->plan->deadline);
    row.largest = r->largest;
    unheeded.count = 0;
    if (r->settings->buffer.dimension == SS_TIME)
        row.buffer_time = s->server.delay * style->scale.slot;
    if (ss_nature_of(row.kind) == SS_IS_SLOWDOWN ||
        (ss_nature_of(row.kind) == SS_IS_LENGTH && service > 0))
        return ss_judge_by_grain(row, grain_for(r, false),
                                 fmax(row.value / fmax(s->server.servers, 1), 1) * service,
                                 warnings);
    if (ss_nature_of(row.kind) == SS_IS_DELAY) {
        ss_grain grain = grain_for(r, style->time && s->plan->type->slotted);
        bool was_known = !isnan(row.value);
        row = ss_judge_by_grain(row, grain, row.value + service, warnings);
        if (was_known && isnan(row.value) && s->table[SS_WAIT] &&
            row.kind == SS_METRIC_WAIT_QUANTILE)
            row.hi = ss_quantile(s->table[SS_WAIT], 1) + 2 * grain.length;
    }
    if (!rests_on_buffer(r, row.kind))
        return row;
    row = ss_judge_by_grain(row, grain_for(r, s->server.delay > 0 || s->plan->judged != SS_LOST),
                            lasts + service, warnings);
    if (!(target > 0 && target * n < SS_LEAST_LOST && s->bursts < 2))
        return row;
    ss_add_note(warnings, SS_CAUSE_OTHER,
                "%.0f samples are too few to show so rare a %s, so a capacity marked "
                "'too-short' has only the bound that this trace gives",
                n, s->plan->judged == SS_LOST ? "loss" : "delay");
    return ss_lower_bound(row, NAN, SS_REMARK_TOO_SHORT);
}

static ss_status add(const report *r, ss_queue_result row)
{
    if ((r->settings->theory || r->settings->theory_only) && !row.formula)
        ss_add_theory(r->station->plan, r->evidence->input, &r->station->server, &row);
    if (r->settings->theory_only) {
        if (isnan(row.theory))
            return SS_OK;
        row.value = row.theory;
        row.remark = SS_REMARK_NONE;
    }
    return ss_add_row(r->results, &r->station->plan->style,
                      r->settings->theory_only ? row : as_far_as_seen(r, row), r->err);
}

static void explain(const report *r, ss_metric kind, ss_interval i)
{
    ss_remark remark = i.remark;
    ss_notes *warnings = &r->results->warnings;
    if (remark == SS_REMARK_CORRELATED && isnan(i.below))
        ss_add_note(warnings, SS_CAUSE_CORRELATED,
                    "the memory is too long for this run, so some values marked 'correlated' have "
                    "no interval");
    if (remark == SS_REMARK_FEW_BURSTS && kind == SS_METRIC_LOSS)
        ss_add_note(
            warnings, SS_CAUSE_OTHER,
            "a loss marked 'few-bursts' comes mostly from a handful of bursts, so it has no "
            "interval, and another stretch of the same traffic may lose far more or less");
    if (remark == SS_REMARK_HEAVY_TAIL)
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "the work has so heavy a tail that jobs too rare to have been seen yet would "
                    "raise the values marked 'heavy-tail', which therefore have no interval");
    if (remark == SS_REMARK_INFINITE)
        ss_add_note(
            warnings, SS_CAUSE_OTHER,
            "the service time has infinite variance, so the true mean wait is infinite, and the "
            "values marked 'infinite' grow with the run; `quantiles` and `tail` still hold");
}

static ss_status add_interval(const report *r, ss_metric kind, double at, ss_interval i,
                              double most)
{
    ss_queue_result row = plain(r, kind, i.value);
    row.at = at;
    row.remark = i.remark;
    if (!isnan(i.below)) {
        row.lo = fmax(0, i.value - i.below);
        row.hi = fmin(most, i.value + i.above);
    }
    if (r->settings->series == SS_NO_CHOICE && ss_is_wanted(&r->station->plan->style, kind))
        explain(r, kind, i);
    return add(r, row);
}

static ss_status add_mean(const report *r, ss_metric kind, size_t column, double at)
{
    ss_interval i;
    SS_TRY(ss_judge_mean(r->station, r->evidence, column, &i, r->err));
    bool is_share = kind == SS_METRIC_LOSS || kind == SS_METRIC_TAIL;
    return add_interval(r, kind, at, i, is_share ? 1 : INFINITY);
}

static ss_status add_time_scales(const report *r)
{
    static const double shares[] = {0.1, 0.5, 0.9};
    const ss_station *s = r->station;
    for (size_t i = 0; s->lost_by_age && i < SS_LENGTH(shares); i++) {
        ss_queue_result row =
            plain(r, SS_METRIC_TIME_SCALE, ss_quantile(s->lost_by_age, shares[i]));
        row.at = shares[i];
        row.remark = s->bursts < SS_LEAST_BURSTS ? SS_REMARK_FEW_BURSTS : SS_REMARK_NONE;
        if (s->lost_by_age->n == 0)
            row.remark = SS_REMARK_NONE_OBSERVED;
        SS_TRY(add(r, row));
    }
    return SS_OK;
}

static ss_status add_losses(const report *r)
{
    const ss_queue_type *type = r->station->plan->type;
    SS_TRY(add_mean(r, SS_METRIC_LOSS, SS_LOST, NAN));
    SS_TRY(add(r, plain(r, SS_METRIC_LOST, r->station->total[SS_LOST])));
    SS_TRY(add(r, plain(r, SS_METRIC_BURSTS, (double)r->station->bursts)));
    SS_TRY(add_time_scales(r));
    if (!type->drops_whole || !(type->slotted || type->has_sizes))
        return SS_OK;
    ss_interval i;
    SS_TRY(ss_judge_ratio(r->station, r->evidence, SS_LOST, SS_OFFERED, &i, r->err));
    SS_TRY(add_interval(r, SS_METRIC_WORK_LOSS, NAN, i, 1));
    return add(r, plain(r, SS_METRIC_DROPPED, r->station->total[SS_DROPPED]));
}

/* A quantile describes the input once a few values lie beyond it. One that stands for the steady
 * state needs many, as they come in clusters, and a good part of the run. */
static bool supports_quantile(const report *r, const ss_quantile_table *table, double p)
{
    double n = table->n, beyond = n * fmin(p, 1 - p) * (1 + 1e-9);
    bool extreme = p == 0 || p == 1;
    if (isnan(r->settings->precision))
        return extreme || beyond >= LEAST_BEYOND;
    double admitted = r->station->total[SS_ADMITTED] / r->station->total[SS_ARRIVED];
    return (extreme || beyond >= LEAST_BEYOND_STEADY) &&
           3 * n >= admitted * (double)(r->evidence->input->n - r->stop->deleted);
}

static ss_status add_quantiles(const report *r, ss_metric kind, const ss_quantile_table *table)
{
    const ss_list *probabilities = &r->settings->quantiles;
    for (size_t i = 0; table && i < probabilities->count; i++) {
        ss_queue_result row = plain(r, kind, ss_quantile(table, probabilities->value[i]));
        row.at = probabilities->value[i];
        if (!supports_quantile(r, table, row.at)) {
            row.value = NAN;
            row.remark = SS_REMARK_TOO_FEW;
        }
        SS_TRY(add(r, row));
    }
    return SS_OK;
}

static ss_status add_classes(report r)
{
    static const ss_metric mean[] = {SS_METRIC_CLASS_RESPONSE, SS_METRIC_CLASS_SLOWDOWN},
                           quantile[] = {SS_METRIC_CLASS_RESPONSE_QUANTILE,
                                         SS_METRIC_CLASS_SLOWDOWN_QUANTILE};
    const ss_station *s = r.station;
    for (size_t c = 0; c < ss_classes_of(r.settings); c++) {
        size_t column = ss_class_column(r.settings, c, SS_CLASS_FLOWS);
        double flows = ss_batches_total(&s->batches, column);
        r.largest = c < r.settings->classes.count ? r.settings->classes.value[c] : INFINITY;
        if (flows == 0)
            continue;
        SS_TRY(add(&r, plain(&r, SS_METRIC_CLASS_FLOWS, flows)));
        for (size_t k = 0; k < SS_CLASS_FLOWS; k++) {
            ss_interval i;
            SS_TRY(ss_judge_ratio(s, r.evidence, ss_class_column(r.settings, c, k), column, &i,
                                  r.err));
            SS_TRY(add_interval(&r, mean[k], NAN, i, INFINITY));
            SS_TRY(add_quantiles(&r, quantile[k], s->class_table ? &s->class_table[c][k] : NULL));
        }
    }
    return SS_OK;
}

static ss_status add_distributions(const report *r)
{
    const ss_list *levels = &r->settings->tail;
    for (size_t d = 0; d < SS_LENGTH(distributions); d++)
        if (r->station->plan->gives[distributions[d].measure])
            SS_TRY(add_mean(r, distributions[d].mean, distributions[d].measure, NAN));
    for (size_t t = 0; t < levels->count; t++)
        SS_TRY(add_mean(r, SS_METRIC_TAIL, SS_FIRST_TAIL + t, levels->value[t]));
    for (size_t d = 0; d < SS_LENGTH(distributions); d++)
        SS_TRY(add_quantiles(r, distributions[d].quantile,
                             r->station->table[distributions[d].measure]));
    return add_classes(*r);
}

/* What the queue was given or was found to need, and what it will need next. */
static ss_status add_needs(const report *r)
{
    const ss_station *s = r->station;
    const ss_queue_plan *plan = s->plan;
    ss_queue_result deadline = plain(r, SS_METRIC_TARGET_DELAY, plan->deadline),
                    servers = plain(r, SS_METRIC_SERVERS, s->server.servers),
                    burst = plain(r, SS_METRIC_BURST, s->server.buffer);
    if (plan->judged != SS_LOST) {
        deadline.at = r->settings->quantiles.value[0];
        SS_TRY(add(r, deadline));
    } else if (!isnan(plan->target)) {
        SS_TRY(add(r, plain(r, SS_METRIC_TARGET, plan->target)));
    }
    SS_TRY(add(r, plain(r, SS_METRIC_CAPACITY, s->server.rate)));
    if (s->by_erlang > 0) {
        servers.theory = s->by_erlang;
        servers.formula = plan->judged != SS_LOST ? "Erlang C" : "M/M/k/B";
        servers.formula = s->server.buffer == 0 ? "Erlang B" : servers.formula;
    }
    if (plan->is_pool)
        SS_TRY(add(r, servers));
    burst.at = s->server.rate;
    if (plan->sought == SS_METRIC_BURST)
        SS_TRY(add(r, burst));
    if (!plan->looks_ahead)
        return SS_OK;
    ss_queue_result now = plain(r, plan->sought, ss_sought(plan, s->server));
    return ss_add_history(r->results, &s->history, plan, as_far_as_seen(r, now), r->err);
}

static ss_status add_totals(const report *r)
{
    const ss_station *s = r->station;
    double load = ss_input_load(r->evidence->input, ss_total_rate(&s->server));
    if (!isfinite(s->total[SS_OFFERED] + s->total[SS_QUEUE] + s->total[SS_WAIT]))
        return SS_FAIL(r->err, SS_BAD_DATA, "the values are too large; rescale them");
    if (isinf(s->server.buffer) && load >= 1 && s->total[SS_QUEUE] > 0)
        ss_add_note(&r->results->warnings, SS_CAUSE_OTHER,
                    "the measured load is %.4g, and at 1 or more a queue with an infinite buffer "
                    "has no steady state; raise `rate`, or give `buffer`",
                    load);
    double asked = r->settings->load;
    if (!isnan(r->settings->mean) && !r->results->load_doubted &&
        (load > 1.5 * asked || load < asked / 1.5)) {
        r->results->load_doubted = true;
        ss_add_note(&r->results->warnings, SS_CAUSE_OTHER,
                    "the measured load is %.4g, and not %g; is `mean` the input's?", load, asked);
    }
    if (s->plan->sought == SS_METRIC_BURST && load * (1 - s->plan->target) >= 1)
        ss_add_note(&r->results->warnings, SS_CAUSE_OTHER,
                    "the mean load is %.4g times the rate, so the burst is for this trace alone, "
                    "and grows with its length",
                    load);
    SS_TRY(add_needs(r));
    if (r->settings->buffer.dimension == SS_TIME || !isnan(r->settings->slot))
        SS_TRY(add(r, plain(r, SS_METRIC_DELAY, s->server.buffer / s->server.rate)));
    SS_TRY(add(r, plain(r, SS_METRIC_LOAD, isfinite(load) ? load : NAN)));
    SS_TRY(add(r, plain(r, SS_METRIC_OFFERED, s->total[SS_OFFERED])));
    SS_TRY(add(r, plain(r, SS_METRIC_SERVED, s->total[SS_SERVED])));
    SS_TRY(add(r, plain(r, SS_METRIC_BACKLOG, s->server.backlog)));
    if (!isnan(r->settings->warmup) || !isnan(r->settings->precision))
        SS_TRY(add(r, plain(r, SS_METRIC_TRANSIENT, (double)r->stop->deleted)));
    ss_queue_result length = plain(r, SS_METRIC_OBSERVATIONS, (double)r->evidence->input->n);
    if (!isnan(r->settings->precision))
        length.remark =
            r->stop->reached ? SS_REMARK_PRECISION_REACHED : SS_REMARK_PRECISION_NOT_REACHED;
    return add(r, length);
}

/* Norros's formula is for an infinite buffer, at the level of a finite one. */
static ss_status add_norros_tails(const report *r)
{
    double buffer = r->station->server.buffer;
    ss_queue_result row = plain(r, SS_METRIC_TAIL, NAN);
    row.buffer = INFINITY;
    row.at = buffer;
    return r->station->plan->type->slotted && !isnan(r->settings->hurst) && !isinf(buffer)
               ? add(r, row)
               : SS_OK;
}

ss_status ss_add_results(ss_results *results, const ss_station *station,
                         const ss_evidence *evidence, const ss_stopping *stop, ss_error *err)
{
    report r = {.results = results,
                .station = station,
                .evidence = evidence,
                .stop = stop,
                .settings = &station->plan->settings,
                .largest = NAN,
                .err = err};
    if (!isinf(station->server.buffer))
        SS_TRY(add_losses(&r));
    SS_TRY(add_distributions(&r));
    SS_TRY(add_norros_tails(&r));
    return add_totals(&r);
}
