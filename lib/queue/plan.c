#include "queue/run.h"

static ss_status check_clashes(const ss_setting *given, ss_error *err)
{
    static const char *const clashes[][13] = {
        {"rate", "load"},
        {"waiting", "buffer"},
        {"target-loss", "load", "mean", "warmup", "precision", "theory-only"},
        {"target-delay", "load", "mean", "warmup", "precision", "theory-only", "target-loss"},
        {"series", "precision", "tail", "warmup", "theory", "theory-only", "analysis", "confidence",
         "only", "units", "next", "run-out", "time-scale"}};
    for (size_t i = 0; i < SS_LENGTH(clashes); i++)
        for (size_t k = 1; k < SS_LENGTH(*clashes) && clashes[i][k]; k++)
            if (ss_is_given(given, clashes[i][0]) && ss_is_given(given, clashes[i][k]))
                return SS_FAIL(err, SS_INVALID, "give `%s` or `%s`, not both", clashes[i][0],
                               clashes[i][k]);
    return SS_OK;
}

static const char *why_not_given(const ss_queue_plan *plan, int measure)
{
    if (measure == SS_SLOWDOWN)
        return "only the method shared has a slowdown";
    if (plan->type->discipline != SS_IN_TURN)
        return "nothing waits on a shared link, and a token bucket gives no delays";
    return plan->gives[SS_WAIT] ? "fluid has no response time; use wait, or the method frame"
                                : "slots of random capacity give no delays; use queue";
}

static ss_status check_measures(const ss_queue_plan *plan, ss_error *err)
{
    const ss_queue_settings *s = &plan->settings;

    if (s->metric != SS_NO_CHOICE && isnan(s->precision) && isnan(s->target_delay))
        return SS_FAIL(err, SS_INVALID, "`metric` needs `precision` or `target-delay`");
    if (s->series != SS_NO_CHOICE && s->quantiles.count > 0 && isnan(s->target_delay))
        return SS_FAIL(err, SS_INVALID, "give `series` or `quantiles`, not both");
    for (size_t i = 1; i < s->classes.count; i++)
        if (i >= SS_MOST_CLASSES_OF_FLOWS || s->classes.value[i] <= s->classes.value[i - 1])
            return SS_FAIL(err, SS_INVALID, "`classes` takes up to %d sizes, in rising order",
                           SS_MOST_CLASSES_OF_FLOWS);
    if (s->series != SS_NO_CHOICE && s->buffer.count > 1)
        return SS_FAIL(err, SS_INVALID, "`series` needs a single `buffer`");
    for (int m = 0; m < SS_MEASURES; m++)
        if (!plan->gives[m] && (s->series == m || s->metric == m || (int)plan->judged == m))
            return SS_FAIL(err, SS_INVALID, "%s", why_not_given(plan, m));
    return SS_OK;
}

static ss_status check_norros(const ss_queue_settings *s, const ss_setting *given, ss_error *err)
{
    bool wanted = s->theory || s->theory_only;
    if (!wanted && !(isnan(s->hurst) && isnan(s->sd)))
        return SS_FAIL(err, SS_INVALID, "`H` and `sd` are for `theory`");
    if (wanted && (isnan(s->hurst) || (s->theory_only && isnan(s->sd))))
        return SS_FAIL(err, SS_INVALID,
                       "Norros's tail needs `H`%s; for M/M/1, use the method packet",
                       s->theory_only ? ", `mean` and `sd`" : "");
    if (wanted && !ss_is_given(given, "tail") && !ss_is_given(given, "buffer"))
        return SS_FAIL(err, SS_INVALID, "Norros's tail needs levels, from `tail` or `buffer`");
    return SS_OK;
}

/* Arrivals at any time have a clock in seconds. */
static ss_status settle_units(ss_queue_plan *plan, const ss_setting *given, ss_error *err)
{
    ss_queue_settings *s = &plan->settings;
    bool slotted = plan->type->slotted,
         limits_wait = plan->is_pool && s->buffer.dimension == SS_TIME,
         sized = (s->buffer.dimension != SS_BARE && !limits_wait) || s->tail.dimension != SS_BARE;
    if ((sized && plan->type == &ss_sized_queue && !ss_is_given(given, "unit")) ||
        plan->type->discipline == SS_POLICED)
        s->unit = SS_UNIT_BYTES;
    if (s->unit == SS_UNIT_BYTES && plan->counts_waiting)
        return SS_FAIL(err, SS_INVALID, "`waiting` counts requests; give `buffer` for bytes");
    bool counts_packets = !slotted && s->unit != SS_UNIT_BYTES;
    if (sized && counts_packets)
        return SS_FAIL(err, SS_INVALID,
                       "`buffer` and `tail` count packets in this queue, so they take no unit");
    SS_TRY(ss_row_style_init(&plan->style, s->only.text, s->units.text, s->buffer.dimension,
                             s->scale, err));
    if (!slotted && !plan->type->has_sizes && plan->style.size)
        return SS_FAIL(err, SS_INVALID, "this queue counts packets, so `units` cannot have %s",
                       plan->style.size->name);
    plan->style.counts_packets = counts_packets;
    plan->style.counts_servers = plan->sought == SS_METRIC_SERVERS;
    plan->looks_ahead = s->next.count > 0 || s->run_out;
    SS_TRY(ss_read_growth(s->growth.text, s->scale.slot, &plan->growth, err));
    return ss_check_next(&s->next, plan->looks_ahead, plan->growth, plan->target, s->scale.slot,
                         err);
}

