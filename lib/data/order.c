#include "data/order.h"

/* No more than MOST_HELD events wait for stragglers. */
enum { MOST_HELD = 1 << 18, EARLY = 1000, READ_AT_ONCE = 512 };

/* Windows counts ticks of 100 ns from 1601. */
static const ss_time_unit *unit_of_windows(double time)
{
    static const ss_time_unit tick = {"100ns", 1, 10000000};
    const double before_1970 = 11644473600;
    const ss_time_unit *unit = ss_epoch_unit(time / (double)tick.parts - before_1970);
    return unit && unit->parts == 1 ? &tick : NULL;
}

/* The unit that a first time, or its heading, points to. `why` leads up to its name. */
static const ss_time_unit *likely_unit(double time, const char *heading, const char **why)
{
    *why = "is the time since 1970 in";
    if (ss_epoch_unit(time))
        return ss_epoch_unit(time);
    *why = "is the time since 1601 in ticks of";
    if (unit_of_windows(time))
        return unit_of_windows(time);
    *why = "stands under a heading with";
    return ss_unit_in_name(heading);
}

static void doubt_unit(ss_order *o, size_t index)
{
    const char *why;
    double time = ss_ticks_to_seconds(o->held.time[index]);
    const ss_time_unit *unit = likely_unit(time, o->source.heading, &why);
    if (!unit || unit->parts == unit->seconds)
        return;
    o->likely_unit = unit;
    ss_warn(o->source.warnings, SS_WARN_TIME_UNIT, o->held.place[index],
            "the times are taken for seconds, but %.3g %s %s; give `time-unit=%s`, or "
            "`time-unit=s` to confirm them",
            time, why, unit->name, unit->name);
}

/* Times advance, however disordered they are. Of n gaps only about log n exceed all before. */
static void doubt_times(ss_order *o)
{
    double n = (double)o->early;
    if (o->early >= 10 && 4 * o->backs >= o->early && o->source.has_bare_times &&
        (double)o->latest_yet <= fmax(1 + log2(n), n / 16) &&
        !ss_epoch_unit(ss_ticks_to_seconds(o->previous)))
        ss_warn(o->source.warnings, SS_WARN_NOT_TIMES, 0,
                "%.0f of the first %.0f times step back, and they were sorted; if they are "
                "the times between events, give `gaps`",
                (double)o->backs, n);
}

static void study(ss_order *o, size_t index, bool is_latest)
{
    ss_ticks time = o->held.time[index];
    if (o->early == 0 && !o->source.unit_is_stated && o->source.has_bare_times)
        doubt_unit(o, index);
    o->backs += o->early > 0 && time < o->previous;
    o->latest_yet += is_latest;
    o->previous = time;
    if (++o->early == EARLY)
        doubt_times(o);
}

ss_status ss_refuse_stray(const ss_order *o, size_t index, const char *problem, const char *remedy,
                          ss_error *err)
{
    const ss_time_unit *unit = o->likely_unit;
    if (unit)
        return ss_refuse_at(o->source.warnings, o->held.place[index], err,
                            "%s; the times look like %s, so give `time-unit=%s`", problem,
                            unit->name, unit->name);
    return ss_refuse_at(o->source.warnings, o->held.place[index], err,
                        "%s; mend the stray time, %s", problem, remedy);
}

static ss_status refuse_step_back(const ss_order *o, ss_ticks back, ss_error *err)
{
    char problem[64] = "";
    const char *remedy = "sort the input, or raise `reorder`";
    if (o->source.remedy)
        remedy = o->source.remedy;
    else if (o->early < EARLY && o->source.has_bare_times && o->held.time[o->sorted] < 10 * back)
        remedy = "sort the input, or raise `reorder`; for times between events give `gaps`";
    ss_append(problem, sizeof problem, "the time steps back %g s", ss_ticks_to_seconds(back));
    return ss_refuse_stray(o, o->sorted, problem, remedy, err);
}

/* Puts the next event in its place, and takes all after it that are in order.  */
static ss_status sort_in(ss_order *o, ss_error *err)
{
    ss_events *e = &o->held;
    size_t next = o->sorted, to = next;
    bool any_held = next > o->first;
    ss_ticks time = e->time[next], back = (any_held ? e->time[next - 1] : o->last_released) - time;
    if ((any_held && back > o->reorder) || (o->any_released && time < o->last_released))
        return refuse_step_back(o, back, err);
    if (o->early < EARLY)
        study(o, next, !any_held || back < 0);

    while (to > o->first && e->time[to - 1] > time)
        to--;
    ss_events_insert(e, to, next);
    do
        next++;
    while (o->early == EARLY && next < e->count && e->time[next] >= e->time[next - 1]);
    o->sorted = next;
    return SS_OK;
}

static void find_settled(ss_order *o)
{
    size_t settled = ss_max(o->settled, o->sorted > MOST_HELD ? o->sorted - MOST_HELD : 0);
    ss_ticks limit = o->held.time[o->sorted - 1] - o->reorder;
    while (settled < o->sorted && o->held.time[settled] <= limit)
        settled++;
    o->settled = settled;
}

static ss_status read_more(ss_order *o, bool wait, ss_supply *state, ss_error *err)
{
    ss_events *e = &o->held;
    if (e->count + READ_AT_ONCE > e->capacity && o->first > e->count / 4 * 3) {
        ss_events_move(e, 0, o->first, e->count - o->first);
        o->sorted = e->count -= o->first;
        o->settled = o->first = 0;
    }
    SS_TRY(ss_events_reserve(e, e->count + READ_AT_ONCE, err));
    ss_event_request request = {e, e->count, e->count + READ_AT_ONCE, wait, SS_SUPPLIED};
    SS_TRY(o->source.read(o->source.context, &request, err));
    *state = e->count > request.first ? SS_SUPPLIED : request.state;
    return SS_OK;
}

static ss_status settle(ss_order *o, size_t wanted, bool wait, ss_error *err)
{
    ss_supply state = SS_SUPPLIED;
    while (o->settled - o->first < wanted && !o->input_ended && state == SS_SUPPLIED) {
        if (o->sorted == o->held.count) {
            SS_TRY(read_more(o, wait, &state, err));
        } else {
            SS_TRY(sort_in(o, err));
            find_settled(o);
        }
    }
    if (state != SS_ENDED)
        return SS_OK;
    o->input_ended = true;
    o->settled = o->sorted;
    doubt_times(o);
    if (o->early == 0)
        return SS_FAIL(err, SS_BAD_DATA, "%s: there are no events in the input",
                       o->source.warnings->name);
    return SS_OK;
}

ss_status ss_order_settle(ss_order *o, bool wait, ss_error *err)
{
    return ss_order_has_next(o) ? SS_OK : settle(o, 1, wait, err);
}

ss_status ss_order_look_ahead(ss_order *o, ss_error *err)
{
    return settle(o, MOST_HELD, true, err);
}
