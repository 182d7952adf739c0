/* At a higher rate the queue is empty wherever it was, and overflows only where it did. So each
 * rate that proves too low leaves less of the series to run. The work lost is convex in the rate,
 * so its tangent there never passes the answer. */
#include "queue/search.h"

#include "queue/fluid.h"

/* Spans that are nearer than GAP are joined, which keeps their list small. A long series is first
 * tried in one block of every PILOT_SHARE. */
enum { GAP = 16, PILOT_BLOCK = 4096, PILOT_SHARE = 16 };

/* The pilot may lose this many times its share, since a guess that is too high is wasted. */
#define PILOT_SLACK 3.0
/* A step is meant to lower the logarithm of the loss by no more than this. */
#define BOLDEST 4.0

/* Newton's method on the logarithm of the loss is quick, and where that passes the answer a tangent
 * is safe. Each try is a little past its root, so that rounding does not decide on which side it
 * falls. */
ss_status ss_search_exactly(ss_rate_trier *try, void *context, ss_rate_search wanted,
                            double *capacity, ss_error *err)
{
    ss_search known = {.high = INFINITY};
    double rate = fmax(wanted.guess, wanted.least), safe = 0, past = 1 + wanted.tolerance / 4;
    while (!ss_search_is_over(&known, wanted)) {
        ss_rate_trial t;
        SS_TRY(try(context, rate, wanted.target, &t, err));
        bool too_low = !(t.lost <= wanted.target);
        ss_search_narrow(&known, rate, too_low);
        if (isnan(t.slope)) {
            rate = ss_search_next(&known, rate, NAN, NAN);
            continue;
        }
        if (t.lost > 0)
            safe = fmax(safe, past * (rate + (t.lost - wanted.target) / t.slope));
        double quick =
            past * (rate + fmin(log(t.lost / wanted.target), BOLDEST) * t.lost / t.slope);
        if (too_low && quick < known.high)
            rate = quick;
        else
            rate = safe > 0 ? safe : rate / 2;
        rate = fmin(rate, known.high * (1 - wanted.tolerance / 2));
    }
    *capacity = known.high > wanted.least ? known.high : 0;
    return SS_OK;
}

/* Slots or packets [first, end), before which the queue is empty. */
typedef struct {
    size_t first, end;
} span;

typedef struct {
    span *item;
    size_t count;
} spans;

/* The spans that a try has to run, and room for those that it keeps. */
typedef struct {
    ss_slots slots;
    const double *gap; /* before each, if the work is that of packets */
    double highest;    /* and the rate at which a search for them gives up */
    ss_server server;
    spans all, kept;
} busy_periods;

static void keep(spans *kept, size_t first, size_t end)
{
    if (kept->count == 0 || kept->item[kept->count - 1].end + GAP < first)
        kept->item[kept->count++].first = first;
    kept->item[kept->count - 1].end = end;
}

/* This is ss_fluid_step() for a queue that seldom overflows, where that would take a quarter
 * longer. The climb is counted from the slots after which the queue was last empty and last full.
 */
static ss_status try_rate(void *context, double rate, double target, ss_rate_trial *trial,
                          ss_error *err)
{
    busy_periods *b = context;
    ss_slots slots = b->slots;
    ss_set_rate(&b->server, rate);
    double buffer = b->server.buffer, delay = b->server.delay;
    ss_rate_trial t = {0};
    spans kept = {b->kept.item, 0};
    (void)err;
    for (const span *s = b->all.item; s < b->all.item + b->all.count; s++) {
        double backlog = 0;
        for (size_t i = s->first, empty = i, full = i; i < s->end; i++) {
            backlog += ss_at_least(slots.work[i], slots.floor) - rate;
            backlog = ss_at_least(backlog, 0);
            empty = backlog > 0 ? empty : i + 1;
            if (backlog <= buffer)
                continue;
            t.lost += backlog - buffer;
            t.slope += (double)(i + 1 - ss_max(empty, full)) + (empty >= full ? delay : 0);
            backlog = buffer;
            full = i + 1;
            keep(&kept, empty, full);
        }
    }
    if (t.lost > target) {
        b->kept = b->all;
        b->all = kept;
    }
    *trial = t;
    return SS_OK;
}

