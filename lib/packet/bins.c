/* An ordinary event goes whole into the bin that holds its time. A counter's increment is shared
 * among the bins that lie between its two polls, in proportion to the time that each of them has.
 */
#include "packet/bins.h"

#include <math.h>

enum { ENOUGH_BINS = 16, FAR_BELOW = 4 /* standard deviations */ };

/* A bin that lacks no more than this share of its time draws no warning. It is what a poll that is
 * three seconds off leaves of the usual five minutes. */
#define SLIGHT_LACK 0.01

static ss_status check_distance(const ss_bins *b, const ss_order *o, const ss_event *event,
                                ss_error *err)
{
    ss_ticks ahead = event->time - b->start;
    char problem[128] = "";
    if (ahead < 0)
        return SS_FAIL(err, SS_BAD_DATA, "%s:%.0f: this event is %g s before `origin`",
                       o->events.source->name, (double)event->place, ss_ticks_to_seconds(-ahead));
    if (ahead < 2 * b->width || ahead / b->width - 1 <= b->max_empty)
        return SS_OK;
    ss_append(problem, sizeof problem, "the time jumps ahead %g s, which would be %.3g empty bins",
              ss_ticks_to_seconds(ahead), (double)ahead / (double)b->width);
    return ss_refuse_stray(o, event, problem, "or raise `max-empty`", err);
}

/* Returns the total and starts the next bin. The statistics follow Welford's recurrence. */
static double close_bin(ss_bins *b)
{
    double total = b->total, gap = total - b->done.mean;
    b->done.least = b->done.count == 0 || total < b->done.least ? total : b->done.least;
    b->done.mean += gap / ++b->done.count;
    b->done.squares += gap * (total - b->done.mean);
    b->start += b->width;
    b->total = 0;
    b->is_open = false;
    return total;
}

/* Adds the settled events that fall in the present bin. There is at least one. */
static void add_events(ss_bins *b, ss_order *o)
{
    ss_ticks end = b->start + b->width;
    double total = b->total;
    size_t i = o->first;
    for (; i < o->settled && o->held[i].time < end; i++)
        total += o->held[i].weight;
    b->total = total;
    b->is_open = true;
    ss_order_release(o, i - o->first);
}

/* One such outlier is enough to move an estimate of H. */
static void check_last_bin(const ss_bins *b, const ss_events *e)
{
    if (b->done.count < ENOUGH_BINS || b->total >= b->done.least ||
        b->done.mean - b->total <= FAR_BELOW * sqrt(b->done.squares / b->done.count))
        return;
    ss_warn(e->warnings, SS_NOTE_LAST_BIN, e->source->line,
            "the last bin holds %.4g where the others hold about %.4g, probably as the input "
            "ends within it; that can bias H, and `drop-last` leaves it out",
            b->total, b->done.mean);
}

static ss_status bin_events(ss_bins *b, ss_order *o, double *x, size_t capacity, size_t *count,
                            ss_error *err)
{
    while (*count < capacity) {
        const ss_event *event;
        SS_TRY(ss_order_peek(o, *count == 0, &event, err));
        if (!event && !(o->input_ended && b->is_open && !b->drop_last))
            break;
        if (event && !b->has_origin) {
            b->start = event->time;
            b->has_origin = true;
        }
        if (event && event->time >= b->start && event->time - b->start < b->width) {
            add_events(b, o);
            continue;
        }
        if (event)
            SS_TRY(check_distance(b, o, event, err));
        else
            check_last_bin(b, &o->events);
        x[(*count)++] = close_bin(b);
    }
    return SS_OK;
}

static double share_of_bin(const ss_bins *b, ss_ticks time)
{
    return (double)time / (double)b->width;
}

static void take_first_poll(ss_bins *b, ss_order *o, const ss_event *poll)
{
    b->start = b->has_origin ? b->start : poll->time;
    b->last_poll = poll->time;
    if (share_of_bin(b, poll->time - b->start) > SLIGHT_LACK)
        ss_warn(o->events.warnings, SS_NOTE_FIRST_BIN, poll->place,
                "the first reading is %g s after `origin`, and the bins hold nothing for that time",
                ss_ticks_to_seconds(poll->time - b->start));
}

/* The part of the poll's increment that falls in the present bin. */
static double part_in_bin(const ss_bins *b, const ss_event *poll)
{
    ss_ticks end = b->start + b->width, length = poll->time - b->last_poll;
    ss_ticks inside =
        (poll->time < end ? poll->time : end) - (b->last_poll > b->start ? b->last_poll : b->start);
    if (inside <= 0 || inside == length)
        return inside == length ? poll->weight : 0;
    return poll->weight * ss_ticks_to_seconds(inside) / ss_ticks_to_seconds(length);
}

/* Whether the bin that holds the last poll is to be written. */
static bool keeps_last_bin(const ss_bins *b, const ss_events *e)
{
    ss_ticks covered = b->last_poll - b->start;
    if (covered <= 0 || (covered < b->width && b->drop_last))
        return false;
    if (share_of_bin(b, b->width - covered) > SLIGHT_LACK)
        ss_warn(e->warnings, SS_NOTE_LAST_BIN, e->source->line,
                "the readings cover only %.3g%% of the last bin; that can bias H, and `drop-last` "
                "leaves it out",
                100 * share_of_bin(b, covered));
    return true;
}

/* A poll on the edge between two bins ends the earlier one, as what it counts has happened. */
static ss_status bin_polls(ss_bins *b, ss_order *o, double *x, size_t capacity, size_t *count,
                           ss_error *err)
{
    ss_events_as_polls(&o->events);
    while (*count < capacity) {
        const ss_event *poll;
        SS_TRY(ss_order_peek(o, *count == 0, &poll, err));
        if (!poll && o->input_ended && keeps_last_bin(b, &o->events))
            x[(*count)++] = close_bin(b);
        if (!poll)
            break;
        if (!o->any_released && b->done.count == 0)
            take_first_poll(b, o, poll);
        if (o->any_released || poll->time > b->start)
            SS_TRY(check_distance(b, o, poll, err));
        b->total += part_in_bin(b, poll);
        if (poll->time > b->start + b->width) {
            x[(*count)++] = close_bin(b);
        } else {
            b->last_poll = poll->time;
            ss_order_release(o, 1);
        }
    }
    return SS_OK;
}

ss_status ss_fill_bins(ss_bins *b, ss_order *o, double *x, size_t capacity, size_t *count,
                       ss_error *err)
{
    *count = 0;
    SS_TRY(o->events.is_counter ? bin_polls(b, o, x, capacity, count, err)
                                : bin_events(b, o, x, capacity, count, err));
    if (capacity == 0 || b->done.count > 0)
        return SS_OK;
    return SS_FAIL(err, SS_BAD_DATA,
                   b->drop_last ? "%s: the events fill no whole bin, so `drop-last` leaves nothing"
                                : "%s: the readings of the counter cover no time in any bin",
                   o->events.source->name);
}
