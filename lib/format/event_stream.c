/* Events as packets, the gaps between them, or their totals in bins. */
#include "core/settings.h"
#include "format/reader.h"

#include <selfsim/packet.h>

typedef struct {
    double width, reorder, max_empty;
    ss_text weight, duration, end, marks, origin, time_unit, duration_unit;
    bool gaps, drop_last, verbatim;
} event_stream_settings;

static const ss_param options[] = {
    {"width", SS_TIME_AT(event_stream_settings, width), "[1e-15, 1e18]", NULL,
     "the width of a bin, in seconds or as in 10ms"},
    {"weight", SS_TEXT_AT(event_stream_settings, weight), NULL, NULL,
     "the column to add up, such as sizes; else events count 1"},
    {"duration", SS_TEXT_AT(event_stream_settings, duration), NULL, NULL,
     "the column of how long each flow lasts, to spread it over that time"},
    {"end", SS_TEXT_AT(event_stream_settings, end), NULL, NULL,
     "or the column of the times at which flows end"},
    {"duration-unit", SS_TEXT_AT(event_stream_settings, duration_unit), NULL, NULL,
     "the unit of durations that name none; else that of the times"},
    {"marks", SS_TEXT_AT(event_stream_settings, marks), NULL, NULL,
     "further columns to keep with each packet, as dir,output"},
    {"verbatim", SS_FLAG_AT(event_stream_settings, verbatim), NULL, NULL,
     "give all marks as the words that were read, which last until the next read"},
    {"origin", SS_TEXT_AT(event_stream_settings, origin), NULL, NULL,
     "when the first bin starts; else at the first event"},
    {"gaps", SS_FLAG_AT(event_stream_settings, gaps), NULL, NULL,
     "the input is the times between events"},
    {"reorder", SS_TIME_AT(event_stream_settings, reorder), "[0, 1e18]", "1",
     "how many seconds an event may step back"},
    {"max-empty", SS_WHOLE_AT(event_stream_settings, max_empty), "[0, 1e18]", "1e7",
     "the longest run of empty bins to allow"},
    {"drop-last", SS_FLAG_AT(event_stream_settings, drop_last), NULL, NULL,
     "leave out the last bin, which the input may end within"},
    {"time-unit", SS_TEXT_AT(event_stream_settings, time_unit), NULL, NULL,
     "of times that do not show it: ns|us|ms|s|min|h|d, or a length such as 100ns"},
    {0},
};

static const ss_method about = {.name = "trace", .summary = "timed events", .params = options};

struct ss_trace {
    ss_event_reader events;
    ss_order order;
    ss_bins bins;
    bool has_reorder; /* the setting */
    bool has_origin;  /* of packets */
    ss_ticks origin;
    double bytes; /* in a size of 1, once that is known */

    /* Events that share a time are spread over the tick, if that is not 0. */
    double tick, offset; /* the offset is that of the last event from its time */
    size_t sharing, given;
    int64_t latest; /* the time of the last flow */
};

#define LATEST_PACKET ((ss_ticks)(INT64_MAX / 2) * SS_TICKS_PER_NANOSECOND)

const ss_method *ss_trace_method(void)
{
    return &about;
}

/* `unit` becomes NULL if there is no text. */
static ss_status read_unit(const char *setting, const char *text, ss_time_unit **unit,
                           ss_error *err)
{
    if (!text)
        *unit = NULL;
    else if (!ss_time_unit_parse(text, *unit))
        return SS_FAIL(err, SS_INVALID,
                       "`%s` is ns, us, ms, s, min, h, d, or a time from 1e-12 to 1e6 s such "
                       "as 100ns or 1/90000, not '%.40s'",
                       setting, text);
    return SS_OK;
}

/* Flows and requests are listed as they end, however long ago they began. */
static void allow_for_lives(ss_trace *t)
{
    if (!t->has_reorder && !t->events.gaps)
        ss_ticks_from_double(SS_WEEK, &t->order.reorder);
}