ss_status ss_search_fluid_rate(ss_slots slots, ss_server server, ss_rate_search wanted,
                               double *capacity, ss_error *err)
{
    size_t most = slots.n / GAP + 1, period = (size_t)PILOT_BLOCK * PILOT_SHARE;
    SS_SCRATCH(span, room, 2 * most, err);
    busy_periods b = {slots, NULL, 0, server, {room, 0}, {room + most, 0}};
    wanted.target *= ss_positive_work((ss_chunk){.work = slots.work, .n = slots.n},
                                      ss_kernels()->extent(slots.work, slots.n));
    if (slots.n >= period) {
        ss_rate_search pilot = wanted;
        pilot.target *= PILOT_SLACK / PILOT_SHARE;
        for (size_t end = period; end <= slots.n; end += period)
            keep(&b.all, end - PILOT_BLOCK, end);
        pilot.least = wanted.guess;
        SS_TRY(ss_search_exactly(try_rate, &b, pilot, capacity, err));
        wanted.guess = fmax(wanted.guess, *capacity);
        b.all.count = 0;
    }
    keep(&b.all, 0, slots.n);
    return ss_search_exactly(try_rate, &b, wanted, capacity, err);
}

/* A link that turns whole packets away has no more work left than a fluid queue, at its own rate or
 * a higher one. It counts the packet that it is sending as whole, which is at most the largest. So
 * this keeps every busy period in which such a link may drop one. */
static spans find_crowded(const busy_periods *b)
{
    spans kept = {b->kept.item, 0};
    const ss_server link = b->server;
    for (const span *s = b->all.item; s < b->all.item + b->all.count; s++) {
        double backlog = 0, largest = 0;
        for (size_t i = s->first, empty = i; i < s->end; i++) {
            double size = b->slots.work[i], left = backlog - b->gap[i] * link.rate;
            empty = left > 0 ? empty : i;
            backlog = ss_at_least(left, 0) + size;
            largest = ss_at_least(left > 0 ? largest : 0, size);
            if ((link.buffer_in_work ? backlog + largest : (double)(i - empty + 1)) <= link.buffer)
                continue;
            double most = link.buffer * (link.buffer_in_work ? 1 : largest);
            backlog = backlog < most ? backlog : most;
            keep(&kept, empty, i + 1);
        }
    }
    return kept;
}

static ss_status try_packet_rate(void *context, double rate, double target, ss_rate_trial *trial,
                                 ss_error *err)
{
    busy_periods *b = context;
    ss_set_rate(&b->server, rate);
    spans kept = rate < b->highest ? find_crowded(b) : (spans){b->kept.item, 0};
    double dropped = 0;
    for (const span *s = kept.item; s < kept.item + kept.count; s++) {
        b->server.first = b->server.end;
        b->server.clock = b->server.backlog = 0;
        for (size_t i = s->first; i < s->end; i += SS_QUEUE_CHUNK) {
            ss_chunk in = {b->slots.work + i, b->gap + i, ss_min(SS_QUEUE_CHUNK, s->end - i)};
            ss_outcome outcome;
            double sums[SS_FIRST_TAIL] = {0};
            SS_TRY(ss_sized_queue.step(&b->server, in, &outcome, sums, err));
            dropped += sums[SS_DROPPED];
        }
    }
    *trial = (ss_rate_trial){dropped / (double)b->slots.n, NAN};
    if (trial->lost > target) {
        b->kept = b->all;
        b->all = kept;
    }
    return SS_OK;
}

ss_status ss_search_packet_rate(ss_chunk packets, ss_server server, ss_rate_search wanted,
                                double *capacity, ss_error *err)
{
    size_t most = packets.n / GAP + 1;
    SS_SCRATCH(span, room, 2 * most, err);
    busy_periods b = {{packets.work, packets.n, 0},
                      packets.time,
                      SS_HIGHEST_RATE * fmax(wanted.guess, wanted.least),
                      server,
                      {room, 0},
                      {room + most, 0}};
    keep(&b.all, 0, packets.n);
    ss_status status = ss_search_exactly(try_packet_rate, &b, wanted, capacity, err);
    ss_server_release(&b.server);
    return status;
}
