#include "loss/probe.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { STRIDE = 128 };

/* x if the condition holds, else 0, without a branch that could not be predicted. */
static double only_if(bool condition, double x)
{
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    bits &= -(uint64_t)condition;
    memcpy(&x, &bits, sizeof x);
    return x;
}

static double within(double x, double least, double most)
{
    x = x > least ? x : least;
    return x < most ? x : most;
}

/* A little more rate saves that much for each slot since the queue was last empty or full. If the
 * buffer grows with the rate, it also saves that growth on each climb from empty. */
static void feed_in_full(ss_probe *probe, ss_probe_stage stage, const double *work, size_t n)
{
    ss_probe p = *probe;
    double level = p.question.buffer, room = p.question.tail ? INFINITY : level, empty = 0 * level;
    int64_t climb = p.climb;
    for (size_t t = 0; t < n; t++) {
        double rise = work[t] - p.question.rate, queue = p.queue + rise,
               later = p.later_queue + rise;
        climb++;
        if (stage == SS_COUNTED) {
            double value = only_if(queue > level, p.question.tail ? 1 : queue - level);
            p.reading.value += value;
            p.reading.early += value - only_if(later > level, p.question.tail ? 1 : later - level);
            p.reading.bursts += (queue > level) & !p.was_full;
            p.reading.slope +=
                only_if(queue > level, (double)climb + only_if(!p.was_full, p.question.delay));
        }
        climb &= -(int64_t)((queue > 0) & (queue <= room));
        p.was_full = (queue > room) | (p.was_full & (queue > 0));
        p.queue = within(queue, empty, room);
        p.later_queue = within(later, empty, room);
    }
    p.climb = climb;
    *probe = p;
}

/* Where loss is rare, the two queues are nearly always one, and stay below the level. Returns
 * false, and changes nothing, if that is not so in these slots. */
static bool feed_quietly(ss_probe *p, const double *work, size_t n)
{
    double queue = p->queue, highest = queue, rate = p->question.rate,
           empty = 0 * p->question.buffer;
    int64_t climb = p->climb;
    if (p->was_full || p->later_queue != queue)
        return false;
    for (size_t t = 0; t < n; t++) {
        queue += work[t] - rate;
        climb = (climb + 1) & -(int64_t)(queue > 0);
        queue = queue > empty ? queue : empty;
        highest = queue > highest ? queue : highest;
    }
    if (highest > p->question.buffer)
        return false;
    p->queue = p->later_queue = queue;
    p->climb = climb;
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
    p->reading.value = stay_above(p->question, p->queue, work, n);
    p->reading.early = p->reading.value - stay_above(p->question, p->later_queue, work, n / 2);
}