static ss_status open_stream(ss_trace *t, ss_reader *reader, const ss_setting *settings,
                             ss_error *err)
{
    event_stream_settings s;
    SS_TRY(ss_read_settings(&about, settings, &s, err));
    if (!isnan(s.width))
        ss_ticks_from_double(s.width, &t->bins.width);
    t->bins.has_origin = s.origin.text;
    t->bins.drop_last = s.drop_last;
    t->bins.max_empty = (ss_ticks)s.max_empty;
    ss_order *o = &t->order;
    ss_time_unit *unit = &(ss_time_unit){0}, *life_unit = &(ss_time_unit){0};
    SS_TRY(read_unit("time-unit", s.time_unit.text, &unit, err));
    SS_TRY(read_unit("duration-unit", s.duration_unit.text, &life_unit, err));
    ss_date_column *dates = &reader->table.watch.dates;
    dates->keeps_day = 2 * s.reorder >= SS_DAY_SECONDS;
    t->events = (ss_event_reader){reader, &o->source, .gaps = s.gaps, .service_mark = SS_MOST_MARKS,
                                  .is_binned = !isnan(s.width) || s.drop_last};
    SS_TRY(ss_open_events(&t->events, s.weight.text, unit, err));
    if (s.origin.text)
        SS_TRY(ss_read_moment("origin", s.origin.text, &reader->layout.zone, &t->bins.start,
                              &dates->needs_date, err));
    /* Gaps count from time 0, but nothing is known of a counter before its first reading. */
    t->bins.of_polls = reader->rules.counting;
    t->bins.has_origin |= s.gaps && !t->bins.of_polls;
    t->has_origin = s.origin.text;
    t->origin = t->bins.start;
    if (s.marks.text)
        SS_TRY(ss_choose_marks(&t->events, s.marks.text, err));
    SS_TRY(ss_choose_lives(&t->events, s.duration.text, s.end.text, life_unit, t->bins.life_setting,
                           sizeof t->bins.life_setting, err));
    t->bins.lives = t->events.lives;
    t->events.marks.is_verbatim = s.verbatim && s.marks.text;
    o->held.marks = &t->events.marks;
    t->has_reorder = ss_is_given(settings, "reorder");
    if (!t->events.gaps)
        ss_ticks_from_double(s.reorder, &o->reorder);
    if (t->bins.lives >= SS_LIVES_FOUND)
        allow_for_lives(t);
    o->minds_strays =
        !t->events.gaps && !reader->warnings.as_is && !ss_is_given(settings, "max-empty");
    o->rounding.is_ruled_out = !o->source.has_bare_times || reader->warnings.as_is;
    return SS_OK;
}

ss_status ss_trace_new(ss_trace **trace, ss_reader *reader, const ss_setting *settings,
                       ss_error *err)
{
    ss_trace *t;
    SS_ALLOC(t, 1, err);
    SS_RETURN_BUILT(open_stream(t, reader, settings, err), trace, t, ss_trace_free);
}

void ss_trace_free(ss_trace *trace)
{
    if (!trace)
        return;
    ss_events_release(&trace->order.held);
    free(trace->bins.coming);
    free(trace);
}

/* Load testers log milliseconds beside a clock in seconds. Taken for seconds, they are long, and
 * keep many servers busy. Our own heading is always in the unit of the times. */
static ss_status check_service(ss_trace *t, const char *name, ss_error *err)
{
    const double long_service = 2;
    const ss_event_reader *e = &t->events;
    const ss_events *held = &t->order.held;
    size_t column;
    SS_TRY(ss_reader_find_column(e->reader, name, &column, err));
    if (e->life_unit != 1 || strcmp(ss_reader_column_name(e->reader, column), SS_SERVICE_MARK) == 0)
        return SS_OK;
    SS_TRY(ss_find_coarse_tick(&t->order, true, &(ss_ticks){0}, err));
    size_t n = t->order.sorted;
    double work = 0, span = n > 0 ? ss_ticks_to_seconds(held->time[n - 1] - held->time[0]) : 0;
    for (size_t i = 0; i < n; i++)
        work += e->weighs_service ? held->size[i] : held->mark[e->service_mark][i];
    bool has_clock = e->has_dates || ss_counts_from_1970(&e->reader->layout.column[e->time_column]);
    if (work <= long_service * (double)n || work <= (has_clock ? 10 : 200) * span)
        return SS_OK;
    return SS_FAIL(
        err, SS_BAD_DATA,
        "%s: the service times name no unit, and in seconds they would take %.3g s each; "
        "give `service-unit=ms` or `service-unit=s`",
        e->reader->source.name, work / (double)n);
}

