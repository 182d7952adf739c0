#include "data/order.h"

/* No more than MOST_HELD events wait for stragglers. Those are sorted in once that moves no more
 * than MOVES events for each of them, which keeps the whole cost at n log n. */
enum { MOST_HELD = 1 << 18, MOVES = 8, EARLY = 1000, READ_AT_ONCE = 512 };

#define SECONDS(count) ((ss_ticks)(count)*SS_TICKS_PER_SECOND)
#define MILLISECOND ((ss_ticks)SS_TICKS_PER_SECOND / 1000)

/* Times advance, however disordered they are. Of n gaps only about log n exceed all before. */
static void doubt_times(ss_order *o)
{
    double n = (double)ss_min(o->events, EARLY);
    if (n >= 10 && 4 * (double)o->backs >= n && o->source.has_bare_times &&
        (double)o->latest_yet <= fmax(1 + log2(n), n / 16) &&
        !ss_epoch_unit(ss_ticks_to_seconds(o->previous)))
        ss_spoil(ss_warn(o->source.warnings, SS_WARN_NOT_TIMES, 0,
                         "%.0f of the first %.0f times step back; if they are "
                         "the times between events, give `gaps`",
                         (double)o->backs, n));
}

static void note_rounding(ss_rounding *r, ss_ticks time, bool is_tie, uint64_t place)
{
    enum { SIX_DIGITS = 1000000, ENOUGH = 64, EVENTS_FOR_A_TIE = 8 };
    for (r->last_digit += r->last_digit == 0; time / SIX_DIGITS >= r->last_digit;
         r->last_digit *= 10)
        r->events = r->ties = 0;
    r->is_ruled_out = time % r->last_digit != 0;
    r->divisor = ss_common_divisor(time, r->divisor);
    r->ties += is_tie;
    if (++r->events >= ENOUGH && EVENTS_FOR_A_TIE * r->ties > r->events &&
        r->last_digit > r->tick && r->last_digit >= MILLISECOND && r->last_digit > r->divisor) {
        r->tick = r->last_digit;
        r->place = place;
    }
}

static void study(ss_order *o, size_t index)
{
    ss_ticks time = o->held.time[index];
    if (!o->rounding.is_ruled_out)
        note_rounding(&o->rounding, time, time == o->previous, o->held.place[index]);
    if (o->events < EARLY) {
        o->backs += o->events > 0 && time < o->previous;
        o->latest_yet += o->events == 0 || time > o->latest;
    }
    o->previous = time;
    if (++o->events == EARLY)
        doubt_times(o);
}

/* A stray is one of a few events at either end, with a silence between them and the rest that is
 * far longer than all the rest take. Among few events, only months are sure to make one. */

enum { MOST_STRAYS = 4, MANY_OTHERS = 8, LEAST_SILENCE = 600, DAY = 86400, MONTHS = 10000000 };

static bool is_long_silence(ss_ticks silence, ss_ticks span)
{
    return silence > SECONDS(LEAST_SILENCE) && silence / 10 > span;
}

static bool parts_strays(ss_ticks silence, ss_ticks span, uint64_t others)
{
    return others > 1 && is_long_silence(silence, span) && silence / 1000 > span / others &&
           (others >= MANY_OTHERS || silence > SECONDS(MONTHS));
}

static ss_status refuse_stray(const ss_order *o, size_t index, ss_ticks silence, const char *side,
                              const char *remedy, ss_error *err)
{
    return ss_refuse_at(o->source.warnings, o->held.place[index], err,
                        "the time jumps ahead %g s %s this one; mend the stray time, or %s",
                        ss_ticks_to_seconds(silence), side, remedy);
}

static ss_ticks time_before(const ss_order *o, size_t index)
{
    return index > o->first ? o->held.time[index - 1] : o->last_released;
}

static bool has_one_before(const ss_order *o, size_t index)
{
    return index > o->first || o->any_released;
}

static ss_status check_end(const ss_order *o, ss_error *err)
{
    for (size_t i = o->sorted;
         i-- > o->first && o->sorted - i <= MOST_STRAYS && has_one_before(o, i);) {
        ss_ticks silence = o->held.time[i] - time_before(o, i);
        if (parts_strays(silence, time_before(o, i) - o->start, o->events - (o->sorted - i)))
            return refuse_stray(o, i, silence, "to", "give `as-is`", err);
    }
    return SS_OK;
}

/* The latest event is to blame if it stands alone, far ahead of those on either side. */
static ss_status refuse_step_back(const ss_order *o, ss_error *err)
{
    size_t last = o->sorted - 1, next = o->sorted + 1;
    ss_ticks time = o->held.time[o->sorted], back = o->latest - time;
    bool others_go_on = next < o->held.count
                            ? o->held.time[next] < time + back / 2 && o->held.time[next] >= time
                            : has_one_before(o, last) && back > SECONDS(DAY);
    if (back > SECONDS(LEAST_SILENCE) && o->sorted > o->first && others_go_on &&
        (!has_one_before(o, last) || time >= time_before(o, last)))
        return refuse_stray(o, last, back, "to", "sort the input", err);
    const char *remedy = "sort the input, or raise `reorder`";
    if (back <= o->reorder)
        remedy = "or sort the input, as too many events lie between for `reorder`";
    else if (o->source.remedy)
        remedy = o->source.remedy;
    else if (o->events < EARLY && o->source.has_bare_times && time < 10 * back)
        remedy = "sort the input, or raise `reorder`; for times between events give `gaps`";
    return ss_refuse_at(o->source.warnings, o->held.place[o->sorted], err,
                        "the time steps back %g s; mend the stray time, %s",
                        ss_ticks_to_seconds(back), remedy);
}

