/* The rows of a queue's report, and its warnings. */
#include "queue/queue.h"

static const char *const mean_names[] = {"queue", "wait", "response", "loss"};
static const char *const quantile_names[] = {"queue-quantile", "wait-quantile",
                                             "response-quantile"};
static const char *const trust_names[] = {NULL,       "correlated", "rare",      "none-observed",
                                          "constant", "too-few",    "overloaded"};

typedef struct {
    ss_queue *queue;
    const ss_station *station;
    bool alone, theory;
    ss_error *err;
} report;

static ss_queue_result plain(const report *r, const char *metric, double value)
{
    return (ss_queue_result){metric, r->station->server.buffer, NAN, value, NAN, NAN, NULL, NAN,
                             NULL};
}

static ss_status add(const report *r, ss_queue_result row)
{
    ss_queue *q = r->queue;
    if (r->theory)
        ss_queue_theory(q, r->station, &row);
    if (r->alone) {
        row.value = row.theory;
        row.note = NULL;
    }
    if (r->alone && isnan(row.value))
        return SS_OK;
    SS_RESERVE(q->results, q->result_capacity, q->result_count + 1, r->err);
    q->results[q->result_count++] = row;
    return SS_OK;
}

static ss_status add_interval(const report *r, const char *metric, double at, ss_interval i,
                              double most)
{
    ss_queue_result row = plain(r, metric, i.value);
    row.at = at;
    row.note = trust_names[i.trust];
    if (!isnan(i.half_width)) {
        row.lo = fmax(0, i.value - i.half_width);
        row.hi = fmin(most, i.value + i.half_width);
    }
    if (i.trust == SS_CORRELATED && !r->queue->values.given[SS_SERIES])
        ss_add_note(&r->queue->warnings,
                    "batch means stay correlated, as under long memory, so the intervals marked "
                    "'correlated' cannot be trusted; run replications with --stream, and give "
                    "their values to ssstat");
    return add(r, row);
}

static ss_status add_mean(const report *r, const char *metric, size_t column, double at)
{
    ss_interval i;
    SS_TRY(ss_queue_interval(r->queue, r->station, column, &i, r->err));
    bool is_share = column >= SS_LOST && r->queue->feeder.negative != SS_NEGATIVE_KEEP;
    return add_interval(r, metric, at, i, is_share ? 1 : INFINITY);
}

static ss_status add_losses(const report *r)
{
    const ss_queue_type *type = r->queue->type;
    SS_TRY(add_mean(r, "loss", SS_LOST, NAN));
    SS_TRY(add(r, plain(r, "lost", r->station->total[SS_LOST])));
    if (!type->drops_whole || !(type->slotted || type->has_sizes))
        return SS_OK;
    ss_interval i;
    SS_TRY(ss_queue_ratio(r->queue, r->station, SS_LOST, SS_OFFERED, &i, r->err));
    SS_TRY(add_interval(r, "work-loss", NAN, i, 1));
    return add(r, plain(r, "dropped", r->station->total[SS_DROPPED]));
}

static ss_status add_distributions(const report *r)
{
    const ss_queue *q = r->queue;
    size_t measures = SS_WAIT + q->delays;
    for (size_t m = 0; m < measures; m++)
        SS_TRY(add_mean(r, mean_names[m], m, NAN));
    for (size_t t = 0; t < q->tails; t++)
        SS_TRY(add_mean(r, "tail", SS_FIRST_TAIL + t, q->levels[t]));
    for (size_t m = 0; m < measures; m++) {
        for (size_t i = 0; i < q->quantiles; i++) {
            double p = q->probabilities[i];
            ss_queue_result row =
                plain(r, quantile_names[m], ss_quantile(&r->station->tables[m], p));
            row.at = p;
            SS_TRY(add(r, row));
        }
    }
    return SS_OK;
}