ss_status ss_trace_set_service(ss_trace *trace, const char *column, const char *unit,
                               double *assumed, ss_error *err)
{
    ss_time_unit *stated = &(ss_time_unit){0};
    SS_TRY(read_unit("service-unit", unit, &stated, err));
    bool is_guess;
    SS_TRY(ss_choose_service(&trace->events, column, stated, &is_guess, err));
    allow_for_lives(trace);
    *assumed = is_guess ? trace->events.life_unit : 0;
    return is_guess ? check_service(trace, column, err) : SS_OK;
}

ss_status ss_trace_set_ends(ss_trace *trace, const char *columns, ss_error *err)
{
    ss_event_reader *e = &trace->events;
    SS_TRY(ss_choose_marks(e, columns, err));
    const size_t *end = e->mark_column;
    if (e->marks.count != 2 || end[0] == end[1] || end[0] == e->time_column ||
        end[1] == e->time_column || end[0] == e->weight_column || end[1] == e->weight_column)
        return SS_FAIL(err, SS_INVALID, "`ends` names two columns beside the times and the sizes");
    e->has_hosts = true;
    allow_for_lives(trace);
    return SS_OK;
}

/* Otherwise some bins would hold more steps of the clock than others, by over 5%. */
static bool suits_clock(ss_ticks width, ss_ticks tick)
{
    enum { MANY_TICKS = 20 };
    return tick == 0 || (width > 0 && (width >= MANY_TICKS * tick || width % tick == 0));
}

static ss_status check_rounding(const ss_trace *t, ss_error *err)
{
    const ss_rounding *r = &t->order.rounding;
    if (suits_clock(t->bins.width, r->tick))
        return SS_OK;
    return ss_refuse_at(t->order.source.warnings, r->place, err,
                        "the times have only 6 digits, so here they step by %g s, and that makes "
                        "false bursts; %s, or give `as-is`",
                        ss_ticks_to_seconds(r->tick),
                        t->bins.width ? "make `width` a multiple of that"
                                      : "write them in full, as a capture does");
}

ss_status ss_trace_spread(ss_trace *trace, double *tick, ss_error *err)
{
    ss_ticks found = 0;
    if (trace->order.reorder > 0 && !trace->events.reader->warnings.as_is)
        SS_TRY(ss_find_coarse_tick(&trace->order, true, &found, err));
    *tick = trace->tick = ss_ticks_to_seconds(found);
    return SS_OK;
}

/* Returns by how much spreading lengthens the gap before the next event. */
static double spread(ss_trace *t)
{
    const ss_order *o = &t->order;
    const ss_ticks *time = o->held.time + o->first;
    if (t->given == t->sharing)
        for (t->given = t->sharing = 0;
             o->first + t->sharing < o->settled && time[t->sharing] == *time;)
            t->sharing++;
    double before = t->offset;
    t->offset = t->tick * (double)t->given++ / (double)t->sharing;
    return t->offset - before;
}

ss_status ss_trace_read_events(ss_trace *trace, double *gap, double *weight, size_t capacity,
                               size_t *count, ss_error *err)
{
    ss_order *o = &trace->order;
    for (*count = 0; *count < capacity; ++*count) {
        if (!ss_order_has_next(o))
            SS_TRY(ss_order_settle(o, *count == 0, err));
        if (!ss_order_has_next(o))
            break;
        ss_ticks time = o->held.time[o->first];
        gap[*count] = o->any_released ? ss_ticks_to_seconds(time - o->last_released) : 0;
        if (trace->tick > 0)
            gap[*count] = fmax(0, gap[*count] + spread(trace));
        weight[*count] =
            o->held.size[o->first] * (trace->events.weighs_service ? trace->events.life_unit : 1);
        ss_order_release(o, 1);
    }
    return check_rounding(trace, err);
}

/* Gives the time of the next event in nanoseconds, and turns its size into bytes. */
static ss_status place_event(ss_trace *t, int size_bits, int64_t *nanoseconds, ss_error *err)
{
    ss_order *o = &t->order;
    ss_ticks time = o->held.time[o->first];
    uint64_t place = o->held.place[o->first];
    double *size = &o->held.size[o->first];
    if (!t->has_origin &&
        (time < 0 || time > LATEST_PACKET || ss_epoch_unit(ss_ticks_to_seconds(time))))
        t->origin = time;
    t->has_origin = true;
    time -= t->origin;
    if (time < 0 || time > LATEST_PACKET)
        return ss_refuse_at(o->source.warnings, place, err, "the time is %s",
                            time < 0 ? "before `origin`"
                                     : "over 146 years from the start; see `time-unit`");
    if (t->bytes != 1)
        *size = round(*size * t->bytes);
    if (!(*size >= 0 && *size < (double)(INT64_C(1) << size_bits) && *size == floor(*size)))
        return ss_refuse_at(o->source.warnings, place, err,
                            "a size must be a whole number from 0 to 2^%d - 1; use a smaller unit",
                            size_bits);
    *nanoseconds = (int64_t)((time + SS_TICKS_PER_NANOSECOND / 2) / SS_TICKS_PER_NANOSECOND);
    return SS_OK;
}

