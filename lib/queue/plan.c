#include "queue/run.h"

static ss_status check_clashes(const ss_setting *given, ss_error *err)
{
    static const char *const clashes[][2] = {
        {"rate", "load"},          {"target-loss", "rate"},      {"target-loss", "load"},
        {"target-loss", "warmup"}, {"target-loss", "precision"}, {"series", "precision"},
        {"series", "tail"},        {"series", "quantiles"},      {"series", "warmup"},
        {"series", "theory"},      {"series", "theory-only"},    {"target-loss", "theory-only"},
        {"series", "analysis"},    {"series", "confidence"},     {"series", "only"},
        {"series", "units"},       {"series", "next"},           {"series", "time-scale"},
    };
    for (size_t i = 0; i < SS_LENGTH(clashes); i++)
        if (ss_is_given(given, clashes[i][0]) && ss_is_given(given, clashes[i][1]))
            return SS_FAIL(err, SS_INVALID, "give `%s` or `%s`, not both", clashes[i][0],
                           clashes[i][1]);
    return SS_OK;
}

static ss_status check_measures(const ss_queue_plan *plan, ss_error *err)
{
    const ss_queue_settings *s = &plan->settings;
    if (!isnan(s->target_loss) && !isnan(s->mean))
        return SS_FAIL(err, SS_INVALID, "`target-loss` does not use `mean`");
    if (s->metric != SS_NO_CHOICE && isnan(s->precision))
        return SS_FAIL(err, SS_INVALID, "`metric` needs `precision`");
    if (s->series != SS_NO_CHOICE && s->buffer.count > 1)
        return SS_FAIL(err, SS_INVALID, "`series` needs a single `buffer`");
    for (int m = 0; m < SS_MEASURES; m++)
        if (!plan->gives[m] && (s->series == m || s->metric == m))
            return SS_FAIL(err, SS_INVALID,
                           plan->gives[SS_WAIT]
                               ? "fluid has no response time; use wait, or the method frame"
                               : "slots of random capacity give no delays; use queue");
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
         sized = s->buffer.dimension != SS_BARE || s->tail.dimension != SS_BARE;
    if (sized && plan->type->has_sizes && !ss_is_given(given, "unit"))
        s->unit = SS_UNIT_BYTES;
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
    return ss_check_next(&s->next, s->target_loss, plan->style.scale.slot, err);
}

ss_status ss_queue_plan_init(ss_queue_plan *plan, const ss_queue_type *type,
                             const ss_queue_spec *spec, ss_error *err)
{
    bool delays = !(type->slotted && spec->service);
    *plan = (ss_queue_plan){.type = type,
                            .settings = SS_NO_QUEUE_SETTINGS,
                            .service = spec->service,
                            .gives = {[SS_QUEUE] = true,
                                      [SS_WAIT] = delays,
                                      [SS_RESPONSE] = delays && type->drops_whole,
                                      [SS_LOST] = true}};
    ss_axis axis = ss_unknown_axis();
    SS_TRY(ss_read_axis_settings(&type->about, spec->settings, &axis, &plan->settings, err));
    plan->settings.scale = ss_axis_scale(&axis);
    /* An endless buffer loses nothing at any rate, so a target alone means none. */
    if (type->slotted && !isnan(plan->settings.target_loss) &&
        !ss_is_given(spec->settings, "buffer"))
        plan->settings.buffer.value[0] = 0;
    /* To ask for that metric alone is to ask for it. */
    plan->settings.time_scale |=
        plan->settings.only.text && strstr(plan->settings.only.text, "time-scale");
    SS_TRY(check_clashes(spec->settings, err));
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
    return plan->gives[SS_WAIT] ? SS_WAIT : SS_QUEUE;
}
