/* An ordinary event goes whole into the bin that holds its time. A flow's size is shared among the
 * bins of its life, and a counter's increment among those between its two polls, in proportion to
 * the time that each of them has. */
#include "data/order.h"

#include "core/units.h"

enum { ENOUGH_BINS = 16, FAR_BELOW = 4 /* standard deviations */ };

/* A bin that lacks no more than this share of its time draws no warning. It is what a poll that is
 * three seconds off leaves of the usual five minutes. */
#define SLIGHT_LACK 0.01

static ss_status check_distance(const ss_bins *b, const ss_order *o, ss_error *err)
{
    ss_ticks ahead = o->held.time[o->first] - b->start;
    if (ahead < 0)
        return ss_refuse_at(o->source.warnings, o->held.place[o->first], err,
                            "this event is %g s before `origin`", ss_ticks_to_seconds(-ahead));
    if (ahead < 2 * b->width || ahead / b->width - 1 <= b->max_empty)
        return SS_OK;
    return ss_refuse_at(o->source.warnings, o->held.place[o->first], err,
                        "the time jumps ahead %g s, which would be %.3g empty bins; mend the stray "
                        "time, or raise `max-empty`",
                        ss_ticks_to_seconds(ahead), (double)ahead / (double)b->width);
}

static double share_of_bin(const ss_bins *b, ss_ticks time)
{
    return (double)time / (double)b->width;
}

/* Makes sure of so many coming bins, from the present one on. */
static ss_status reach(ss_bins *b, size_t bins, ss_error *err)
{
    if (b->present > b->coming_end / 2) {
        b->coming_end -= b->present;
        memmove(b->coming, b->coming + b->present, b->coming_end * sizeof *b->coming);
        b->present = 0;
    }
    SS_RESERVE(b->coming, b->coming_capacity, b->present + bins, err);
    while (b->coming_end < b->present + bins)
        b->coming[b->coming_end++] = (ss_coming_bin){0};
    return SS_OK;
}

/* The flow starts in the present bin. One that ends on an edge has nothing beyond it. */
static ss_status add_flow(ss_bins *b, const ss_order *o, size_t index, ss_error *err)
{
    const double month = 30 * SS_DAY, many_bins = 1e4;
    double seconds = o->held.mark[0][index], size = o->held.size[index];
    ss_ticks from = o->held.time[index] - b->start, life;
    if (!ss_ticks_from_double(seconds, &life) || life / b->width > b->max_empty ||
        (o->minds_strays && seconds > month && share_of_bin(b, life) > many_bins))
        return ss_refuse_at(
            o->source.warnings, o->held.place[index], err,
            "this flow lasts %g s, which is too many bins; mend it, or raise `max-empty`", seconds);
    if (from + life <= b->width) {
        b->total += size;
        return SS_OK;
    }
    size_t last = (size_t)((from + life - 1) / b->width);
    SS_TRY(reach(b, last + 1, err));
    ss_coming_bin *bin = b->coming + b->present;
    double in_whole_bin = size / share_of_bin(b, life);
    bin[0].part += in_whole_bin * share_of_bin(b, b->width - from);
    bin[last].part += in_whole_bin * share_of_bin(b, from + life - (ss_ticks)last * b->width);
    if (last > 1) {
        bin[1].change += in_whole_bin;
        bin[1].flows++;
        bin[last].change -= in_whole_bin;
        bin[last].flows--;
    }
    return SS_OK;
}

/* The flows are counted so that rounding leaves nothing behind them. */
static double take_coming_bin(ss_bins *b)
{
    if (b->present == b->coming_end)
        return 0;
    const ss_coming_bin *bin = &b->coming[b->present++];
    b->flows += bin->flows;
    b->level = b->flows > 0 ? b->level + bin->change : 0;
    return b->level + bin->part;
}

