/* Turns what was seen of rows that could not be placed into warnings, each with the flaw that lies
 * behind it. */
#include "table/watch.h"

/* NULL for the second. */
static const ss_time_unit *unit_of_times(const ss_watch *w, const ss_layout *layout)
{
    const ss_time_unit *unit =
        ss_unit_of_time_column(&layout->column[w->time_column], w->timeline.first);
    return unit && unit->parts != unit->seconds ? unit : NULL;
}

double ss_watched_seconds(const ss_watch *w, const ss_layout *layout, ss_ticks time)
{
    const ss_time_unit *unit = unit_of_times(w, layout);
    return ss_ticks_to_seconds(time) / (unit ? (double)unit->parts / (double)unit->seconds : 1);
}

/* A step is known only roughly if the times jitter. */
static double step_in_seconds(const ss_watch *w, const ss_rows *r, ss_ticks step)
{
    return step ? ss_to_digits(ss_watched_seconds(w, r->layout, step),
                               w->timeline.jitter > 0 ? 4 : 12)
                : 0;
}

/* Fills in the flaw of a warning about the times, if it is a new one. Times that jitter go in the
 * middle of their bins. A column of a list of events is right in any order. */
static void describe(const ss_watch *w, const ss_rows *r, ss_flaw_kind kind, ss_ticks step,
                     ss_flaw *flaw)
{
    const ss_timeline *t = &w->timeline;
    const ss_time_unit *unit = unit_of_times(w, r->layout);
    if (!flaw)
        return;
    flaw->kind = kind;
    flaw->spoils = !ss_lists_events(r->layout);
    for (const ss_row_kinds *c = w->key; c < w->key + w->keys && !*flaw->key; c++)
        if (ss_tells_kinds_apart(c, r->layout) && c->kind[0].rows > 1)
            ss_name_one_kind(c, r->layout, flaw->key, sizeof flaw->key);
    ss_refer_to_column(r->layout, w->time_column, flaw->times, sizeof flaw->times);
    ss_refer_to_column(r->layout, r->choice->column, flaw->values, sizeof flaw->values);
    flaw->time_unit = unit ? unit->name : NULL;
    flaw->step = step_in_seconds(w, r, step);
    flaw->origin = t->jitter > 0 ? ss_watched_seconds(w, r->layout, t->least - t->step / 2) : NAN;
    flaw->span = t->backs.count > 0 ? ss_watched_seconds(w, r->layout, t->most - t->least) : 0;
}

/* Whether the times, in whatever order, fill most of an even grid. */
static bool is_dense(const ss_timeline *t)
{
    return t->divisor > 0 && (t->most - t->least) / t->divisor < 2 * (ss_ticks)t->rows;
}

/* A column that is only named "time" may hold durations, which have no order to keep. */
static void review_order(const ss_watch *w, const ss_rows *r)
{
    const ss_timeline *t = &w->timeline;
    uint64_t steps = t->rows - 1, backs = t->backs.count;
    bool reversed = backs + t->repeats.count == steps && backs > 1;
    bool restarts = t->restarts.count == backs && 4 * backs <= steps;
    bool shuffled = is_dense(t) && t->rows >= 16 && t->repeats.count == 0 &&
                    (t->most - t->least) / t->divisor >= (ss_ticks)steps;
    bool evident = w->timing == SS_TIMED_SURELY ||
                   (reversed && t->rows >= 8 && (is_dense(t) || ss_timeline_is_on_grid(t))) ||
                   ((restarts || 10 * backs <= steps) && ss_timeline_is_on_grid(t)) ||
                   (w->timing == SS_TIMED_BY_NAME && (shuffled || 20 * backs <= steps));
    if (evident && restarts)
        describe(w, r, SS_FLAW_RESTART, 0,
                 ss_warn(r->warnings, SS_WARN_ORDER, t->backs.line, "the time restarts here%s",
                         backs > 1 ? " and again later" : ""));
    else if (evident)
        describe(w, r, SS_FLAW_DISORDER, 0,
                 ss_warn(r->warnings, SS_WARN_ORDER, t->backs.line,
                         "the rows %s: the time steps back at %.0f of %.0f",
                         reversed ? "run backwards" : "are out of order", (double)backs,
                         (double)t->rows));
}

