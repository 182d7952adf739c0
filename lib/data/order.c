#include "data/order.h"

/* No more than MOST_HELD events wait for stragglers. */
enum { MOST_HELD = 1 << 18, EARLY = 1000, READ_AT_ONCE = 512 };

/* Times advance, however disordered they are. Of n gaps only about log n exceed all before. */
static void doubt_times(ss_order *o)
{
    double n = (double)o->early;
    if (o->early >= 10 && 4 * o->backs >= o->early && o->source.has_bare_times &&
        (double)o->latest_yet <= fmax(1 + log2(n), n / 16) &&
        !ss_epoch_unit(ss_ticks_to_seconds(o->previous)))
        ss_spoil(ss_warn(o->source.warnings, SS_WARN_NOT_TIMES, 0,
                         "%.0f of the first %.0f times step back; if they are "
                         "the times between events, give `gaps`",
                         (double)o->backs, n));
}

static void study(ss_order *o, size_t index, bool is_latest)
{
    ss_ticks time = o->held.time[index];

    o->backs += o->early > 0 && time < o->previous;
    o->latest_yet += is_latest;
    o->previous = time;
    if (++o->early == EARLY)
        doubt_times(o);
}

ss_status ss_refuse_stray(const ss_order *o, size_t index, const char *problem, const char *remedy,
                          ss_error *err)
{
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

/* A step such as 40 ms is that of frames, whose packets really do come together. */
static bool is_step_of_clock(const ss_order *o, ss_ticks tick)
{
    const ss_ticks millisecond = SS_TICKS_PER_SECOND / 1000;
    bool is_decimal = tick == millisecond || tick == 10 * millisecond || tick == 100 * millisecond;
    return tick >= SS_TICKS_PER_SECOND || (is_decimal && !o->source.has_fine_times);
}

/* The clock is coarse if any of the first events has the time of the one before. */
ss_status ss_find_coarse_tick(ss_order *o, bool wait, ss_ticks *tick, ss_error *err)
{
    enum { FEW = 16, ENOUGH = 256 };
    size_t n = 1, times = 1;
    ss_ticks step = 0;
    SS_TRY(settle(o, ENOUGH, wait, err));
    for (; n < MOST_HELD && (n < ENOUGH || times < FEW); n++) {
        if (o->first + n >= o->sorted && n >= FEW && 3 * times <= 2 * n)
            SS_TRY(settle(o, n + 1, true, err));
        if (o->first + n >= o->sorted)
            break;
        const ss_ticks *time = o->held.time + o->first + n;
        times += time[0] != time[-1];
        step = ss_common_divisor(time[0] - time[-1], step);
    }
    *tick = n >= ENOUGH && times < n && is_step_of_clock(o, step) ? step : 0;
    return SS_OK;
}
