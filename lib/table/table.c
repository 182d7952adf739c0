#include "table/table.h"

void ss_table_release(ss_table *t)
{
    free(t->rows.row.field);
    free(t->pending.field);
}

static ss_status pass_unless_sample(ss_table *t, bool *passed, ss_error *err)
{
    ss_rows *r = &t->rows;
    ss_watch *w = &t->watch;
    bool has_time = ss_watch_time(w, r);
    *passed = false;
    if (!has_time && w->times_mark_rows && w->has_had_time && !r->is_piece)
        SS_TRY(ss_pass_closing_rows(r, w->time_column, passed, err));
    if (!*passed && !r->is_piece && r->layout->headers > 0 &&
        !(has_time && ss_starts_like_number(r->row.field[r->row.count - 1])))
        SS_TRY(ss_pass_repeated_header(r, w->times_mark_rows, passed, err));
    if (*passed)
        return SS_OK;
    if (!has_time || !w->times_mark_rows || w->time_column > 0)
        SS_TRY(ss_refuse_end_of_table(r, err));
    SS_TRY(ss_check_row(r, err));
    ss_watch_row(w, r);
    return SS_OK;
}

ss_status ss_table_next_row(ss_table *t, bool wait, ss_line_kind *kind, ss_error *err)
{
    for (bool passed = true; passed;) {
        SS_TRY(ss_next_row(&t->rows, wait, kind, err));
        if (*kind != SS_LINE_CONTENT || t->rows.choice->whole_rows)
            break;
        SS_TRY(pass_unless_sample(t, &passed, err));
    }
    return SS_OK;
}

/* Takes lines that hold one plain number and nothing else, for as long as they come. */
static size_t read_plain_lines(const ss_rows *r, double *x, size_t capacity)
{
    ss_source *s = r->source;
    ss_column *column = r->layout->column;
    if (column->style.mark == ',' || column->style.wary || !column->thousands.settled ||
        !ss_column_is_plain(r->layout, 0) || ss_filter_is_active(&r->filter) || s->inside_line ||
        r->blank_line)
        return 0;
    ss_finish_line_end(s);
    const char *first = s->data + s->start, *p = first;
    size_t n = ss_decimal_parse_lines(&p, s->data + s->end, x, capacity);
    if (!column->style.mark && memchr(first, '.', (size_t)(p - first)))
        column->style.mark = '.';
    s->start += (size_t)(p - first);
    s->line += n;
    return n;
}

/* The same for one column of a table, while its times are watched. `times` may be NULL. */
static size_t read_plain_rows(const ss_rows *r, ss_watch *w, double *x, ss_ticks *times,
                              size_t capacity)
{
    ss_source *s = r->source;
    enum { LONGEST_PLAIN_ROW = 1024 };
    bool timed = w->timing != SS_NOT_TIMED;
    ss_plain_shape shape;
    bool is_on_trial = w->timing == SS_TIMED_BY_PLACE && w->timeline.rows < SS_TRIAL_ROWS;
    if (r->choice->whole_rows || is_on_trial ||
        !ss_plain_start(r, w, timed ? w->time_column : SIZE_MAX, r->choice->column, &shape))
        return 0;
    const char *p = s->data + s->start, *last = s->data + s->end;
    size_t n = 0;
    for (; n < capacity; n++) {
        ss_plain when = {.text = p}, value = {.text = p};
        ss_ticks time = 0;
        /* With the line's end found apart, the processor can overlap this row and the next. */
        const char *end = memchr(p, '\n', ss_min((size_t)(last - p), LONGEST_PLAIN_ROW));
        if (!end || !ss_plain_row(p, &shape, &when, &value) || !ss_plain_value(&value, &x[n]) ||
            (timed && !ss_plain_time(&when, SS_TICK_DIGITS, &time)))
            break;
        if (times)
            times[n] = time;
        if (timed && !w->is_placed)
            ss_timeline_add(&w->timeline, time, s->line + n + 1);
        p = end + 1;
    }
    s->start = (size_t)(p - s->data);
    s->line += n;
    return n;
}

static size_t read_plain(ss_table *t, double *x, ss_ticks *times, size_t capacity)
{
    const ss_rows *r = &t->rows;
    size_t n = r->layout->columns == 1 ? read_plain_lines(r, x, capacity)
                                       : read_plain_rows(r, &t->watch, x, times, capacity);
    ss_column *column = &r->layout->column[r->choice->column];
    if (n == 0)
        return 0;
    column->previous = x[n - 1];
    ss_add_to_total(&column->totals, x, n, r->source->line + 1 - n);
    if (!times)
        ss_rising_add(&t->rules->rising, x, n, r->source->line + 1 - n);
    return n;
}

static void take_whole_row(ss_table *t)
{
    ss_rows *r = &t->rows;
    ss_fields row = r->row;
    /* A delimiter may end a row. */
    if (row.count > 1 && row.field[row.count - 1].length == 0 &&
        (row.count != r->layout->columns ||
         r->layout->column[row.count - 1].kind == SS_COLUMN_EMPTY))
        row.count--;
    if (row.count > 1 && !r->choice->name[0])
        ss_warn(r->warnings, SS_WARN_ROWS, r->source->line,
                "several numbers on a line are read in order, as one series; `column=N` "
                "picks a column, and `column=all` confirms this");
    r->row = t->pending;
    t->pending = row;
}