static void review_gaps(const ss_watch *w, const ss_rows *r)
{
    const ss_timeline *t = &w->timeline;
    const ss_unevenness *u = &t->unevenness;
    ss_flaw *flaw =
        ss_warn(r->warnings, SS_WARN_GAPS, u->gaps.line,
                "the times are uneven: %.0f gap%s, the first above this line, leave%s %.0f of %.0f "
                "steps of %.12g s without a row",
                (double)u->gaps.count, u->gaps.count > 1 ? "s" : "", u->gaps.count > 1 ? "" : "s",
                u->absent, u->absent + (double)(t->rows - t->repeats.count),
                step_in_seconds(w, r, t->step));
    describe(w, r, SS_FLAW_GAPS, t->widest_step, flaw);
    if (flaw && !r->choice->as_events && u->absent <= SS_HARMLESS_GAPS * (double)t->rows)
        flaw->spoils = false;
}

static void review_times(const ss_watch *w, const ss_rows *r)
{
    const ss_timeline *t = &w->timeline;
    uint64_t irregular =
        t->unevenness.uneven + t->repeats.count + (t->descends ? 0 : t->backs.count);
    bool by_place = w->timing == SS_TIMED_BY_PLACE;
    if (by_place && t->rows < 8)
        return;
    if (t->backs.count > 0 && !(t->descends && t->changes.count > 0))
        review_order(w, r);
    if ((t->backs.count > 0 && !t->descends) || !ss_timeline_is_on_grid(t) ||
        (by_place && 5 * irregular > 3 * t->rows))
        return;
    if (t->repeats.count > 0)
        describe(w, r, SS_FLAW_REPEATS, t->widest_step,
                 ss_warn(r->warnings, SS_WARN_ORDER, t->repeats.line,
                         "the time repeats in %.0f of %.0f rows", (double)t->repeats.count,
                         (double)t->rows));
    if (t->changes.count > 0)
        describe(w, r, SS_FLAW_NEW_STEP, t->widest_step,
                 ss_warn(r->warnings, SS_WARN_STEP, t->changes.line,
                         "the time step changes from %.6g s to %.6g s after %.0f rows",
                         ss_watched_seconds(w, r->layout, t->old_step),
                         ss_watched_seconds(w, r->layout, t->new_step),
                         (double)t->rows_before_change));
    if (t->unevenness.gaps.count > 0)
        review_gaps(w, r);
}

/* A bin is too low if it lacks the rows of a series, unless those were left out for being 0. */
static void review_binned_series(const ss_watch *w, const ss_rows *r)
{
    enum { LEAST_ROWS = 32, ROWS_FOR_A_GAP = 10 };
    const ss_timeline *t = &w->timeline;
    const ss_unevenness *u = &t->unevenness;
    if (t->rows >= LEAST_ROWS && u->gaps.count > 0 && ROWS_FOR_A_GAP * u->uneven < t->rows &&
        t->repeats.count + t->backs.count + t->changes.count == 0)
        review_gaps(w, r);
}

/* Under a heading such as "host", rows are surely several series if they take turns, or else if no
 * time says otherwise. */
const ss_row_kinds *ss_find_mixture(const ss_watch *w, const ss_layout *layout)
{
    for (const ss_row_kinds *c = w->key; c < w->key + w->keys; c++) {
        bool by_name =
            c->role == SS_KEY_BY_NAME && c->kind[0].rows >= 8 && c->kind[1].rows >= 8 &&
            (w->timing == SS_NOT_TIMED || (c->returns && w->timeline.repeats.count == 0));
        if (ss_tells_kinds_apart(c, layout) && (c->role < SS_KEY_BY_NAME || by_name))
            return c;
    }
    return NULL;
}

static void review_kinds(const ss_row_kinds *c, const ss_rows *r)
{
    char text[400] = "";
    ss_describe_mixture(c, text, sizeof text);
    ss_flaw *flaw = ss_spoil(ss_warn(r->warnings, SS_WARN_MIXED, c->line, "%s", text));
    if (flaw) {
        flaw->kind = SS_FLAW_MIXED_ROWS;
        ss_name_one_kind(c, r->layout, flaw->key, sizeof flaw->key);
    }
}

void ss_review_rows(ss_watch *w, const ss_rows *r)
{
    ss_timeline_settle(&w->timeline);
    const ss_row_kinds *mixture = ss_find_mixture(w, r->layout);
    if (mixture)
        review_kinds(mixture, r);
    if (mixture || w->timing == SS_NOT_TIMED || w->timeline.rows < 2 || w->is_placed)
        return;
    if (r->choice->as_events)
        review_binned_series(w, r);
    else
        review_times(w, r);
}
