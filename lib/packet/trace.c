/* The gaps between events, or their totals in bins. */
#include "core/memory.h"
#include "core/methods.h"
#include "packet/order.h"

#include <math.h>
#include <selfsim/packet.h>
#include <string.h>

typedef struct {
    double width, reorder, max_empty;
    ss_text weight, origin;
    int time_unit;
    bool gaps, drop_last;
} trace_settings;

static const ss_option options[] = {
    {"width", SS_TIME_AT(trace_settings, width), "[1e-15, 1e18]", NULL,
     "the width of a bin, in seconds or as in 10ms"},
    {"weight", SS_TEXT_AT(trace_settings, weight), NULL, NULL,
     "the column to add up, such as sizes; else events count 1"},
    {"origin", SS_TEXT_AT(trace_settings, origin), NULL, NULL,
     "when the first bin starts; else at the first event"},
    {"gaps", SS_FLAG_AT(trace_settings, gaps), NULL, NULL, "the input is the times between events"},
    {"reorder", SS_TIME_AT(trace_settings, reorder), "[0, 1e18]", "1",
     "how many seconds an event may step back"},
    {"max-empty", SS_WHOLE_AT(trace_settings, max_empty), "[0, 1e18]", "1e7",
     "the longest run of empty bins to allow"},
    {"drop-last", SS_FLAG_AT(trace_settings, drop_last), NULL, NULL,
     "leave out the last bin, which the input may end within"},
    {"time-unit", SS_CHOICE_AT(trace_settings, time_unit), "ns|us|ms|s|min|h|d", NULL,
     "the unit of the input's times, if not seconds"},
    {0},
};

static const ss_about about = {.name = "trace", .summary = "timed events", SS_OPTIONS(options)};

enum { ENOUGH_BINS = 16, FAR_BELOW = 4 /* standard deviations */ };

typedef struct {
    double count, mean, squares, least;
} bin_record;

struct ss_trace {
    ss_order order;
    ss_ticks width, max_empty;
    bool have_origin, bin_open;
    ss_ticks bin_start;
    double bin_total;
    bool drop_last;
    bin_record whole_bins;
};

const ss_method *ss_trace_method(void)
{
    return ss_public_method(&about);
}

static ss_status read_origin(const char *text, ss_ticks *origin, ss_error *err)
{
    size_t length = strlen(text);
    double number;
    const char *end = ss_decimal_parse(text, text + length, &number);
    const ss_time_unit *unit = end ? ss_time_unit_named(*end ? end : "s") : NULL;
    if (unit ? ss_ticks_from_decimal(text, (size_t)(end - text), origin) &&
                   ss_ticks_in_unit(origin, unit)
             : ss_ticks_from_date(text, length, origin))
        return SS_OK;
    return SS_FAIL(err, SS_INVALID,
                   "`origin` is seconds, a time such as 5ms or an ISO 8601 time, not '%.40s'",
                   text);
}

static ss_status open_trace(ss_trace *t, ss_reader *reader, const ss_setting *settings,
                            ss_error *err)
{
    trace_settings s;
    SS_TRY(ss_read_settings(&about, settings, &s, err));
    if (!isnan(s.width))
        ss_ticks_from_double(s.width, &t->width);
    if (s.origin.text)
        SS_TRY(read_origin(s.origin.text, &t->bin_start, err));
    t->have_origin = s.origin.text || s.gaps;
    t->drop_last = s.drop_last;
    t->max_empty = (ss_ticks)s.max_empty;
    ss_order *o = &t->order;
    char unit[8];
    ss_choice_word(ss_find_option(&about, "time-unit"), s.time_unit, unit, sizeof unit);
    o->unit_is_stated = s.time_unit != SS_NO_CHOICE;
    SS_TRY(ss_events_init(&o->events, reader, s.weight.text, s.gaps,
                          o->unit_is_stated ? ss_time_unit_named(unit) : NULL, err));
    if (!o->events.gaps)
        ss_ticks_from_double(s.reorder, &o->reorder);
    return SS_OK;
}

ss_status ss_trace_new(ss_trace **trace, ss_reader *reader, const ss_setting *settings,
                       ss_error *err)
{
    ss_trace *t;
    SS_ALLOC(t, 1, err);
    SS_RETURN_BUILT(open_trace(t, reader, settings, err), trace, t, ss_trace_free);
}

void ss_trace_free(ss_trace *trace)
{
    if (trace)
        free(trace->order.held);
    free(trace);
}