/* Verbatim marks get the words at this `place`. */
static ss_status take_packet(ss_trace *t, ss_packet *packet, size_t place, ss_error *err)
{
    ss_order *o = &t->order;
    int64_t time = 0;
    size_t service = t->events.service_mark;
    if (!t->events.is_weighted && service < t->events.marks.count)
        o->held.size[o->first] =
            fmin(fmax(round(1e3 * o->held.mark[service][o->first]), 1), UINT32_MAX);
    SS_TRY(place_event(t, 32, &time, err));
    ss_events_packet(&o->held, o->first, time, packet);
    ss_marks *marks = &t->events.marks;
    for (size_t m = 0; marks->is_verbatim && m < marks->count; m++) {
        memcpy(marks->mark[m].word[place], o->held.word[m][o->first], SS_WORD_SIZE);
        marks->mark[m].words = place + 1;
        packet->mark[m] = (double)place;
    }
    ss_order_release(o, 1);
    return SS_OK;
}

/* A sum of rates has no unit that we can name. */
static ss_status name_unit_of_bins(ss_event_reader *e, ss_axis *axis, ss_error *err)
{
    ss_reader *r = e->reader;
    if (!e->is_weighted || ss_reader_has_packets(r))
        return ss_axis_set_unit(axis, e->is_weighted ? NULL : SS_COUNTS, err);
    const ss_column *column = &r->layout.column[e->weight_column];
    ss_series_unit unit = ss_unit_of_column(&r->layout, e->weight_column);
    if (*column->first_unit)
        unit = ss_unit_of_values(column->first_unit, column->units == SS_UNITS_INSIDE);
    if (r->has_stated_unit)
        return ss_axis_set_unit(axis, *r->stated.unit ? r->stated.unit : NULL, err);
    if (unit.rate != 0 || (!*unit.name && *column->name[0]))
        return ss_axis_set_unit(axis, SS_UNKNOWN_UNIT, err);
    return ss_axis_set_unit(axis, *unit.name ? unit.name : NULL, err);
}

static double since_1970(const ss_trace *t, ss_ticks time)
{
    const ss_event_reader *e = &t->events;
    double seconds = ss_ticks_to_seconds(time);
    if (e->has_dates)
        seconds += ss_dates_origin(&e->reader->table.watch.dates);
    const ss_time_unit *unit = ss_epoch_unit(seconds);
    return unit && unit->parts == 1 ? seconds : NAN;
}

ss_status ss_trace_weight_unit(ss_trace *trace, ss_axis *axis, ss_error *err)
{
    *axis = ss_unknown_axis();
    ss_order *o = &trace->order;
    SS_TRY(ss_order_settle(o, true, err));
    if (!trace->events.gaps && ss_order_has_next(o))
        axis->start =
            since_1970(trace, trace->bins.has_origin ? trace->bins.start : o->held.time[o->first]);
    return name_unit_of_bins(&trace->events, axis, err);
}

static ss_status settle_sizes(ss_trace *trace, ss_error *err)
{
    ss_axis axis;
    if (trace->bins.of_polls)
        return SS_FAIL(err, SS_INVALID, "the readings of a `counter` are not packets");
    if (trace->bytes != 0)
        return SS_OK;
    SS_TRY(ss_trace_weight_unit(trace, &axis, err));
    double bytes = ss_axis_scale(&axis).bytes;
    trace->bytes = isnan(bytes) ? 1 : bytes;
    return SS_OK;
}

