/* Sequential steady-state simulation: delete the transient, then stop at the first check where
 * every buffer's interval is both trusted and narrow enough. */
#include "queue/queue.h"

#include <string.h>

enum { FIRST_CHECK = 8192, OVERLOAD_CHECK = 1 << 22 };

void ss_queue_plan_checks(ss_queue *q)
{
    const ss_values *v = &q->values;
    q->past_transient = v->given[SS_WARMUP] ? v->value[SS_WARMUP] == 0 : !v->given[SS_PRECISION];
    q->next_check = v->value[SS_WARMUP] > 0  ? (uint64_t)v->value[SS_WARMUP]
                    : v->given[SS_PRECISION] ? FIRST_CHECK
                                             : UINT64_MAX;
}

ss_status ss_queue_ratio(const ss_queue *q, const ss_station *s, size_t top, size_t bottom,
                         ss_interval *interval, ss_error *err)
{
    SS_TRY(ss_ratio_interval(&s->batches, top, bottom,
                             (ss_analysis_kind)q->values.value[SS_ANALYSIS],
                             q->values.value[SS_CONFIDENCE], interval, err));
    /* The input shows long memory far more surely than the noisy output does. */
    if (interval->trust == SS_TRUSTED && (ss_batches_correlated(&q->input, SS_INPUT_WORK) ||
                                          ss_batches_correlated(&q->input, SS_INPUT_TIME)))
        interval->trust = SS_CORRELATED;
    if (isinf(s->server.buffer) && interval->value > 0 && ss_queue_measured_load(q, s) >= 1)
        *interval = (ss_interval){interval->value, NAN, SS_OVERLOADED};
    return SS_OK;
}

ss_status ss_queue_interval(const ss_queue *q, const ss_station *s, size_t column,
                            ss_interval *interval, ss_error *err)
{
    if (column == SS_LOST && !q->type->drops_whole)
        return ss_queue_ratio(q, s, SS_LOST, SS_OFFERED, interval, err);
    size_t bottom = column == SS_WAIT || column == SS_RESPONSE ? SS_ADMITTED : SS_ARRIVED;
    return ss_queue_ratio(q, s, column == SS_LOST ? SS_DROPPED : column, bottom, interval, err);
}

ss_measure ss_stopping_measure(const ss_queue *q, const ss_station *s)
{
    if (q->values.given[SS_METRIC])
        return (ss_measure)q->values.value[SS_METRIC];
    return !isinf(s->server.buffer) ? SS_LOST : q->delays > 0 ? SS_WAIT : SS_QUEUE;
}

/* A warm-up goes whole. Otherwise the transient is over once White's rule puts its end in the
 * first quarter, and that quarter goes: a cut at the rule's own point would favour a low start. */
static void end_transient(ss_queue *q)
{
    bool fixed = q->values.given[SS_WARMUP];
    size_t quarter = q->station[0].batches.count / 4;
    for (size_t i = 0; !fixed && i < q->stations; i++)
        if (ss_transient_batches(&q->station[i].batches, SS_QUEUE) > quarter)
            return;
    q->deleted = fixed ? q->feeder.done : quarter * q->station[0].batches.size;
    q->past_transient = true;
    for (ss_station *s = q->station; s < q->station + q->stations; s++) {
        if (fixed)
            ss_batches_clear(&s->batches);
        else
            ss_batches_drop(&s->batches, quarter);
        if (s->tables)
            memset(s->tables, 0, SS_LOST * sizeof *s->tables);
    }
}

ss_status ss_queue_check(ss_queue *q, ss_error *err)
{
    uint64_t n = q->feeder.done;
    bool sequential = q->values.given[SS_PRECISION];
    q->next_check = sequential ? n + ss_max(n / 4, FIRST_CHECK / 2) : UINT64_MAX;
    q->reached = sequential && q->past_transient;
    if (!q->past_transient)
        end_transient(q);
    for (ss_station *s = q->station; sequential && s < q->station + q->stations; s++) {
        ss_interval i;
        SS_TRY(ss_queue_interval(q, s, ss_stopping_measure(q, s), &i, err));
        q->reached &=
            i.trust == SS_TRUSTED && i.half_width <= q->values.value[SS_PRECISION] * i.value;
        q->done |= i.trust == SS_OVERLOADED && n >= OVERLOAD_CHECK;
    }
    q->done |= q->reached;
    return SS_OK;
}
