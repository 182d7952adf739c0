/* Puts slightly unordered events in order, then gives their gaps or bins them. */
#include "core/memory.h"
#include "core/methods.h"
#include "io/events.h"

#include <math.h>
#include <selfsim/packet.h>
#include <string.h>

typedef struct {
    double width, reorder, max_empty;
    ss_text weight, origin;
    bool gaps, drop_last;
} trace_settings;

static const ss_option options[] = {
    {"width", SS_REAL_AT(trace_settings, width), "[1e-15, 1e18]", NULL,
     "the width of a bin, in seconds"},
    {"weight", SS_TEXT_AT(trace_settings, weight), NULL, NULL,
     "the column to add up, such as sizes; else events count 1"},
    {"origin", SS_TEXT_AT(trace_settings, origin), NULL, NULL,
     "when the first bin starts; else at the first event"},
    {"gaps", SS_FLAG_AT(trace_settings, gaps), NULL, NULL, "the input is the times between events"},
    {"reorder", SS_REAL_AT(trace_settings, reorder), "[0, 1e18]", "1",
     "how many seconds an event may step back"},
    {"max-empty", SS_WHOLE_AT(trace_settings, max_empty), "[0, 1e18]", "1e7",
     "the longest run of empty bins to allow"},
    {"drop-last", SS_FLAG_AT(trace_settings, drop_last), NULL, NULL,
     "leave out the last bin, which the input may end within"},
    {0},
};

static const ss_about about = {.name = "trace", .summary = "timed events", .options = options};

/* No more than this many events wait for stragglers. */
enum { MOST_HELD = 1 << 18 };

enum { ENOUGH_BINS = 16, FAR_BELOW = 4 /* standard deviations */ };

typedef struct {
    double count, mean, squares, least;
} bin_record;

struct ss_trace {
    ss_events events;
    ss_ticks width, reorder, max_empty;

    ss_event *held; /* held[first..end) are in order */
    size_t first, end, capacity;
    bool input_ended, any_released;
    ss_ticks last_released;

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
    bool decimal = ss_decimal_parse(text, text + length, &number) == text + length;
    if (decimal ? ss_ticks_from_decimal(text, length, origin)
                : ss_ticks_from_date(text, length, origin))
        return SS_OK;
    return SS_FAIL(err, SS_INVALID, "`origin` is seconds or an ISO 8601 time, not '%.40s'", text);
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
    SS_TRY(ss_events_init(&t->events, reader, s.weight.text, s.gaps, err));
    if (!t->events.gaps)
        ss_ticks_from_double(s.reorder, &t->reorder);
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
        free(trace->held);
    free(trace);
}

static ss_status hold(ss_trace *t, ss_event event, ss_error *err)
{
    const ss_event *latest = t->end > t->first ? &t->held[t->end - 1] : NULL;
    ss_ticks back = (latest ? latest->time : t->last_released) - event.time;
    if ((latest && back > t->reorder) || (t->any_released && event.time < t->last_released))
        return SS_FAIL_AT(&t->events.reader->source, err,
                          "the time steps back %g s; mend the stray time, sort the input, or raise "
                          "`reorder`",
                          ss_ticks_to_seconds(back));
    if (t->held && t->end == t->capacity && t->first > t->end / 2) {
        memmove(t->held, t->held + t->first, (t->end - t->first) * sizeof *t->held);
        t->end -= t->first;
        t->first = 0;
    }
    SS_RESERVE(t->held, t->capacity, t->end + 1, err);
    size_t i = t->end++;
    for (; i > t->first && t->held[i - 1].time > event.time; i--)
        t->held[i] = t->held[i - 1];
    t->held[i] = event;
    return SS_OK;
}

static bool earliest_is_settled(const ss_trace *t)
{
    return t->end > t->first && (t->input_ended || t->end - t->first > MOST_HELD ||
                                 t->held[t->end - 1].time - t->held[t->first].time >= t->reorder);
}

/* The next event in order of time, or NULL at the end or, unless `wait`, at a stall. */
static ss_status peek(ss_trace *t, bool wait, const ss_event **next, ss_error *err)
{
    ss_line_kind kind = SS_LINE_CONTENT;
    while (!earliest_is_settled(t) && !t->input_ended && kind == SS_LINE_CONTENT) {
        ss_event event;
        SS_TRY(ss_events_next(&t->events, wait, &event, &kind, err));
        t->input_ended = kind == SS_LINE_END;
        if (kind == SS_LINE_CONTENT)
            SS_TRY(hold(t, event, err));
    }
    *next = earliest_is_settled(t) ? &t->held[t->first] : NULL;
    if (!*next && t->input_ended && !t->any_released)
        return SS_FAIL(err, SS_BAD_DATA, "%s: there are no events in the input",
                       t->events.reader->source.name);
    return SS_OK;
}

static void release(ss_trace *t)
{
    t->last_released = t->held[t->first++].time;
    t->any_released = true;
}

ss_status ss_trace_read_events(ss_trace *trace, double *gap, double *weight, size_t capacity,
                               size_t *count, ss_error *err)
{
    for (*count = 0; *count < capacity; ++*count) {
        const ss_event *event;
        SS_TRY(peek(trace, *count == 0, &event, err));
        if (!event)
            break;
        gap[*count] =
            trace->any_released ? ss_ticks_to_seconds(event->time - trace->last_released) : 0;
        weight[*count] = event->weight;
        release(trace);
    }
    return SS_OK;
}

static ss_status check_distance(const ss_trace *t, const ss_event *event, ss_error *err)
{
    ss_ticks ahead = event->time - t->bin_start;
    if (ahead < 0)
        ss_set_message(err, SS_CAUSE_OTHER, "this event is %g s before `origin`",
                       ss_ticks_to_seconds(-ahead));
    else if (ahead / t->width - 1 > t->max_empty)
        ss_set_message(err, SS_CAUSE_OTHER,
                       "the time jumps ahead %g s, which would be %.3g empty bins; mend the stray "
                       "time, or raise `max-empty`",
                       ss_ticks_to_seconds(ahead), (double)ahead / (double)t->width);
    else
        return SS_OK;
    ss_prefix_message(err, "%s:%.0f", t->events.reader->source.name, (double)event->place);
    return SS_BAD_DATA;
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
    char text[256] = "";
    if (r->count < ENOUGH_BINS || t->bin_total >= r->least ||
        r->mean - t->bin_total <= FAR_BELOW * sqrt(r->squares / r->count))
        return;
    ss_append(text, sizeof text,
              "the last bin holds %.4g where the others hold about %.4g, probably as the input "
              "ends within it; that can bias H, and `drop-last` leaves it out",
              t->bin_total, r->mean);
    ss_reader_note(t->events.reader, SS_NOTE_LAST_BIN, t->events.reader->source.line, text);
}

ss_status ss_trace_read_bins(ss_trace *trace, double *x, size_t capacity, size_t *count,
                             ss_error *err)
{
    ss_trace *t = trace;
    if (t->width == 0)
        return SS_FAIL(err, SS_INVALID, "bins need a `width`");
    for (*count = 0; *count < capacity;) {
        const ss_event *event;
        SS_TRY(peek(t, *count == 0, &event, err));
        if (!event && !(t->input_ended && t->bin_open && !t->drop_last))
            break;
        if (event && !t->have_origin) {
            t->bin_start = event->time;
            t->have_origin = true;
        }
        if (event && event->time >= t->bin_start && event->time - t->bin_start < t->width) {
            t->bin_total += event->weight;
            t->bin_open = true;
            release(t);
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
                       t->events.reader->source.name);
    return SS_OK;
}