ss_status ss_trace_read_flows(ss_trace *trace, ss_flow *flows, size_t capacity, size_t *count,
                              ss_error *err)
{
    ss_order *o = &trace->order;
    if (!trace->events.has_hosts)
        return SS_FAIL(err, SS_INVALID, "flows need their `ends`");
    SS_TRY(settle_sizes(trace, err));
    for (*count = 0; *count < capacity; ++*count) {
        ss_flow *flow = &flows[*count];
        if (!ss_order_has_next(o))
            SS_TRY(ss_order_settle(o, *count == 0, err));
        if (!ss_order_has_next(o))
            break;
        double from = o->held.mark[0][o->first], to = o->held.mark[1][o->first];
        *flow = isnan(from + to) ? (ss_flow){0} : (ss_flow){0, 0, (uint64_t)from, (uint64_t)to};
        SS_TRY(place_event(trace, 53, &flow->time, err));
        if (trace->tick > 0)
            spread(trace);
        flow->time += llround(trace->offset * SS_NANOSECONDS);
        flow->time = trace->latest = flow->time > trace->latest ? flow->time : trace->latest;
        flow->size = (uint64_t)o->held.size[o->first];
        ss_order_release(o, 1);
    }
    return check_rounding(trace, err);
}

ss_status ss_trace_read_packets(ss_trace *trace, ss_packet *packets, size_t capacity, size_t *count,
                                ss_error *err)
{
    SS_TRY(settle_sizes(trace, err));
    if (trace->events.marks.is_verbatim)
        capacity = ss_min(capacity, SS_MOST_WORDS);
    for (*count = 0; *count < capacity; ++*count) {
        if (!ss_order_has_next(&trace->order))
            SS_TRY(ss_order_settle(&trace->order, *count == 0, err));
        if (!ss_order_has_next(&trace->order))
            break;
        SS_TRY(take_packet(trace, &packets[*count], *count, err));
    }
    return check_rounding(trace, err);
}

const ss_marks *ss_trace_marks(const ss_trace *trace)
{
    return &trace->events.marks;
}

double ss_trace_start(const ss_trace *trace)
{
    return since_1970(trace, trace->origin);
}

/* Whole numbers that all lie many bins apart are likely to be in a finer unit, as fio's are. */
static ss_status check_unit(const ss_trace *t, ss_error *err)
{
    enum { ENOUGH = 16, MANY_BINS = 50 };
    const ss_order *o = &t->order;
    const ss_ticks *time = o->held.time + o->first;
    size_t n = o->sorted - o->first, i = 1;
    while (i < n && time[i] % SS_TICKS_PER_SECOND == 0 &&
           (time[i] - time[i - 1]) / MANY_BINS >= t->bins.width + SS_TICKS_PER_SECOND)
        i++;
    if (n < ENOUGH || i < n || !o->source.has_bare_times || o->source.has_unit)
        return SS_OK;
    return SS_FAIL(err, SS_BAD_DATA,
                   "%s: if the times are seconds, the first %zu rows fill %.0f bins; say what they "
                   "are, as in `time-unit=ms` or `time-unit=s`",
                   o->source.warnings->name, n,
                   (double)(time[n - 1] - time[0]) / (double)t->bins.width + 1);
}

static ss_status check_width(ss_trace *t, ss_error *err)
{
    ss_ticks tick;
    if (t->events.reader->warnings.as_is || t->events.gaps)
        return SS_OK;
    SS_TRY(ss_find_coarse_tick(&t->order, false, &tick, err));
    if (suits_clock(t->bins.width, tick))
        return check_unit(t, err);
    return SS_FAIL(err, SS_BAD_DATA,
                   "%s: the times are kept only to %g s, so `width` must be a multiple of that",
                   t->order.source.warnings->name, ss_ticks_to_seconds(tick));
}

ss_status ss_trace_axis(ss_trace *trace, ss_axis *axis, ss_error *err)
{
    ss_bins *b = &trace->bins;
    ss_order *o = &trace->order;
    trace->events.reader->rules.is_polled = b->of_polls;
    SS_TRY(ss_trace_weight_unit(trace, axis, err));
    if (b->width == 0) {
        SS_TRY(ss_choose_width(b, o, err));
        b->drop_last = b->is_chosen = true;
    }
    SS_TRY(check_width(trace, err));
    axis->slot = ss_ticks_to_seconds(b->width);
    axis->slot_is_assumed = o->source.has_bare_times && !o->source.has_unit;

    return SS_OK;
}

ss_status ss_trace_read_bins(ss_trace *trace, double *x, size_t capacity, size_t *count,
                             ss_error *err)
{
    if (trace->bins.width == 0)
        return SS_FAIL(err, SS_INVALID, "bins need a `width`");
    trace->events.reader->rules.is_polled = trace->bins.of_polls;
    SS_TRY(ss_fill_bins(&trace->bins, &trace->order, x, capacity, count, err));
    return check_rounding(trace, err);
}
