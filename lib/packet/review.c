/* Turns what was seen of the rows into warnings, each with the way to mend the input. */
#include "packet/reader.h"

#include <math.h>
#include <string.h>

enum { TEXT_SIZE = 400, MOST_SORTED = 1 << 16 };

/* The units of the time column in a second, and that unit's name if it is not the second. */
static double unit_of_times(const ss_reader *r, const char **name)
{
    const ss_column *column = &r->layout.column[r->watch.time_column];
    const ss_time_unit *unit = ss_epoch_unit(ss_ticks_to_seconds(r->watch.timeline.first));
    unit = column->kind == SS_COLUMN_TIMES ? NULL : unit ? unit : ss_unit_in_name(column->name[0]);
    *name = unit && unit->decimals > 0 ? unit->name : NULL;
    return unit ? (double)ss_ten_to[unit->decimals] : 1;
}

static double in_seconds(const ss_reader *r, ss_ticks time)
{
    const char *unit;
    return ss_ticks_to_seconds(time) / unit_of_times(r, &unit);
}

/* Times that jitter go in the middle of their bins. */
static void append_binning(const ss_reader *r, ss_ticks step, char *text)
{
    const ss_timeline *t = &r->watch.timeline;
    char name[SS_NAME_SIZE];
    const char *unit;
    unit_of_times(r, &unit);
    ss_append(text, TEXT_SIZE, " `trace` `width=%.*g`", t->jitters ? 4 : 12, in_seconds(r, step));
    if (t->jitters)
        ss_append(text, TEXT_SIZE, " `origin=%.15g`", in_seconds(r, t->least - t->step / 2));
    if (t->backs.count > 0)
        ss_append(text, TEXT_SIZE, " `reorder=%.0f`", ceil(in_seconds(r, t->most - t->least)));
    if (unit)
        ss_append(text, TEXT_SIZE, " `time-unit=%s`", unit);
    ss_refer_to_column(&r->layout, r->watch.time_column, name);
    ss_append_setting(text, TEXT_SIZE, "column", name);
    ss_refer_to_column(&r->layout, r->column, name);
    ss_append_setting(text, TEXT_SIZE, "weight", name);
    ss_append(text, TEXT_SIZE, "%s", r->given);
}

/* Whether the times, in whatever order, fill most of an even grid. */
static bool is_dense(const ss_timeline *t)
{
    return t->divisor > 0 && (t->most - t->least) / t->divisor < 2 * (ss_ticks)t->rows;
}

static void append_sorting(const ss_reader *r, char *text)
{
    const ss_timeline *t = &r->watch.timeline;
    const ss_layout *layout = &r->layout;
    if (is_dense(t) && t->rows <= MOST_SORTED && t->repeats.count == 0 && !r->counting) {
        ss_append(text, TEXT_SIZE, "put them in order with");
        append_binning(r, t->divisor, text);
        return;
    }
    char sort[80] = "sort";
    if (layout->delimiter == '\t')
        ss_append(sort, sizeof sort, " -t \"$(printf '\\t')\"");
    else if (layout->delimiter != SS_BLANKS)
        ss_append(sort, sizeof sort, " -t '%c'", layout->delimiter);
    ss_append(sort, sizeof sort, " -k %zu%s", r->watch.time_column + 1,
              layout->column[r->watch.time_column].kind == SS_COLUMN_TIMES ? "b" : "g");
    if (layout->last_title == 0)
        ss_append(text, TEXT_SIZE, "sort them with %s FILE", sort);
    else
        ss_append(text, TEXT_SIZE, "sort them with { sed %.0fq FILE; sed 1,%.0fd FILE | %s; }",
                  (double)layout->last_title, (double)layout->last_title, sort);
}

/* The first column that may tell several series apart, or NULL. */
static const ss_census *find_series_key(const ss_watch *w)
{
    for (const ss_census *c = w->census; c < w->census + w->keys; c++)
        if (c->kinds > 1 && c->kind[0].rows > 1)
            return c;
    return NULL;
}

static void append_picking(const ss_reader *r, char *text)
{
    const ss_census *key = find_series_key(&r->watch);
    ss_append(text, TEXT_SIZE, "if the rows belong to several series, pick one with");
    if (key)
        ss_append_filter(key, &r->layout, text, TEXT_SIZE);
    else
        ss_append(text, TEXT_SIZE, " `where=COLUMN=VALUE`");
}

/* A column that is only named "time" may hold durations, which have no order to keep. */
static void review_order(ss_reader *r)
{
    const ss_timeline *t = &r->watch.timeline;
    uint64_t steps = t->rows - 1, backs = t->backs.count;
    bool reversed = backs + t->repeats.count == steps && backs > 1;
    bool restarts = t->restarts.count == backs && 4 * backs <= steps;
    bool shuffled = is_dense(t) && t->rows >= 16 && t->repeats.count == 0 &&
                    (t->most - t->least) / t->divisor >= (ss_ticks)steps;
    bool evident = r->watch.timing == SS_TIMED_SURELY ||
                   (reversed && t->rows >= 8 && is_dense(t)) ||
                   ((restarts || 10 * backs <= steps) && ss_timeline_is_on_grid(t)) ||
                   (r->watch.timing == SS_TIMED_BY_NAME && (shuffled || 20 * backs <= steps));
    char text[TEXT_SIZE] = "";
    if (!evident)
        return;
    if (restarts) {
        ss_append(text, sizeof text, "the time restarts here%s; ",
                  backs > 1 ? " and again later" : "");
        append_picking(r, text);
        ss_append(text, sizeof text, ", or keep the first with sed %.0fq",
                  (double)t->backs.line - 1);
    } else {
        ss_append(text, sizeof text, "the rows %s: the time steps back at %.0f of %.0f; ",
                  reversed ? "run backwards" : "are out of order", (double)backs, (double)t->rows);
        append_sorting(r, text);
    }
    ss_reader_note(r, SS_NOTE_ORDER, t->backs.line, "%s", text);
}