static ss_status take_list(ss_table *t, ss_field list, ss_error *err)
{
    const ss_rows *r = &t->rows;
    if (list.length > 0 && t->list_line)
        ss_spoil(ss_warn(r->warnings, SS_WARN_MIXED, r->source->line,
                         "this cell and that of line %.0f each hold a whole vector, and they are "
                         "read as one; pick a row with `where=COLUMN=VALUE`",
                         (double)t->list_line));
    t->list_line = list.length > 0 ? r->source->line : t->list_line;
    return ss_split(&t->pending, list.text, list.length, SS_BLANKS, err);
}

/* Sets the fields of the new row that belong to the series. */
static ss_status start_row(ss_table *t, ss_error *err)
{
    const ss_rows *r = &t->rows;
    t->next_field = 0;
    if (r->choice->whole_rows) {
        take_whole_row(t);
        return SS_OK;
    }
    if (r->layout->column[r->choice->column].has_lists)
        return take_list(t, ss_row_field(r, r->choice->column), err);
    if (t->pending.capacity == 0)
        SS_RESERVE(t->pending.field, t->pending.capacity, 1, err);
    t->pending.field[0] = ss_row_field(r, r->choice->column);
    t->pending.count = 1;
    return SS_OK;
}

/* In one series, the first number of a row is as near to the next as to that of the row above. */
static void compare_neighbours(ss_table *t, double value)
{
    if (t->next_field == 1) {
        t->row_step = fabs(value - t->row_start);
        t->row_start = value;
    } else if (t->next_field == 2) {
        t->nearer_above += fabs(value - t->row_start) > t->row_step;
        t->nearer_beside += fabs(value - t->row_start) < t->row_step;
    }
}

/* By the sign test. A series whose highs and lows alternate stays below 2 to 1. */
void ss_review_columns(const ss_table *t)
{
    const double score = 3.5;
    double above = (double)t->nearer_above, beside = (double)t->nearer_beside;
    if (above > 2 * beside && above - beside > score * sqrt(above + beside))
        ss_spoil(ss_warn(t->rows.warnings, SS_WARN_MIXED, 0,
                         "the columns are unlike, as separate series are; pick one with "
                         "`column=N`, or read them in order with `column=all`"));
}

ss_status ss_table_read(ss_table *t, double *x, size_t capacity, size_t *count, ss_error *err)
{
    const ss_rows *r = &t->rows;
    if (r->layout->columns == 0)
        return SS_OK;
    if (r->choice->column >= r->layout->columns)
        return SS_FAIL(err, SS_INVALID, "there is no column %zu", r->choice->column + 1);
    while (*count < capacity) {
        if (t->next_field < t->pending.count) {
            ss_cell cell;
            SS_TRY(ss_read_value(r, t->rules, r->choice->column, t->pending.field[t->next_field++],
                                 &cell, err));
            if (isnan(cell.value))
                continue;
            if (r->choice->whole_rows && t->pending.count > 1 && !r->choice->name[0])
                compare_neighbours(t, cell.value);
            x[(*count)++] = cell.value;
            ss_rising_add(&t->rules->rising, &cell.value, 1, r->source->line);
            continue;
        }
        *count += read_plain(t, x + *count, NULL, capacity - *count);
        if (*count == capacity)
            break;
        ss_line_kind kind;
        SS_TRY(ss_table_next_row(t, *count == 0, &kind, err));
        if (kind != SS_LINE_CONTENT)
            break;
        SS_TRY(start_row(t, err));
    }
    return SS_OK;
}

static ss_status add_timed_row(ss_table *t, ss_events *rows, ss_error *err)
{
    const ss_rows *r = &t->rows;
    size_t column = r->choice->column;
    ss_cell cell;
    SS_TRY(ss_read_value(r, t->rules, column, ss_row_field(r, column), &cell, err));
    if (t->rules->counting)
        rows->mark[0][rows->count] = t->rules->reading.low;
    bool has_time = t->watch.has_time && t->watch.timing != SS_NOT_TIMED;
    ss_add_event(rows, has_time ? t->watch.time : SS_NO_TIME, t->rules->reading.high,
                 r->source->line);
    return SS_OK;
}

ss_status ss_table_read_timed(ss_table *t, ss_event_request *request, ss_error *err)
{
    ss_events *rows = request->events;
    while (ss_wants_more(request)) {
        size_t n = 0;
        if (t->watch.timing != SS_NOT_TIMED)
            n = read_plain(t, rows->size + rows->count, rows->time + rows->count,
                           request->end - rows->count);
        uint64_t *place = rows->place + rows->count, first_line = t->rows.source->line + 1 - n;
        for (size_t i = 0; i < n; i++)
            place[i] = first_line + i;
        rows->count += n;
        if (!ss_wants_more(request))
            break;
        ss_line_kind kind;
        SS_TRY(ss_table_next_row(t, ss_may_wait(request), &kind, err));
        if (kind != SS_LINE_CONTENT) {
            request->state = kind == SS_LINE_END ? SS_ENDED : SS_STALLED;
            break;
        }
        SS_TRY(add_timed_row(t, rows, err));
    }
    return SS_OK;
}