/* What may run out is sought like any other need, and then set beside what there is. */
static ss_status settle_limit(ss_queue_plan *plan, ss_error *err)
{
    ss_queue_settings *s = &plan->settings;
    bool is_timed = plan->service || s->service_times;
    double *limit =
        isnan(s->servers) && !(is_timed && !plan->type->slotted) ? &s->rate : &s->servers;
    plan->limit = s->run_out ? *limit : NAN;
    if (s->run_out && (isnan(*limit) || (isnan(s->rate) && !is_timed)))
        return SS_FAIL(err, SS_INVALID, "`run-out` needs the %s that there %s now",
                       is_timed && limit == &s->servers ? "`servers`" : "`rate`",
                       is_timed && limit == &s->servers ? "are" : "is");
    *limit = s->run_out ? NAN : *limit;
    return SS_OK;
}

/* A target asks for the rate, unless that is known. It then asks for servers if there can be a
 * pool, and else for the burst. The method packet with a buffer is the textbook's G/G/1/B. */
static ss_status settle_question(ss_queue_plan *plan, const ss_setting *given, ss_error *err)
{
    ss_queue_settings *s = &plan->settings;
    const ss_queue_type *type = plan->type;
    bool may_pool = ss_find_param(&type->about, "servers"),
         has_buffer = ss_is_given(given, "buffer");
    bool is_timed = plan->service || s->service_times,
         has_target = !isnan(fmin(s->target_loss, s->target_delay));
    bool is_textbook = !type->has_sizes && !isnan(s->target_loss) && has_buffer &&
                       s->buffer.dimension == SS_BARE && s->buffer.value[0] > 0 && !s->run_out;
    plan->sought = SS_METRIC_CAPACITY;
    if (has_target && may_pool && isnan(s->servers) &&
        (!isnan(s->rate) || (is_timed && !is_textbook)))
        plan->sought = SS_METRIC_SERVERS;
    else if (!isnan(s->target_loss + s->rate) && !has_buffer &&
             (type->slotted || type->discipline == SS_POLICED))
        plan->sought = SS_METRIC_BURST;
    else if (has_target && !isnan(s->rate))
        return SS_FAIL(err, SS_INVALID,
                       "give `%s` or `rate`, not both, as that leaves nothing to be found",
                       isnan(s->target_loss) ? "target-delay" : "target-loss");
    plan->is_pool = plan->sought == SS_METRIC_SERVERS || !isnan(fmin(s->servers, s->waiting)) ||
                    (may_pool && type->has_sizes && is_timed);
    /* An endless buffer loses nothing, so a target alone means none. */
    if (!has_buffer && !isnan(s->target_loss) &&
        (type->slotted || plan->is_pool || plan->sought == SS_METRIC_BURST))
        s->buffer.value[0] = 0;
    plan->counts_waiting =
        plan->is_pool && (!isnan(s->waiting) || (s->buffer.count == 1 && s->buffer.value[0] == 0));
    s->buffer.value[0] = isnan(s->waiting) ? s->buffer.value[0] : s->waiting;
    return SS_OK;
}

static ss_status settle_target(ss_queue_plan *plan, const ss_setting *given, ss_error *err)
{
    const double usual_quantile = 0.99;
    ss_queue_settings *s = &plan->settings;
    plan->target = s->target_loss;
    plan->judged = SS_LOST;
    if (s->quantiles.count == 0 &&
        (!isnan(s->target_delay) || (plan->gives[SS_SLOWDOWN] && s->series == SS_NO_CHOICE))) {
        SS_ALLOC(s->quantiles.value, 1, err);
        s->quantiles.value[s->quantiles.count++] = usual_quantile;
    }
    if (isnan(s->target_delay))
        return SS_OK;
    plan->judged = plan->gives[SS_RESPONSE] ? SS_RESPONSE : SS_WAIT;
    plan->judged = s->metric == SS_NO_CHOICE ? plan->judged : (ss_measure)s->metric;
    plan->target = (1 - s->quantiles.value[0]) * (1 + SS_TIE);
    plan->deadline = s->target_delay /
                     (ss_dimension_given(given, "target-delay") == SS_TIME ? s->scale.slot : 1);
    if (plan->judged != SS_WAIT && plan->judged != SS_RESPONSE)
        return SS_FAIL(err, SS_INVALID, "with `target-delay`, `metric` is wait or response");
    if (s->quantiles.count > 1 || s->quantiles.value[0] == 0)
        return SS_FAIL(err, SS_INVALID,
                       "`target-delay` takes one of `quantiles`, which is above 0");
    if (isnan(plan->deadline))
        return SS_FAIL(err, SS_INVALID,
                       "`target-delay` needs the time from one sample to the next, as `slot=10ms`");
    return SS_OK;
}