/* Looks among the settled events for a flow that outlasts a bin. */
static ss_status check_lives(ss_bins *b, const ss_order *o, size_t end, ss_error *err)
{
    double width = ss_ticks_to_seconds(b->width);
    size_t i = o->first;
    while (i < end && o->held.mark[0][i] <= width)
        i++;
    if (i == end)
        return SS_OK;
    if (b->lives == SS_LIVES_DOUBTFUL)
        return ss_refuse_at(
            o->source.warnings, o->held.place[i], err,
            "this row seems to last %g s, which is longer than a bin; spread each over "
            "its life with `%s`, and `duration-unit` if that is wrong, or put it at "
            "its time with `as-is`",
            o->held.mark[0][i], b->life_setting);
    b->lives = SS_LIVES_IN_USE;
    ss_warn(o->source.warnings, SS_WARN_LIVES, 0,
            "flows outlast the bins, so each is spread over its life, as by `%s`", b->life_setting);
    return SS_OK;
}

static bool may_use_lives(const ss_bins *b)
{
    return b->lives == SS_LIVES_DOUBTFUL || b->lives == SS_LIVES_FOUND;
}

/* Returns the total and starts the next bin. The statistics follow Welford's recurrence. */
static double close_bin(ss_bins *b)
{
    double total = b->total + take_coming_bin(b), gap = total - b->done.mean;
    b->done.least = b->done.count == 0 || total < b->done.least ? total : b->done.least;
    b->done.mean += gap / ++b->done.count;
    b->done.squares += gap * (total - b->done.mean);
    b->start += b->width;
    b->total = 0;
    b->is_open = false;
    return total;
}

/* Adds the settled events that fall in the present bin. There is at least one. */
static ss_status add_events(ss_bins *b, ss_order *o, ss_error *err)
{
    ss_ticks next_start = b->start + b->width;
    double sum = b->total;
    size_t end = o->first;
    for (; end < o->settled && o->held.time[end] < next_start; end++)
        sum += o->held.size[end];
    if (may_use_lives(b))
        SS_TRY(check_lives(b, o, b->done.count == 0 ? o->settled : end, err));
    if (b->lives != SS_LIVES_IN_USE)
        b->total = sum;
    for (size_t i = o->first; b->lives == SS_LIVES_IN_USE && i < end; i++)
        SS_TRY(add_flow(b, o, i, err));
    b->is_open = true;
    ss_order_release(o, end - o->first);
    return SS_OK;
}

static uint64_t last_place(const ss_order *o)
{
    return o->held.count > 0 ? o->held.place[o->held.count - 1] : 0;
}

/* One such outlier is enough to move an estimate of H. */
static void check_last_bin(const ss_bins *b, const ss_order *o)
{
    if (b->done.count < ENOUGH_BINS || b->total >= b->done.least ||
        b->done.mean - b->total <= FAR_BELOW * sqrt(b->done.squares / b->done.count))
        return;
    ss_warn(o->source.warnings, SS_WARN_LAST_BIN, last_place(o),
            "the last bin holds %.4g where the others hold about %.4g, probably as the input "
            "ends within it; that can bias H, and `drop-last` leaves it out",
            b->total, b->done.mean);
}

static bool drops_last(const ss_bins *b)
{
    return b->drop_last &&
           !(b->is_chosen && ss_last_slot_counts(b->total, b->done.mean, b->done.count));
}

static ss_status bin_events(ss_bins *b, ss_order *o, double *x, size_t capacity, size_t *count,
                            ss_error *err)
{
    while (*count < capacity) {
        SS_TRY(ss_order_settle(o, *count == 0, err));
        if (!ss_order_has_next(o)) {
            if (!o->input_ended || drops_last(b) || !(b->is_open || b->present < b->coming_end))
                break;
            if (b->lives != SS_LIVES_IN_USE)
                check_last_bin(b, o);
            x[(*count)++] = close_bin(b);
            continue;
        }
        ss_ticks time = o->held.time[o->first];
        b->start = b->has_origin ? b->start : time;
        b->has_origin = true;
        if (time >= b->start && time - b->start < b->width) {
            SS_TRY(add_events(b, o, err));
        } else {
            SS_TRY(check_distance(b, o, err));
            x[(*count)++] = close_bin(b);
        }
    }
    return SS_OK;
}

static void take_first_poll(ss_bins *b, const ss_order *o)
{
    ss_ticks time = o->held.time[o->first];
    b->start = b->has_origin ? b->start : time;
    b->last_poll = time;
    if (share_of_bin(b, time - b->start) > SLIGHT_LACK)
        ss_warn(o->source.warnings, SS_WARN_FIRST_BIN, o->held.place[o->first],
                "the first reading is %g s after `origin`, and the bins hold nothing for that time",
                ss_ticks_to_seconds(time - b->start));
}

