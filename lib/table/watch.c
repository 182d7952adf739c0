#include "table/watch.h"

/* Text with digits, under a heading of times or else in the first column with a clock's colon. */
static bool looks_like_times(const ss_column *column, bool is_first)
{
    const char *text = column->example;
    return column->kind == SS_COLUMN_TEXT && strpbrk(text, "0123456789") &&
           (ss_names_times(column->name[0]) || ss_names_dates(column->name[0]) ||
            (is_first && ss_has_clock(text)));
}

static void doubt_unread_times(const ss_rows *r)
{
    for (size_t c = 0; c < r->layout->columns; c++)
        if (looks_like_times(&r->layout->column[c], c == 0))
            ss_warn(r->warnings, SS_WARN_UNREAD_TIMES, r->source->line,
                    "column %zu seems to hold times, but '%.40s' is in no known form, so the rows "
                    "are not checked for gaps; `time-format` can describe it",
                    c + 1, r->layout->column[c].example);
}

/* A caller that asks for several columns deals with the kinds of row itself. */
static bool reads_one_series(const ss_choice *choice)
{
    for (size_t c = 0; c < choice->layout->columns; c++)
        if (choice->layout->column[c].is_asked_for && c != choice->column)
            return false;
    return choice->is_made && !choice->as_events;
}

void ss_watch_start(ss_watch *w, const ss_rows *r)
{
    const ss_layout *layout = r->layout;
    const ss_choice *choice = r->choice;
    bool is_series = reads_one_series(choice);
    w->started = true;
    w->dates.mends_changes = !choice->as_events;
    if (!choice->as_events)
        w->timing =
            ss_find_times(layout, choice->is_made ? choice->column : SIZE_MAX, &w->time_column);
    else if (w->time_column < layout->columns)
        w->timing = ss_timing_of(layout, w->time_column);
    w->times_mark_rows = layout->columns > 1 && w->timing != SS_NOT_TIMED &&
                         (w->timing == SS_TIMED_SURELY ||
                          (w->time_column == 0 &&
                           (layout->first_column_rises || ss_counts_from_1970(layout->column))));
    if (is_series && w->timing < SS_TIMED_BY_NAME && !layout->has_frame_types)
        doubt_unread_times(r);
    bool is_binned_series =
        w->minds_gaps && w->timing == SS_TIMED_SURELY && !ss_lists_events(layout);
    w->timing = is_series || is_binned_series ? w->timing : SS_NOT_TIMED;
    if (is_series || choice->as_events)
        w->keys = ss_choose_keys(layout, choice->column, choice->as_events, w->key);
    while (w->timing == SS_NOT_TIMED && w->keys > 0 && w->key[w->keys - 1].role == SS_KEY_BY_TEXT)
        w->keys--;
}

static bool starts_named_series(const ss_watch *w, const ss_rows *r)
{
    for (const ss_row_kinds *c = w->key; c < w->key + w->keys; c++) {
        char text[sizeof c->kind->text];
        ss_field_copy(ss_row_field(r, c->column), text, sizeof text);
        if (c->role == SS_KEY_BY_NAME && c->kinds == 1 && strcmp(text, c->kind[0].text) != 0)
            return true;
    }
    return false;
}

/* Events are placed by this guess, and a column of words may tell against it. */
static ss_status place_date(ss_watch *w, const ss_rows *r, const ss_date *date)
{
    int64_t added = w->dates.added;
    if (!date->has_day && date->second < w->dates.last.second)
        w->dates.keeps_day |= starts_named_series(w, r);
    SS_TRY(ss_next_date(&w->dates, r->layout, &r->layout->column[w->time_column].dates, date,
                        &w->time, r->warnings, r->source->line, &w->failure));
    if (!date->has_day && w->dates.added > added && r->choice->as_events && r->layout->words > 0)
        ss_warn(
            r->warnings, SS_WARN_MIDNIGHT, r->source->line,
            "the clock starts again here, and the rows are taken to go straight on; if a "
            "column has their dates, give `time-format`, and if one tells series apart, `where`");
    return SS_OK;
}

static bool read_date(ss_watch *w, const ss_rows *r)
{
    const ss_date_style *style = &r->layout->column[w->time_column].dates;
    ss_date date;
    char text[48];
    if (ss_date_in_row(r->layout, style, &r->row, ss_row_place(r, w->time_column), &w->memo, &date))
        return place_date(w, r, &date) == SS_OK;
    ss_field_copy(ss_row_field(r, w->time_column), text, sizeof text);
    ss_set_message(&w->failure, SS_CAUSE_TIME_FORM,
                   "'%s' is not a number or a time like the others", text);
    return false;
}

/* Where the time itself is not needed, a glance will do. */
static bool read_time(ss_watch *w, const ss_rows *r)
{
    ss_column *column = &r->layout->column[w->time_column];
    ss_field field = ss_row_field(r, w->time_column);
    ss_cell cell;
    if (column->dates.form && (w->timing != SS_NOT_TIMED || r->choice->as_events))
        return read_date(w, r);
    if (w->timing == SS_NOT_TIMED)
        return ss_starts_like_number(field);
    ss_cell_read(&cell, field, &column->style);
    return cell.kind == SS_CELL_NUMBER && ss_ticks_from_decimal(cell.plain, cell.length, &w->time);
}

bool ss_watch_time(ss_watch *w, const ss_rows *r)
{
    if (!w->started)
        ss_watch_start(w, r);
    w->has_time = w->time_column < r->layout->columns && read_time(w, r);
    w->has_had_time |= w->has_time;
    return w->has_time;
}

/* A row that merely lacks its time shows as a gap. After a date that was not understood, the later
 * ones would be misplaced. */
static void stop_timing(ss_watch *w, const ss_rows *r)
{
    if (!r->layout->column[w->time_column].dates.form ||
        ss_cell_kind_of(ss_row_field(r, w->time_column)) == SS_CELL_MISSING)
        return;
    ss_warn(r->warnings, SS_WARN_UNREAD_TIMES, r->source->line,
            "the rows are not checked for gaps from here on: %s", w->failure.message);
    w->timing = SS_NOT_TIMED;
}

void ss_watch_row(ss_watch *w, const ss_rows *r)
{
    for (ss_row_kinds *c = w->key; c < w->key + w->keys; c++)
        ss_count_kind(c, ss_row_field(r, c->column), r->source->line);
    if (w->timing != SS_NOT_TIMED && w->has_time)
        ss_timeline_add(&w->timeline, w->time, r->source->line);
    else if (w->timing != SS_NOT_TIMED)
        stop_timing(w, r);
    if (w->timing == SS_TIMED_BY_PLACE && w->timeline.rows == SS_TRIAL_ROWS &&
        !ss_timeline_is_on_grid(&w->timeline) && w->timeline.backs.count < SS_TRIAL_ROWS - 1)
        w->timing = SS_NOT_TIMED;
}
