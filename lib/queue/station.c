#include "queue/run.h"

enum { BATCHES = 1024 };

ss_status ss_station_init(ss_station *s, const ss_queue_plan *plan, double buffer, ss_error *err)
{
    const ss_queue_settings *settings = &plan->settings;
    bool in_work = plan->type->slotted || settings->unit == SS_UNIT_BYTES;
    *s = (ss_station){.plan = plan,
                      .server = {.buffer = buffer,
                                 .servers = plan->is_pool ? fmax(settings->servers, 1) : 0,
                                 .buffer_in_work = in_work,
                                 .counts_waiting = plan->counts_waiting ||
                                                   (plan->is_pool && buffer == 0 && !in_work),
                                 .keeps_order = settings->series != SS_NO_CHOICE}};
    if (settings->buffer.dimension == SS_TIME)
        s->server.delay = buffer / plan->style.scale.slot;
    double least = s->server.counts_waiting ? 0 : fmax(settings->servers, 1);
    if (!in_work && s->server.delay == 0 && (buffer < least || buffer != floor(buffer)))
        return SS_FAIL(err, SS_INVALID,
                       "`buffer` counts packets, with %s in service, so it cannot be %g%s",
                       least > 1 ? "those" : "the one", buffer,
                       least > 1 ? "; `waiting` counts only the others" : "");
    if (isinf(buffer) &&
        (!isnan(settings->target_loss) || settings->metric == SS_LOST || settings->time_scale))
        return SS_FAIL(err, SS_INVALID, "an infinite buffer loses nothing; give `buffer`");
    for (int m = 0; m < SS_MEASURES; m++)
        if (settings->quantiles.count > 0 && plan->gives[m] && m != SS_LOST)
            SS_ALLOC(s->table[m], 1, err);
    if (settings->time_scale)
        SS_ALLOC(s->lost_by_age, 1, err);
    if (settings->quantiles.count > 0 && ss_classes_of(settings) > 0)
        SS_ALLOC(s->class_table, ss_classes_of(settings), err);
    size_t width = ss_class_column(settings, ss_classes_of(settings), 0);
    SS_ALLOC(s->sums, width, err);
    return ss_batches_init(&s->batches, width, BATCHES, err);
}

void ss_station_release(ss_station *s)
{
    ss_server_release(&s->server);
    free(s->class_table);
    free(s->sums);
    free(s->lost_by_age);
    for (int m = 0; m < SS_MEASURES; m++)
        free(s->table[m]);
    ss_batches_release(&s->batches);
}

size_t ss_station_observed(const ss_station *s, ss_measure measure)
{
    return (size_t)s->sums[measure == SS_QUEUE || measure == SS_LOST ? SS_ARRIVED : SS_ADMITTED];
}

static void count_tails(ss_station *s, const double *queue, size_t n)
{
    const ss_list *levels = &s->plan->settings.tail;
    for (size_t t = 0; t < levels->count; t++) {
        size_t above = 0;
        double level = levels->value[t];
        level += SS_TIE * (s->plan->type->slotted ? level + s->server.rate : 0);
        for (size_t i = 0; i < n; i++)
            above += queue[i] > level;
        s->sums[SS_FIRST_TAIL + t] = (double)above;
    }
}

static void count_classes(ss_station *s, const ss_outcome *out)
{
    const ss_queue_settings *settings = &s->plan->settings;
    for (size_t i = 0, n = ss_station_observed(s, SS_SLOWDOWN); i < n; i++) {
        size_t class = 0;
        for (size_t c = 0; c < settings->classes.count; c++)
            class += out->size[i] > settings->classes.value[c];
        const double value[SS_CLASS_SUMS] = {out->value[SS_RESPONSE][i], out->value[SS_SLOWDOWN][i],
                                             1};
        for (size_t k = 0; k < SS_CLASS_SUMS; k++)
            s->sums[ss_class_column(settings, class, k)] += value[k];
        for (size_t k = 0; s->class_table && k < SS_CLASS_FLOWS; k++)
            ss_quantile_add(&s->class_table[class][k], &value[k], 1);
    }
}

static void count_bursts(ss_station *s, const ss_outcome *out, size_t n)
{
    const double *queue = out->value[SS_QUEUE], *lost = out->value[SS_LOST];
    bool in_burst = s->in_burst, any_lost = s->sums[SS_LOST] > 0;
    uint64_t bursts = 0;
    for (size_t i = 0; i < n && (any_lost || in_burst); i++) {
        bool losing = lost[i] > 0;
        bursts += losing & !in_burst;
        in_burst = losing | (in_burst & (queue[i] > 0));
    }
    s->bursts += bursts;
    s->in_burst = in_burst;
}

/* The queue is seen at the end of a slot, or just before an arrival. A loss is weighed as in the
 * loss ratio. */
static void count_ages(ss_station *s, ss_chunk in, const ss_outcome *out)
{
    const ss_queue_type *type = s->plan->type;
    const double *queue = out->value[SS_QUEUE], *lost = out->value[SS_LOST];
    for (size_t i = 0; i < in.n; i++) {
        double age = type->slotted ? s->busy_for + 1 : s->busy_for + in.time[i];
        s->busy_for = queue[i] > 0 ? age : 0;
        if (lost[i] > 0)
            ss_quantile_add_weighted(s->lost_by_age, type->slotted ? age : s->busy_for,
                                     type->drops_whole ? 1 : lost[i]);
    }
}

ss_status ss_station_serve(ss_station *s, ss_chunk in, ss_extent work, ss_outcome *out,
                           ss_error *err)
{
    const ss_queue_type *type = s->plan->type;
    double *sums = s->sums, *queue = out->value[SS_QUEUE];
    memset(sums, 0, s->batches.width * sizeof *sums);
    SS_TRY(type->step(&s->server, in, out, sums, err));
    sums[SS_ARRIVED] = (double)in.n;
    sums[SS_OFFERED] = type->slotted || type->has_sizes ? work.sum : (double)in.n;
    sums[SS_AT_RISK] = type->drops_whole ? sums[SS_OFFERED] : ss_positive_work(in, work);
    count_bursts(s, out, in.n);
    if (s->lost_by_age)
        count_ages(s, in, out);
    count_tails(s, queue, in.n);
    if (type->discipline == SS_SHARED)
        count_classes(s, out);
    ss_batches_add(&s->batches, sums, in.n);
    for (size_t c = 0; c < SS_FIRST_TAIL; c++)
        s->total[c] += sums[c];

    /* The fluid step saves itself the waits, which are seldom wanted one by one. */
    bool waits_wanted = s->table[SS_WAIT] || s->plan->settings.series == SS_WAIT;
    for (size_t i = 0; waits_wanted && !type->drops_whole && i < in.n; i++)
        out->value[SS_WAIT][i] = queue[i] / s->server.rate;
    for (ss_measure m = 0; m < SS_MEASURES; m++)
        if (s->table[m])
            ss_quantile_add(s->table[m], out->value[m], ss_station_observed(s, m));
    return SS_OK;
}

void ss_station_forget(ss_station *s, size_t batches)
{
    if (batches == SIZE_MAX)
        ss_batches_clear(&s->batches);
    else
        ss_batches_drop(&s->batches, batches);
    for (int m = 0; m < SS_MEASURES; m++)
        if (s->table[m])
            memset(s->table[m], 0, sizeof *s->table[m]);
    if (s->lost_by_age)
        memset(s->lost_by_age, 0, sizeof *s->lost_by_age);
    if (s->class_table)
        memset(s->class_table, 0, ss_classes_of(&s->plan->settings) * sizeof *s->class_table);
}