static ss_status add_totals(const report *r)
{
    const ss_queue *q = r->queue;
    const ss_station *s = r->station;
    double load = ss_queue_measured_load(q, s);
    if (!isfinite(s->total[SS_OFFERED] + s->total[SS_QUEUE] + s->total[SS_WAIT]))
        return SS_FAIL(r->err, SS_BAD_DATA, "the values are too large; rescale them");
    if (isinf(s->server.buffer) && load >= 1 && s->total[SS_QUEUE] > 0)
        ss_add_note(&r->queue->warnings,
                    "the measured load is %.4g, and at 1 or more a queue with an infinite buffer "
                    "has no steady state; raise --rate, or give --buffer",
                    load);
    double asked = q->values.value[SS_LOAD];
    if (load > 1.5 * asked || load < asked / 1.5)
        ss_add_note(&r->queue->warnings,
                    "the measured load is %.4g, and not %g; is --mean the input's?", load, asked);
    SS_TRY(add(r, plain(r, "capacity", s->server.rate)));
    SS_TRY(add(r, plain(r, "load", isfinite(load) ? load : NAN)));
    SS_TRY(add(r, plain(r, "offered", s->total[SS_OFFERED])));
    SS_TRY(add(r, plain(r, "served", s->total[SS_SERVED])));
    SS_TRY(add(r, plain(r, "backlog", s->server.backlog)));
    if (q->values.given[SS_WARMUP] || q->values.given[SS_PRECISION])
        SS_TRY(add(r, plain(r, "transient", (double)q->deleted)));
    ss_queue_result length = plain(r, "observations", (double)q->feeder.done);
    if (q->values.given[SS_PRECISION])
        length.note = q->reached ? "precision-reached" : "precision-not-reached";
    return add(r, length);
}

/* Norros's formula is for an infinite buffer, at the level of a finite one. */
static ss_status add_norros_tails(const report *r)
{
    const ss_queue *q = r->queue;
    double buffer = r->station->server.buffer;
    ss_queue_result row = plain(r, "tail", NAN);
    row.buffer = INFINITY;
    row.at = buffer;
    return r->theory && q->type->slotted && !isinf(buffer) ? add(r, row) : SS_OK;
}

static ss_status check_length(ss_queue *q, ss_error *err)
{
    double n = (double)q->feeder.done;
    if (n == 0)
        return SS_FAIL(err, SS_BAD_DATA, "there are no arrivals");
    if (n <= q->values.value[SS_WARMUP])
        return SS_FAIL(err, SS_BAD_DATA, "the input ends within --warmup, after %.0f samples", n);
    if (q->values.given[SS_PRECISION] && !q->reached)
        ss_add_note(&q->warnings, "precision not reached in %.0f observations", n);
    if (q->feeder.clipped > 0)
        ss_add_note(&q->warnings, "%.0f negative samples (%.3g%%) were clipped to 0",
                    (double)q->feeder.clipped, 100 * (double)q->feeder.clipped / n);
    return SS_OK;
}

ss_status ss_queue_finish(ss_queue *queue, ss_error *err)
{
    report r = {.queue = queue, .alone = ss_queue_option(queue, SS_THEORY_ONLY) > 0, .err = err};
    r.theory = r.alone || ss_queue_option(queue, SS_THEORY) > 0;
    queue->result_count = 0;
    if (!r.alone)
        SS_TRY(check_length(queue, err));
    for (r.station = queue->station; r.station < queue->station + queue->stations; r.station++) {
        if (!isinf(r.station->server.buffer))
            SS_TRY(add_losses(&r));
        SS_TRY(add_distributions(&r));
        SS_TRY(add_norros_tails(&r));
        SS_TRY(add_totals(&r));
    }
    bool any_formula = false;
    for (size_t i = 0; i < queue->result_count; i++)
        any_formula |= queue->results[i].formula != NULL;
    if (r.theory && !any_formula)
        ss_add_note(&queue->warnings,
                    "no closed form covers this queue; there are those for a load "
                    "below 1 with an infinite buffer, and for M/M/1/B");
    return SS_OK;
}

const ss_queue_result *ss_queue_result_at(const ss_queue *queue, size_t index)
{
    return index < queue->result_count ? &queue->results[index] : NULL;
}

const char *ss_queue_warning(const ss_queue *queue, size_t index)
{
    return ss_note_at(&queue->warnings, index);
}