/* The part of a poll's increment that falls in the present bin. */
static double part_in_bin(const ss_bins *b, ss_ticks time, double increment)
{
    ss_ticks end = b->start + b->width, length = time - b->last_poll;
    ss_ticks inside =
        (time < end ? time : end) - (b->last_poll > b->start ? b->last_poll : b->start);
    if (inside == length)
        return increment;
    return inside > 0 ? increment * ss_ticks_to_seconds(inside) / ss_ticks_to_seconds(length) : 0;
}

/* Whether the bin that holds the last poll is to be written. */
static bool keeps_last_bin(const ss_bins *b, const ss_order *o)
{
    ss_ticks covered = b->last_poll - b->start;
    if (covered <= 0 || (covered < b->width && b->drop_last))
        return false;
    if (share_of_bin(b, b->width - covered) > SLIGHT_LACK)
        ss_warn(o->source.warnings, SS_WARN_LAST_BIN, last_place(o),
                "the readings cover only %.3g%% of the last bin; that can bias H, and `drop-last` "
                "leaves it out",
                100 * share_of_bin(b, covered));
    return true;
}

/* A poll on the edge between two bins ends the earlier one, as what it counts has happened. */
static ss_status bin_polls(ss_bins *b, ss_order *o, double *x, size_t capacity, size_t *count,
                           ss_error *err)
{
    while (*count < capacity) {
        SS_TRY(ss_order_settle(o, *count == 0, err));
        if (!ss_order_has_next(o)) {
            if (o->input_ended && keeps_last_bin(b, o))
                x[(*count)++] = close_bin(b);
            break;
        }
        ss_ticks time = o->held.time[o->first];
        if (!o->any_released && b->done.count == 0)
            take_first_poll(b, o);
        if (o->any_released || time > b->start)
            SS_TRY(check_distance(b, o, err));
        b->total += part_in_bin(b, time, o->held.size[o->first]);
        if (time > b->start + b->width) {
            x[(*count)++] = close_bin(b);
        } else {
            b->last_poll = time;
            ss_order_release(o, 1);
        }
    }
    return SS_OK;
}

/* A bin is to hold about EVENTS_A_BIN events, unless that leaves too few bins for an estimate. Its
 * width is a multiple of the step of the events' clock, or some bins would hold more steps. */
ss_status ss_choose_width(ss_bins *b, ss_order *o, ss_error *err)
{
    enum { EVENTS_A_BIN = 8, FEWEST_BINS = 512 };
    static const int round_widths[] = {1, 2, 5};
    SS_TRY(ss_order_look_ahead(o, err));
    const ss_ticks *time = o->held.time + o->first;
    size_t n = o->settled - o->first;
    ss_ticks tick = 0, span = time[n - 1] - time[0];
    for (size_t i = 1; i < n && tick != 1; i++)
        tick = ss_common_divisor(time[i] - time[i - 1], tick);
    tick = tick > o->rounding.tick ? tick : o->rounding.tick;
    if (tick == 0)
        return SS_FAIL(err, SS_BAD_DATA, "%s: the events all have the same time",
                       o->source.warnings->name);
    ss_ticks wanted = span / (ss_ticks)ss_max(n / EVENTS_A_BIN, ss_min(n, FEWEST_BINS));
    b->width = tick;
    for (ss_ticks decade = 1; decade <= wanted; decade *= 10)
        for (size_t i = 0; i < SS_LENGTH(round_widths) && decade * round_widths[i] <= wanted; i++)
            b->width = (decade * round_widths[i] + tick - 1) / tick * tick;
    return SS_OK;
}

ss_status ss_fill_bins(ss_bins *b, ss_order *o, double *x, size_t capacity, size_t *count,
                       ss_error *err)
{
    *count = 0;
    SS_TRY(b->of_polls ? bin_polls(b, o, x, capacity, count, err)
                       : bin_events(b, o, x, capacity, count, err));
    if (capacity == 0 || b->done.count > 0)
        return SS_OK;
    return SS_FAIL(err, SS_BAD_DATA,
                   b->drop_last ? "%s: the events fill no whole bin, so `drop-last` leaves nothing"
                                : "%s: the readings of the counter cover no time in any bin",
                   o->source.warnings->name);
}