ss_status ss_queue_plan_init(ss_queue_plan *plan, const ss_queue_type *type,
                             const ss_queue_spec *spec, ss_error *err)
{
    bool delays = !(type->slotted && spec->service) && type->discipline != SS_POLICED,
         shares = type->discipline == SS_SHARED;
    *plan = (ss_queue_plan){.type = type,
                            .settings = SS_NO_QUEUE_SETTINGS,
                            .service = spec->service,
                            .gives = {[SS_QUEUE] = true,
                                      [SS_WAIT] = delays && !shares,
                                      [SS_RESPONSE] = delays && type->drops_whole,
                                      [SS_LOST] = true,
                                      [SS_SLOWDOWN] = shares}};
    ss_axis axis = ss_unknown_axis();
    SS_TRY(ss_read_axis_settings(&type->about, spec->settings, &axis, &plan->settings, err));
    plan->settings.scale = ss_axis_scale(&axis);
    /* To ask for that metric alone is to ask for it. */
    plan->settings.time_scale |=
        plan->settings.only.text && strstr(plan->settings.only.text, "time-scale");
    SS_TRY(check_clashes(spec->settings, err));
    SS_TRY(settle_limit(plan, err));
    SS_TRY(settle_question(plan, spec->settings, err));
    SS_TRY(settle_target(plan, spec->settings, err));
    SS_TRY(check_measures(plan, err));
    SS_TRY(settle_units(plan, spec->settings, err));
    return type->slotted ? check_norros(&plan->settings, spec->settings, err) : SS_OK;
}

double ss_mean_service(const ss_queue_plan *plan)
{
    return plan->service ? ss_dist_mean(plan->service) : 1;
}

ss_measure ss_stopping_measure(const ss_queue_plan *plan, double buffer)
{
    if (plan->settings.metric != SS_NO_CHOICE)
        return (ss_measure)plan->settings.metric;
    if (!isinf(buffer))
        return SS_LOST;
    if (plan->gives[SS_WAIT])
        return SS_WAIT;
    return plan->gives[SS_RESPONSE] ? SS_RESPONSE : SS_QUEUE;
}

static ss_status refuse_overload(const ss_list *buffers, double load, ss_error *err)
{
    for (size_t i = 0; load >= 1 && i < buffers->count; i++)
        if (isinf(buffers->value[i]))
            return SS_FAIL(err, SS_INVALID,
                           "the load is %g, and at 1 or more a queue with an infinite buffer grows "
                           "without end; lower it, or give `buffer`",
                           load);
    return SS_OK;
}

ss_status ss_planned_rate(const ss_queue_plan *plan, double *rate, ss_error *err)
{
    const ss_queue_settings *s = &plan->settings;
    bool slotted = plan->type->slotted;
    double service = ss_mean_service(plan), demand = slotted ? s->mean : service / s->mean;
    demand /= fmax(s->servers, 1);
    if (!isnan(plan->target)) {
        *rate = plan->sought == SS_METRIC_SERVERS && isnan(s->rate) ? 1 : s->rate;
        return SS_OK;
    }
    if (!isnan(s->load)) {
        if (s->theory_only && isnan(s->mean) && slotted)
            return SS_FAIL(err, SS_INVALID, "`theory-only` needs `mean`");
        *rate = s->theory_only && isnan(s->mean) ? 1 : demand / s->load;
        return refuse_overload(&s->buffer, s->load, err);
    }
    if (isnan(s->rate) && !plan->service && !s->service_times)
        return SS_FAIL(
            err, SS_INVALID,
            "give the server's speed, as `rate`, `load`, `service` or `service-column`, or a "
            "target, as `target-loss` or `target-delay`");
    if (s->theory_only && isnan(s->mean))
        return SS_FAIL(err, SS_INVALID, "`theory-only` needs `load` or `mean`");
    *rate = s->rate;
    if (isnan(*rate))
        *rate = slotted ? service : 1;
    return refuse_overload(&s->buffer, demand / *rate, err);
}