static void review_repeats(ss_reader *r)
{
    const ss_timeline *t = &r->watch.timeline;
    char text[TEXT_SIZE] = "";
    ss_append(text, sizeof text, "the time repeats in %.0f of %.0f rows; ",
              (double)t->repeats.count, (double)t->rows);
    append_picking(r, text);
    ss_append(text, sizeof text, "; drop copies with uniq; or add up the rows of each time with");
    append_binning(r, t->widest_step, text);
    ss_reader_note(r, SS_NOTE_ORDER, t->repeats.line, "%s", text);
}

static void review_step(ss_reader *r)
{
    const ss_timeline *t = &r->watch.timeline;
    char text[TEXT_SIZE] = "";
    ss_append(text, sizeof text,
              "the time step changes from %.6g s to %.6g s after %.0f rows; keep those with sed "
              "%.0fq or, if the values are amounts and not rates, add them up with",
              in_seconds(r, t->old_step), in_seconds(r, t->new_step), (double)t->rows_before_change,
              (double)t->changes.line - 1);
    append_binning(r, t->widest_step, text);
    ss_reader_note(r, SS_NOTE_STEP, t->changes.line, "%s", text);
}

static void review_gaps(ss_reader *r)
{
    const ss_timeline *t = &r->watch.timeline;
    const ss_unevenness *u = &t->unevenness;
    char text[TEXT_SIZE] = "";
    ss_append(text, sizeof text,
              "the times are uneven: %.0f gap%s, the first above this line, leave%s %.0f of %.0f "
              "steps of %.*g s without a row; ",
              (double)u->gaps.count, u->gaps.count > 1 ? "s" : "", u->gaps.count > 1 ? "" : "s",
              u->absent, u->absent + (double)(t->rows - t->repeats.count), t->jitters ? 4 : 12,
              in_seconds(r, t->step));
    if (r->counting) {
        ss_append(text, sizeof text,
                  "an increment across a gap covers several steps, so use a stretch without one");
    } else {
        ss_append(text, sizeof text, "if nothing happened then, fill in zeros with");
        append_binning(r, t->widest_step, text);
    }
    ss_reader_note(r, SS_NOTE_GAPS, u->gaps.line, "%s", text);
}

static void review_times(ss_reader *r)
{
    const ss_timeline *t = &r->watch.timeline;
    uint64_t irregular = t->unevenness.uneven + t->repeats.count + t->backs.count;
    bool by_place = r->watch.timing == SS_TIMED_BY_PLACE;
    if (by_place && t->rows < 8)
        return;
    if (t->backs.count > 0) {
        review_order(r);
        return;
    }
    if (!ss_timeline_is_on_grid(t) || (by_place && 5 * irregular > 3 * t->rows))
        return;
    if (t->repeats.count > 0)
        review_repeats(r);
    if (t->changes.count > 0)
        review_step(r);
    if (t->unevenness.gaps.count > 0)
        review_gaps(r);
}

/* Under a heading such as "host", rows are surely several series only if no time says otherwise. */
static bool review_kinds(ss_reader *r)
{
    const ss_watch *w = &r->watch;
    for (const ss_census *c = w->census; c < w->census + w->keys; c++) {
        char text[TEXT_SIZE] = "";
        bool by_name = c->role == SS_KEY_BY_NAME && w->timing == SS_NOT_TIMED &&
                       c->kind[0].rows >= 8 && c->kind[1].rows >= 8;
        if (c->kinds < 2 || !(c->role < SS_KEY_BY_NAME || by_name))
            continue;
        ss_describe_mixture(c, &r->layout, text, sizeof text);
        ss_reader_note(r, SS_NOTE_MIXED, c->line, "%s", text);
        return true;
    }
    return false;
}

static void review_counter(ss_reader *r)
{
    const ss_rising *rising = &r->watch.rising;
    const ss_tally *resets = &r->counter.resets;
    char others[80] = "";
    if (resets->count > 0)
        ss_reader_note(
            r, SS_NOTE_COUNTER, resets->line,
            "the counter is reset here (resets in all: %.0f); the increment at a reset is "
            "only what was counted after it",
            (double)resets->count);
    if (r->counting || r->as_events || !ss_rising_is_counter_that_falls(rising))
        return;
    if (rising->falls.count > 1)
        ss_append(others, sizeof others, " and at %s %.0f (%.0f times in all)",
                  r->layout.columns ? "line" : "sample", (double)rising->second_fall,
                  (double)rising->falls.count);
    ss_reader_note(r, SS_NOTE_COUNTER, rising->falls.line,
                   "the series only rises, but falls here%s, as a counter does when it wraps or is "
                   "reset; read it with `counter`, and take no differences of it",
                   others);
}

void ss_review(ss_reader *r)
{
    ss_timeline_settle(&r->watch.timeline);
    if (!review_kinds(r) && r->watch.timing != SS_NOT_TIMED && r->watch.timeline.rows > 1)
        review_times(r);
    review_counter(r);
}
