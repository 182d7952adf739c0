#include "packet/order.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

/* No more than MOST_HELD events wait for stragglers. */
enum { MOST_HELD = 1 << 18, EARLY = 1000 };

static bool holds_plain_times(const ss_order *o)
{
    return o->events.has_bare_times && !o->events.gaps;
}

/* Windows counts ticks of 100 ns from 1601. */
static const ss_time_unit *unit_of_windows(double time)
{
    static const ss_time_unit tick = {"100ns", 1, 10000000};
    const double before_1970 = 11644473600;
    const ss_time_unit *unit = ss_epoch_unit(time / (double)tick.parts - before_1970);
    return unit && unit->parts == 1 ? &tick : NULL;
}

static void doubt_unit(ss_order *o, const ss_event *first)
{
    double time = ss_ticks_to_seconds(first->time);
    const ss_time_unit *epoch = ss_epoch_unit(time), *windows = unit_of_windows(time),
                       *unit = epoch     ? epoch
                               : windows ? windows
                                         : ss_unit_in_name(o->events.heading);
    if (!unit || unit->parts == 1)
        return;
    o->likely_unit = unit;
    ss_warn(o->events.warnings, SS_NOTE_TIME_UNIT, first->place,
            "the times are taken for seconds, but %.3g %s %s; give `time-unit=%s`, or "
            "`time-unit=s` to confirm them",
            time,
            epoch     ? "is the time since 1970 in"
            : windows ? "is the time since 1601 in ticks of"
                      : "stands under a heading with",
            unit->name, unit->name);
}

/* Times advance, however disordered they are. Of n gaps only about log n exceed all before. */
static void doubt_times(ss_order *o)
{
    double n = (double)o->early;
    if (o->early >= 10 && 4 * o->backs >= o->early && holds_plain_times(o) &&
        (double)o->latest_yet <= fmax(1 + log2(n), n / 16) &&
        !ss_epoch_unit(ss_ticks_to_seconds(o->previous)))
        ss_warn(o->events.warnings, SS_NOTE_NOT_TIMES, 0,
                "%.0f of the first %.0f times step back, and they were sorted; if they are "
                "the times between events, give `gaps`",
                (double)o->backs, n);
}

static void study(ss_order *o, const ss_event *event, bool is_latest)
{
    if (o->early == 0 && !o->unit_is_stated && holds_plain_times(o))
        doubt_unit(o, event);
    o->backs += o->early > 0 && event->time < o->previous;
    o->latest_yet += is_latest;
    o->previous = event->time;
    if (++o->early == EARLY)
        doubt_times(o);
}

ss_status ss_refuse_stray(const ss_order *o, const ss_event *event, const char *problem,
                          const char *remedy, ss_error *err)
{
    ss_set_message(err, SS_CAUSE_OTHER, "%s; mend the stray time, %s", problem, remedy);
    if (o->likely_unit)
        ss_set_message(err, SS_CAUSE_OTHER, "%s; the times look like %s, so give `time-unit=%s`",
                       problem, o->likely_unit->name, o->likely_unit->name);
    ss_prefix_message(err, "%s:%.0f", o->events.source->name, (double)event->place);
    return SS_BAD_DATA;
}

static ss_status refuse_step_back(const ss_order *o, const ss_event *event, ss_ticks back,
                                  ss_error *err)
{
    char problem[64] = "";
    bool may_be_gaps = o->early < EARLY && holds_plain_times(o) && event->time < 10 * back;
    ss_append(problem, sizeof problem, "the time steps back %g s", ss_ticks_to_seconds(back));
    const char *remedy =
        o->events.is_capture ? "put a capture in order with reordercap, join several with mergecap "
                               "and not cat, or raise `reorder`"
        : o->events.has_dates && !o->events.dating->first.has_year
            ? "or give the times their full dates, without which sorting may mix up days or hours"
        : may_be_gaps ? "sort the input, or raise `reorder`; for times between events give `gaps`"
                      : "sort the input, or raise `reorder`";
    return ss_refuse_stray(o, event, problem, remedy, err);
}

static ss_status make_room(ss_order *o, ss_error *err)
{
    if (o->end + SS_EVENT_BATCH <= o->capacity)
        return SS_OK;
    if (o->held && o->first > o->end / 4 * 3) {
        memmove(o->held, o->held + o->first, (o->end - o->first) * sizeof *o->held);
        o->end -= o->first;
        o->settled -= o->first;
        o->first = 0;
    }
    SS_RESERVE(o->held, o->capacity, o->end + SS_EVENT_BATCH, err);
    return SS_OK;
}

/* Takes one event from the batch, and all after it that are in order. */
static ss_status hold(ss_order *o, ss_error *err)
{
    const ss_event *event = &o->events.batch.event[o->taken],
                   *end = o->events.batch.event + o->events.batch.count;
    bool any_held = o->end > o->first;
    ss_ticks back = (any_held ? o->held[o->end - 1].time : o->last_released) - event->time;
    if ((any_held && back > o->reorder) || (o->any_released && event->time < o->last_released))
        return refuse_step_back(o, event, back, err);
    if (o->early < EARLY)
        study(o, event, !any_held || back < 0);
    SS_TRY(make_room(o, err));
    ss_event *to = o->held + o->end++;
    for (; to > o->held + o->first && to[-1].time > event->time; to--)
        *to = to[-1];
    *to = *event++;
    to = o->held + o->end;
    for (ss_ticks latest = to[-1].time; o->early == EARLY && event < end && event->time >= latest;
         *to++ = *event++)
        latest = event->time;
    o->end = (size_t)(to - o->held);
    o->taken = (size_t)(event - o->events.batch.event);
    return SS_OK;
}

static void find_settled(ss_order *o)
{
    size_t settled = ss_max(o->settled, o->end > MOST_HELD ? o->end - MOST_HELD : 0);
    ss_ticks limit = o->held[o->end - 1].time - o->reorder;
    while (settled < o->end && o->held[settled].time <= limit)
        settled++;
    o->settled = settled;
}

ss_status ss_order_settle(ss_order *o, bool wait, ss_error *err)
{
    ss_line_kind kind = SS_LINE_CONTENT;
    while (o->first == o->settled && !o->input_ended && kind == SS_LINE_CONTENT) {
        if (o->taken < o->events.batch.count) {
            SS_TRY(hold(o, err));
            find_settled(o);
            continue;
        }
        o->taken = 0;
        SS_TRY(ss_events_next(&o->events, wait, err));
        kind = o->events.batch.state;
        o->input_ended = kind == SS_LINE_END;
    }
    if (kind != SS_LINE_END)
        return SS_OK;
    o->settled = o->end;
    doubt_times(o);
    if (o->early == 0)
        return SS_FAIL(err, SS_BAD_DATA, "%s: there are no events in the input",
                       o->events.source->name);
    return SS_OK;
}
