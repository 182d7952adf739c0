#include "table/watch.h"

#include "table/rows.h"

#include <string.h>

static bool names_time(const char *name)
{
    static const char *const words[] = {"time", "timestamp", "epoch", "simtime", "unixtime"};
    if (ss_same_name(name, "t", true) || ss_same_name(name, "ts", true) ||
        ss_same_name(name, "interval start", true))
        return true;
    for (size_t length; *name; name += length + (name[length] != '\0')) {
        char word[16] = "";
        length = strcspn(name, " ._-([");
        ss_append(word, sizeof word, "%.*s", (int)length, name);
        for (size_t i = 0; i < SS_LENGTH(words); i++)
            if (ss_same_name(word, words[i], true))
                return true;
    }
    return false;
}

static bool is_time_of_day(const ss_column *column)
{
    return column->kind == SS_COLUMN_TIMES && column->example[2] == ':';
}

static ss_timing timing_of(const ss_layout *layout, size_t c)
{
    const ss_column *column = &layout->column[c];
    double first;
    if (column->kind == SS_COLUMN_TIMES)
        return SS_TIMED_SURELY;
    if (column->kind != SS_COLUMN_NUMBERS || column->units != SS_NO_UNITS)
        return SS_NOT_TIMED;
    bool is_epoch = ss_number_parse(column->example, &first) && ss_epoch_unit(first);
    if (names_time(column->name[0]))
        return is_epoch ? SS_TIMED_SURELY : SS_TIMED_BY_NAME;
    if (c > 0 || (*column->name[0] && !is_epoch))
        return SS_NOT_TIMED;
    return is_epoch ? SS_TIMED_BY_NAME : SS_TIMED_BY_PLACE;
}

/* Video is listed in the order of decoding, so its times are uneven by design. */
static void choose_times(ss_watch *w, const ss_layout *layout, size_t values)
{
    if (layout->has_frame_types)
        return;
    for (size_t c = 0; c < layout->columns; c++) {
        bool completes_date = w->timing == SS_TIMED_SURELY && c == w->time_column + 1 &&
                              strlen(layout->column[c - 1].example) == strlen("2024-01-31") &&
                              is_time_of_day(&layout->column[c]);
        if (timing_of(layout, c) > w->timing || completes_date) {
            w->timing = timing_of(layout, c);
            w->time_column = c;
        }
    }
    w->timing = w->time_column == values ? SS_NOT_TIMED : w->timing;
    w->timeline.is_time_of_day = is_time_of_day(&layout->column[w->time_column]);
}

/* A caller that asks for several columns deals with the kinds of row itself. */
static void start(ss_watch *w, const ss_choice *choice)
{
    const ss_layout *layout = choice->layout;
    w->started = true;
    for (size_t c = 0; !choice->as_events && c < layout->columns; c++)
        if (!choice->is_made || (layout->column[c].is_asked_for && c != choice->column))
            return;
    w->keys = ss_choose_keys(layout, choice->column, choice->as_events, w->census);
    if (!choice->as_events)
        choose_times(w, layout, choice->column);
    while (w->timing == SS_NOT_TIMED && w->keys > 0 &&
           w->census[w->keys - 1].role == SS_KEY_BY_TEXT)
        w->keys--;
}

static bool read_time(const ss_rows *r, size_t c, ss_ticks *time)
{
    ss_cell cell;
    if (r->layout->column[c].kind == SS_COLUMN_TIMES)
        return ss_row_date(r, c, time);
    ss_cell_read(&cell, ss_row_field(r, c), &r->layout->column[c].style);
    return cell.kind == SS_CELL_NUMBER && ss_ticks_from_decimal(cell.plain, cell.length, time);
}

void ss_watch_row(ss_watch *w, const ss_rows *r)
{
    ss_ticks time;
    if (!w->started)
        start(w, r->choice);
    for (ss_census *c = w->census; c < w->census + w->keys; c++)
        ss_census_add(c, ss_row_field(r, c->column), r->source->line);
    if (w->timing != SS_NOT_TIMED && read_time(r, w->time_column, &time))
        ss_timeline_add(&w->timeline, time, r->source->line);
    if (w->timing == SS_TIMED_BY_PLACE && w->timeline.rows == SS_TRIAL_ROWS &&
        !ss_timeline_is_on_grid(&w->timeline) && w->timeline.backs.count < SS_TRIAL_ROWS - 1)
        w->timing = SS_NOT_TIMED;
}
