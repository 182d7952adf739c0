#include "loss/estimate.h"

enum { STRIDE = 128 };

static void feed_in_full(ss_probe *probe, ss_probe_stage stage, const double *work, size_t n)
{
    ss_probe p = *probe;
    bool tail = p.question.tail;
    double level = p.question.buffer, room = tail ? INFINITY : level;
    for (size_t t = 0; t < n; t++) {
        double rise = work[t] - p.question.rate, later = p.later_queue + rise;
        ss_fluid_slot slot = ss_fluid_step(&p.queue, rise, room, p.question.delay);
        p.later_queue = ss_fluid_backlog(later, room);
        if (stage != SS_COUNTED)
            continue;
        bool is_over = slot.left > level;
        double value = ss_only_if(is_over, tail ? 1 : slot.left - level);
        p.reading.value += value;
        p.reading.early += value - ss_only_if(later > level, tail ? 1 : later - level);
        p.reading.bursts += is_over & slot.is_new_burst;
        p.reading.slope += ss_only_if(is_over, slot.slope);
    }
    *probe = p;
}

/* Where loss is rare, the two queues are nearly always one, and stay below the level. Returns
 * false, and changes nothing, if that is not so in these slots. */
static bool feed_quietly(ss_probe *p, const double *work, size_t n)
{
    double queue = p->queue.backlog, highest = queue, rate = p->question.rate,
           empty = 0 * p->question.buffer;
    int64_t climb = p->queue.climb;
    if (p->queue.was_full || p->later_queue != queue)
        return false;
    for (size_t t = 0; t < n; t++) {
        queue += work[t] - rate;
        climb = (climb + 1) & -(int64_t)(queue > 0);
        queue = queue > empty ? queue : empty;
        highest = queue > highest ? queue : highest;
    }
    if (highest > p->question.buffer)
        return false;
    p->queue.backlog = p->later_queue = queue;
    p->queue.climb = climb;
    return true;
}

void ss_probe_feed(ss_probe *probe, ss_probe_stage stage, const double *work, size_t n)
{
    for (size_t first = 0; first < n; first += STRIDE)
        if (!feed_quietly(probe, work + first, ss_min(STRIDE, n - first)))
            feed_in_full(probe, stage, work + first, ss_min(STRIDE, n - first));
    probe->later_queue = stage == SS_FIRST_HALF ? 0 : probe->later_queue;
}

void ss_probe_warm_up(ss_probe *probe, const double *work, size_t n)
{
    ss_probe_feed(probe, SS_FIRST_HALF, work, n / 2);
    ss_probe_feed(probe, SS_SECOND_HALF, work + n / 2, n - n / 2);
}

static double stay_above(ss_question question, double queue, const double *work, size_t n)
{
    size_t t = 0;
    if (queue > question.buffer)
        return 0;
    while (t < n && (queue += work[t] - question.rate) > question.buffer)
        t++;
    return (double)t;
}

/* The later queue is also stopped sooner. */
void ss_probe_stay(ss_probe *p, const double *work, size_t n)
{
    p->reading.value = stay_above(p->question, p->queue.backlog, work, n);
    p->reading.early = p->reading.value - stay_above(p->question, p->later_queue, work, n / 2);
}