/* Nearly all events are in order, and need no more than this. */
static void accept_rising(ss_order *o)
{
    const ss_ticks *time = o->held.time;
    size_t next = o->accepted;
    while (next < o->held.count && time[next] >= time[next - 1])
        next++;
    o->latest = time[next - 1];
    o->events += next - o->accepted;
    o->sorted += o->sorted == o->accepted ? next - o->accepted : 0;
    o->accepted = next;
}

/* Stops at an event that steps back too far. */
static void accept(ss_order *o)
{
    while (o->accepted < o->held.count) {
        ss_ticks time = o->held.time[o->accepted];
        bool rises = o->events == 0 || time >= o->latest, none_waits = o->sorted == o->accepted;
        if (!rises && (o->latest - time > o->reorder ||
                       (has_one_before(o, o->settled) && time < time_before(o, o->settled))))
            return;
        study(o, o->accepted++);
        if (none_waits || time < o->earliest_waiting)
            o->earliest_waiting = time;
        if (!rises)
            continue;
        o->latest = time;
        o->sorted += none_waits;
        if (o->events >= EARLY && o->rounding.is_ruled_out)
            accept_rising(o);
    }
}

/* The first of the sorted events that is later than this time. */
static size_t first_after(const ss_order *o, ss_ticks time)
{
    size_t low = o->settled;
    for (size_t high = o->sorted; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (o->held.time[middle] <= time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static ss_status sort_in(ss_order *o, bool insist, ss_error *err)
{
    size_t waiting = o->accepted - o->sorted;
    if (waiting > 0) {
        size_t from = first_after(o, o->earliest_waiting);
        if (!insist && o->sorted - from > MOVES * waiting)
            return SS_OK;
        SS_TRY(ss_events_sort(&o->held, from, o->accepted, SS_BY_TIME, err));
        o->sorted = o->accepted;
    }
    o->settled = ss_max(first_after(o, o->latest - o->reorder),
                        o->sorted > MOST_HELD ? o->sorted - MOST_HELD : 0);
    return SS_OK;
}

static ss_status read_more(ss_order *o, bool wait, ss_supply *state, ss_error *err)
{
    ss_events *e = &o->held;
    if (e->count + READ_AT_ONCE > e->capacity && o->first > e->count / 4 * 3) {
        ss_events_move(e, 0, o->first, e->count - o->first);
        e->count -= o->first;
        o->accepted -= o->first;
        o->sorted -= o->first;
        o->settled -= o->first;
        o->first = 0;
    }
    SS_TRY(ss_events_reserve(e, e->count + READ_AT_ONCE, err));
    ss_event_request request = {e, e->count, e->count + READ_AT_ONCE, wait, SS_SUPPLIED};
    SS_TRY(o->source.read(o->source.context, &request, err));
    *state = e->count > request.first ? SS_SUPPLIED : request.state;
    return SS_OK;
}

/* An event that steps back too far fails only once those before it are not enough. */
static ss_status gather(ss_order *o, size_t wanted, bool wait, ss_error *err)
{
    ss_supply state = SS_SUPPLIED;
    while (o->settled - o->first < wanted && !o->input_ended && state == SS_SUPPLIED) {
        if (o->accepted + 1 == o->held.count &&
            o->latest - o->held.time[o->accepted] > SECONDS(LEAST_SILENCE))
            SS_TRY(read_more(o, true, &state, err));
        if (o->accepted < o->held.count)
            return refuse_step_back(o, err);
        SS_TRY(read_more(o, wait, &state, err));
        accept(o);
        SS_TRY(sort_in(o, state == SS_ENDED || o->accepted < o->held.count, err));
    }
    if (!o->any_released && o->sorted > 0)
        o->start = o->held.time[0];
    if (state != SS_ENDED)
        return SS_OK;
    o->input_ended = true;
    o->settled = o->sorted;
    doubt_times(o);
    if (o->events == 0)
        return SS_FAIL(err, SS_BAD_DATA, "%s: there are no events in the input",
                       o->source.warnings->name);
    return o->minds_strays ? check_end(o, err) : SS_OK;
}

/* Reads on for as long as the first events may be strays. If too many follow to be held, they may
 * last long enough for any silence of under a day. */
static ss_status check_start(ss_order *o, ss_error *err)
{
    for (size_t i = 1; i <= MOST_STRAYS && i < o->sorted; i++) {
        ss_ticks silence = o->held.time[i] - o->held.time[i - 1];
        while (is_long_silence(silence, o->latest - o->held.time[i]) && !o->input_ended &&
               o->settled < MOST_HELD)
            SS_TRY(gather(o, o->settled + 1, true, err));
        if (parts_strays(silence, o->latest - o->held.time[i], o->events - i) &&
            (o->input_ended || silence > SECONDS(DAY)))
            return refuse_stray(o, i - 1, silence, "after", "give `as-is`", err);
    }
    return SS_OK;
}

static ss_status settle(ss_order *o, size_t wanted, bool wait, ss_error *err)
{
    SS_TRY(gather(o, wanted, wait, err));
    if (!o->minds_strays || o->is_start_checked || o->settled == 0)
        return SS_OK;
    o->is_start_checked = true;
    return check_start(o, err);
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
    bool is_decimal = tick == MILLISECOND || tick == 10 * MILLISECOND || tick == 100 * MILLISECOND;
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
        if (o->first + n >= o->sorted && n >= FEW && times < n &&
            (step == 0 || is_step_of_clock(o, step)))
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