/* The next event in order of time, or NULL at the end or, unless `wait`, at a stall. */
static ss_status peek(ss_order *o, bool wait, const ss_event **next, ss_error *err)
{
    if (o->first == o->settled)
        SS_TRY(ss_order_settle(o, wait, err));
    *next = o->first < o->settled ? &o->held[o->first] : NULL;
    return SS_OK;
}

ss_status ss_trace_read_events(ss_trace *trace, double *gap, double *weight, size_t capacity,
                               size_t *count, ss_error *err)
{
    ss_order *o = &trace->order;
    for (*count = 0; *count < capacity; ++*count) {
        const ss_event *event;
        SS_TRY(peek(o, *count == 0, &event, err));
        if (!event)
            break;
        gap[*count] = o->any_released ? ss_ticks_to_seconds(event->time - o->last_released) : 0;
        weight[*count] = event->weight;
        ss_order_release(o, 1);
    }
    return SS_OK;
}

static ss_status check_distance(const ss_trace *t, const ss_event *event, ss_error *err)
{
    ss_ticks ahead = event->time - t->bin_start;
    char problem[128] = "";
    if (ahead < 0)
        return SS_FAIL(err, SS_BAD_DATA, "%s:%.0f: this event is %g s before `origin`",
                       t->order.events.source->name, (double)event->place,
                       ss_ticks_to_seconds(-ahead));
    if (ahead < 2 * t->width || ahead / t->width - 1 <= t->max_empty)
        return SS_OK;
    ss_append(problem, sizeof problem, "the time jumps ahead %g s, which would be %.3g empty bins",
              ss_ticks_to_seconds(ahead), (double)ahead / (double)t->width);
    return ss_refuse_stray(&t->order, event, problem, "or raise `max-empty`", err);
}

/* Adds the settled events that fall in the present bin. There is at least one. */
static void fill_bin(ss_trace *t)
{
    ss_order *o = &t->order;
    ss_ticks bin_end = t->bin_start + t->width;
    double total = t->bin_total;
    size_t i = o->first;
    for (; i < o->settled && o->held[i].time < bin_end; i++)
        total += o->held[i].weight;
    t->bin_total = total;
    t->bin_open = true;
    ss_order_release(o, i - o->first);
}

/* Welford's recurrence. */
static void note_whole_bin(bin_record *r, double total)
{
    double gap = total - r->mean;
    r->least = r->count == 0 || total < r->least ? total : r->least;
    r->mean += gap / ++r->count;
    r->squares += gap * (total - r->mean);
}

/* One such outlier is enough to move an estimate of H. */
static void check_last_bin(const ss_trace *t)
{
    const bin_record *r = &t->whole_bins;
    if (r->count < ENOUGH_BINS || t->bin_total >= r->least ||
        r->mean - t->bin_total <= FAR_BELOW * sqrt(r->squares / r->count))
        return;
    ss_warn(t->order.events.warnings, SS_NOTE_LAST_BIN, t->order.events.source->line,
            "the last bin holds %.4g where the others hold about %.4g, probably as the input "
            "ends within it; that can bias H, and `drop-last` leaves it out",
            t->bin_total, r->mean);
}

ss_status ss_trace_read_bins(ss_trace *trace, double *x, size_t capacity, size_t *count,
                             ss_error *err)
{
    ss_trace *t = trace;
    if (t->width == 0)
        return SS_FAIL(err, SS_INVALID, "bins need a `width`");
    for (*count = 0; *count < capacity;) {
        const ss_event *event;
        SS_TRY(peek(&t->order, *count == 0, &event, err));
        if (!event && !(t->order.input_ended && t->bin_open && !t->drop_last))
            break;
        if (event && !t->have_origin) {
            t->bin_start = event->time;
            t->have_origin = true;
        }
        if (event && event->time >= t->bin_start && event->time - t->bin_start < t->width) {
            fill_bin(t);
            continue;
        }
        if (event)
            SS_TRY(check_distance(t, event, err));
        else
            check_last_bin(t);
        note_whole_bin(&t->whole_bins, t->bin_total);
        x[(*count)++] = t->bin_total;
        t->bin_start += t->width;
        t->bin_total = 0;
        t->bin_open = false;
    }
    if (capacity > 0 && t->whole_bins.count == 0)
        return SS_FAIL(err, SS_BAD_DATA,
                       "%s: the events fill no whole bin, so `drop-last` leaves nothing",
                       t->order.events.source->name);
    return SS_OK;
}
