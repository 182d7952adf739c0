/* At a higher rate the queue is empty wherever it was, and overflows only where it did. So each
 * rate that proves too low leaves less of the series to run. The work lost is convex in the rate,
 * so its tangent there never passes the answer. */
#include "queue/busy.h"

/* Spans that are nearer than GAP are joined, which keeps their list small. A long series is first
 * tried in one block of every PILOT_SHARE. */
enum { GAP = 16, PILOT_BLOCK = 4096, PILOT_SHARE = 16 };

/* The pilot may lose this many times its share, since a guess that is too high is wasted. */
#define PILOT_SLACK 3.0
/* A step is meant to lower the logarithm of the loss by no more than this. */
#define BOLDEST 4.0

/* Slots [first, end), before which the queue is empty. */
typedef struct {
    size_t first, end;
} span;

typedef struct {
    span *item;
    size_t count;
} spans;

typedef struct {
    double lost, slope; /* a little more rate saves `slope` times as much work */
} trial;

static void keep(spans *kept, size_t first, size_t end)
{
    if (kept->count == 0 || kept->item[kept->count - 1].end + GAP < first)
        kept->item[kept->count++].first = first;
    kept->item[kept->count - 1].end = end;
}

/* More rate saves work in each slot since the queue was last empty or full. If it was empty, the
 * longer buffer of a given delay saves some too. */
static trial run(ss_slots slots, const spans *all, ss_server server, double rate, spans *kept)
{
    trial t = {0};
    ss_set_rate(&server, rate);
    kept->count = 0;
    for (const span *s = all->item; s < all->item + all->count; s++) {
        double queue = 0;
        for (size_t i = s->first, empty = i, full = i; i < s->end; i++) {
            double work = slots.work[i] > slots.floor ? slots.work[i] : slots.floor;
            queue += work - rate;
            queue = queue > 0 ? queue : 0;
            empty = queue > 0 ? empty : i + 1;
            if (queue <= server.buffer)
                continue;
            t.lost += queue - server.buffer;
            t.slope += (double)(i + 1 - ss_max(empty, full)) + (empty >= full ? server.delay : 0);
            queue = server.buffer;
            full = i + 1;
            keep(kept, empty, full);
        }
    }
    return t;
}

/* Newton's method on the logarithm of the loss is quick, and where that passes the answer a tangent
 * is safe. Each try is a little past its root, so that rounding does not decide on which side it
 * falls. This uses up the spans of list[0], and its target is an amount of work. */
static double search(ss_slots slots, spans list[2], ss_server server, ss_rate_search wanted)
{
    ss_search known = {.high = INFINITY};
    double rate = fmax(wanted.guess, wanted.least), safe = 0, past = 1 + wanted.tolerance / 4;
    for (size_t now = 0; !ss_search_is_over(&known, wanted);) {
        trial t = run(slots, &list[now], server, rate, &list[1 - now]);
        bool too_low = t.lost > wanted.target;
        ss_search_narrow(&known, rate, too_low);
        now = too_low ? 1 - now : now;
        if (t.lost > 0)
            safe = fmax(safe, past * (rate + (t.lost - wanted.target) / t.slope));
        double quick =
            past * (rate + fmin(log(t.lost / wanted.target), BOLDEST) * t.lost / t.slope);
        rate = too_low && quick < known.high ? quick : safe > 0 ? safe : rate / 2;
        rate = fmin(rate, known.high * (1 - wanted.tolerance / 2));
    }
    return known.high > wanted.least ? known.high : 0;
}

ss_status ss_search_fluid_rate(ss_slots slots, ss_server server, ss_rate_search wanted,
                               double *capacity, ss_error *err)
{
    SS_AUTO span *room = NULL;
    size_t most = slots.n / GAP + 1, period = (size_t)PILOT_BLOCK * PILOT_SHARE;
    SS_ALLOC(room, 2 * most, err);
    spans list[2] = {{room, 0}, {room + most, 0}};
    wanted.target *= ss_positive_work((ss_chunk){.work = slots.work, .n = slots.n},
                                      ss_kernels()->extent(slots.work, slots.n));
    if (slots.n >= period) {
        ss_rate_search pilot = wanted;
        pilot.target *= PILOT_SLACK / PILOT_SHARE;
        for (size_t end = period; end <= slots.n; end += period)
            keep(list, end - PILOT_BLOCK, end);
        pilot.least = wanted.guess;
        wanted.guess = fmax(wanted.guess, search(slots, list, server, pilot));
        list->count = 0;
    }
    keep(list, 0, slots.n);
    *capacity = search(slots, list, server, wanted);
    return SS_OK;
}
