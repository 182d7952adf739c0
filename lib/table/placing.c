/* Places the rows of a table by their times: puts them in order, finds their step, bridges a few
 * absent rows, and spreads a counter's increments over the time that they cover. Rows that are no
 * single even series stay in the order of the file, and review.c says why. */
#include "table/table.h"

#include "core/decimal.h"

#include <poll.h>

/* Rows that rise in time are judged from the first ENOUGH_ROWS, or from those that came before the
 * input stalled for PATIENCE ms. Any others must all be held. */
enum { ENOUGH_ROWS = 1 << 18, AT_ONCE = 4096, PATIENCE = 1000, LONGEST_GAP = 10000000 };

/* A counter may lack more, as its total over a gap is known, and only its bursts are lost. */
#define MOST_UNPOLLED 0.5

/* The last poll may come this share of a step early, and still ends a slot. */
#define EARLY_POLL 0.15

static const ss_marks low_parts = {.count = 1};

static ss_status read_more(ss_placing *p, bool wait, ss_error *err)
{
    ss_events *rows = &p->rows;
    SS_TRY(ss_check_sample_limit(rows->count, p->most_rows, err));
    SS_TRY(ss_events_reserve(rows, rows->count + AT_ONCE, err));
    ss_event_request request = {rows, rows->count, rows->count + AT_ONCE, wait, SS_SUPPLIED};
    p->failure = ss_table_read_timed(p->table, &request, &p->error);
    p->state = p->failure == SS_OK ? request.state : SS_ENDED;
    return SS_OK;
}

static ss_status gather(ss_placing *p, bool *rises, ss_error *err)
{
    const ss_events *rows = &p->rows;
    struct pollfd input = {p->table->rows.source->fd, POLLIN, 0};
    *rises = true;
    for (size_t i = 1; p->state != SS_ENDED;) {
        SS_TRY(read_more(p, true, err));
        for (; i < rows->count; i++)
            *rises &= rows->time[i] >= rows->time[i - 1];
        ss_timing timing = p->table->watch.timing;
        bool can_stream = rows->count > 2 && (*rises || timing <= SS_TIMED_BY_PLACE);
        if (timing == SS_NOT_TIMED || (can_stream && rows->count >= ENOUGH_ROWS &&
                                       (*rises || !p->table->watch.timeline.descends)))
            break;
        if (can_stream && p->state == SS_STALLED && poll(&input, 1, PATIENCE) == 0)
            break;
    }
    return SS_OK;
}

/* Exports that overlap have the same row twice. */
static bool is_copy(const ss_events *e, size_t i)
{
    return i > 0 && e->time[i] == e->time[i - 1] && e->size[i] == e->size[i - 1];
}

/* A first column with no name may be anything, unless it runs one way and nearly fills a grid.
 * Beside a counter it may be another, so the grid must be exact. */
static bool is_one_series(const ss_placing *p, const ss_timeline *t, size_t copies)
{
    const ss_watch *w = &p->table->watch;
    if (t->rows < 2 || t->repeats.count > 0 || 4 * copies > t->rows ||
        ss_find_mixture(w, p->table->rows.layout))
        return false;
    if (w->timing == SS_TIMED_BY_PLACE)
        return t->rows >= 8 &&
               (w->timeline.backs.count == 0 || w->timeline.backs.count + 1 == t->rows) &&
               ss_timeline_is_on_grid(t) && t->changes.count == 0 &&
               (t->jitter == 0 || !p->table->rules->counting) &&
               t->unevenness.absent < (double)t->rows;
    if (p->table->rules->counting || t->rows == 2)
        return true;
    bool is_dense = t->unevenness.absent < 10 * (double)t->rows;
    return ss_timeline_has_step(t) && t->changes.count == 0 &&
           (is_dense || w->timing == SS_TIMED_SURELY);
}

/* Pollers keep a round step, so that of times that jitter is the roundest that fits their span. */
static double step_of(const ss_timeline *t, double unit)
{
    static const double round_steps[] = {60, 10, 1};
    if (t->changes.count > 0 || (t->step > 0 && t->jitter == 0 && t->unevenness.off_grid == 0))
        return ss_ticks_to_seconds(t->widest_step) / unit;
    double steps = (double)t->rows - 1 + (t->step > 0 ? t->unevenness.absent : 0);
    double step = ss_ticks_to_seconds(t->last - t->first) / unit / steps;
    for (size_t i = 0; i < SS_LENGTH(round_steps); i++) {
        double rounded = round(step / round_steps[i]) * round_steps[i];
        if (fabs(rounded / step - 1) <= fmax(2 * t->jitter / steps, t->jitter > 0 ? 1e-3 : 0))
            return rounded;
    }
    return ss_to_digits(step, 6);
}

static void set_clock(ss_placing *p, const ss_timeline *t)
{
    const ss_watch *w = &p->table->watch;
    const ss_column *column = &p->table->rows.layout->column[w->time_column];
    const ss_time_unit *unit = ss_unit_of_time_column(column, t->first);
    double parts = unit ? (double)unit->parts / (double)unit->seconds : 1;
    double origin = ss_epoch_unit(ss_ticks_to_seconds(t->first)) ? 0 : NAN;
    if (column->dates.form)
        origin = ss_dates_origin(&w->dates);
    p->clock = (ss_row_clock){
        step_of(t, parts), origin + ss_ticks_to_seconds(t->first) / parts,
        column->dates.form ? strlen(column->example) <= strlen("02:30") && isnan(origin) : !unit,
        t->jitter};
    p->step = p->clock.step * parts * SS_TICKS_PER_SECOND;
    p->has_clock = w->timing > SS_TIMED_BY_PLACE;
}

static ss_status refuse_absent(const ss_placing *p, uint64_t absent, uint64_t slots, uint64_t line,
                               ss_error *err)
{
    const ss_value_rules *rules = p->table->rules;
    if (rules->missing != SS_MISSING_ERROR || p->keeps_holes ||
        (double)absent <= (rules->counting ? MOST_UNPOLLED : SS_HARMLESS_GAPS) * (double)slots)
        return SS_OK;
    ss_set_message(err, SS_CAUSE_UNEVEN_TIMES,
                   "%s:%.0f: %.0f of %.0f slots have no value, the first of them here; give %s",
                   p->table->rows.source->name, (double)line, (double)absent, (double)slots,
                   rules->counting ? "`missing=skip` to spread the counter over them"
                                   : "`missing=zero` if nothing happened then or, if nothing was "
                                     "measured, `missing=previous` or skip");
    return SS_BAD_DATA;
}

/* Missing values at either end are no gap. */
static ss_status check_absent(const ss_placing *p, const ss_timeline *t, ss_error *err)
{
    const ss_events *rows = &p->rows;
    size_t first = 0, end = rows->count;
    uint64_t absent = (uint64_t)fmin(t->unevenness.absent, 1e18), line = t->unevenness.gaps.line;
    while (first < end && isnan(rows->size[first]))
        first++;
    while (first < end && isnan(rows->size[end - 1]))
        end--;
    uint64_t slots = end - first + absent;
    for (size_t i = first; i < end; i++) {
        line = line || !isnan(rows->size[i]) ? line : rows->place[i];
        absent += isnan(rows->size[i]) != 0;
    }
    return refuse_absent(p, absent, slots, line, err);
}

ss_status ss_start_placing(ss_placing *p, ss_error *err)
{
    ss_events *rows = &p->rows;
    ss_watch *w = &p->table->watch;
    ss_timeline t = {0};
    size_t copies = 0;
    bool rises;
    rows->marks = p->table->rules->counting ? &low_parts : NULL;
    p->table->rules->is_deferred = true;
    p->previous = NAN;
    SS_TRY(gather(p, &rises, err));
    if (w->timing == SS_NOT_TIMED || rows->count < 2)
        return SS_OK;
    ss_timeline_settle(&w->timeline);
    if (!rises)
        SS_TRY(ss_events_sort(rows, 0, rows->count, SS_BY_TIME, err));
    for (size_t i = 0; i < rows->count; i++) {
        copies += is_copy(rows, i);
        if (rows->time[i] != SS_NO_TIME && !is_copy(rows, i))
            ss_timeline_add(&t, rows->time[i], rows->place[i]);
    }
    ss_timeline_settle(&t);
    p->is_placed = w->is_placed = is_one_series(p, &t, copies);
    if (!p->is_placed)
        return rises ? SS_OK : ss_events_sort(rows, 0, rows->count, SS_BY_PLACE, err);
    set_clock(p, &t);
    p->first = t.first;
    p->last = SS_NO_TIME;
    while (p->table->rules->missing == SS_MISSING_ERROR && p->next + 1 < rows->count &&
           isnan(rows->size[p->next]))
        p->next++;
    if (rows->time[p->next] != SS_NO_TIME) {
        p->clock.start += (double)(rows->time[p->next] - p->first) / p->step * p->clock.step;
        p->first = rows->time[p->next];
    }
    return check_absent(p, &t, err);
}

static ss_counter_value reading_at(const ss_placing *p)
{
    return (ss_counter_value){p->rows.size[p->next], p->rows.mark[0][p->next]};
}

static ss_status refuse_row(const ss_placing *p, ss_error *err)
{
    ss_prefix_message(err, "%s:%.0f", p->table->rows.source->name, (double)p->rows.place[p->next]);
    return SS_BAD_DATA;
}

static ss_status give_as_it_stands(ss_placing *p, double *x, size_t *count, ss_error *err)
{
    ss_value_rules *rules = p->table->rules;
    double value = p->rows.size[p->next];
    ss_status status = SS_OK;
    if (rules->counting)
        status = ss_replace_reading(rules, reading_at(p), p->rows.place[p->next], p->previous,
                                    &value, err);
    else if (isnan(value))
        status = ss_replace_missing(rules, p->previous, &value, err);
    if (status != SS_OK)
        return refuse_row(p, err);
    if (!isnan(value)) {
        ss_rising_add(&rules->rising, &value, 1, p->rows.place[p->next]);
        x[(*count)++] = p->previous = value;
    }
    p->next++;
    return SS_OK;
}

/* Works out how many slots lie empty before the next row. A poll that is late by half a step shows
 * by the short step after it. */
static ss_status measure_gap(ss_placing *p, ss_error *err)
{
    const ss_events *rows = &p->rows;
    ss_ticks time = rows->time[p->next];
    double steps = p->last == SS_NO_TIME ? 1 : round((double)(time - p->last) / p->step);
    if (time == SS_NO_TIME || time <= p->last) {
        ss_set_message(err, SS_CAUSE_UNEVEN_TIMES, "%s",
                       time == SS_NO_TIME
                           ? "this row has no time; `missing=skip` leaves it out"
                           : "the time repeats or steps back here, after the rows were taken to be "
                             "in order; sort them, or pick one series with `where`");
        return refuse_row(p, err);
    }
    if (steps > 1 && p->next + 1 < rows->count &&
        (double)(rows->time[p->next + 1] - time) < p->step / 2)
        steps--;
    if (steps > LONGEST_GAP) {
        ss_set_message(err, SS_CAUSE_UNEVEN_TIMES,
                       "the time jumps ahead %.3g slots; mend the stray time", steps);
        return refuse_row(p, err);
    }
    p->owed = p->gap = (uint64_t)fmax(steps - 1, 0);
    ss_value_rules *rules = p->table->rules;
    if (p->gap > 0 && !rules->missing_line)
        rules->missing_line = rows->place[p->next];
    p->absent += p->gap;
    p->slots += p->gap + 1;
    return SS_OK;
}

/* A bridge is the straight line between the rows on either side. */
static void fill_gap(ss_placing *p, double *x, size_t capacity, size_t *count)
{
    ss_value_rules *rules = p->table->rules;
    double value = p->rows.size[p->next];
    for (; p->owed > 0 && *count < capacity; p->owed--) {
        double share = (double)p->owed / (double)(p->gap + 1);
        rules->missing_count += !p->keeps_holes;
        if (p->keeps_holes)
            x[(*count)++] = NAN;
        else if (rules->missing == SS_MISSING_ERROR)
            x[(*count)++] = value + share * (p->previous - value);
        else if (rules->missing != SS_MISSING_SKIP)
            x[(*count)++] = rules->missing == SS_MISSING_ZERO ? 0 : p->previous;
    }
}

/* Slot k ends at first + (k + 1) step, and has its share of each increment that overlaps it. */
static ss_status spread_increment(ss_placing *p, double *x, size_t capacity, size_t *count,
                                  ss_error *err)
{
    ss_counter *counter = &p->table->rules->counter;
    ss_ticks time = p->rows.time[p->next];
    if (!p->is_begun) {
        counter->span = p->last == SS_NO_TIME ? 0 : ss_ticks_to_seconds(time - p->last);
        if (ss_counter_take(counter, reading_at(p), p->rows.place[p->next], &p->increment, err) !=
            SS_OK)
            return refuse_row(p, err);
        p->table->rules->missing_count += p->keeps_holes ? 0 : p->gap;
        p->increment = p->keeps_holes && p->gap > 0 ? NAN : p->increment;
        p->first = p->last == SS_NO_TIME ? time : p->first;
    }
    p->is_begun = p->last != SS_NO_TIME;
    double from = (double)(p->last - p->first) / p->step, to = (double)(time - p->first) / p->step;
    from = fabs(from - round(from)) < 1e-9 ? round(from) : from;
    to = fabs(to - round(to)) < 1e-9 ? round(to) : to;
    while (p->is_begun && *count < capacity) {
        double end = (double)p->given + 1;
        p->rate = p->increment / (to - from);
        p->part += p->rate * (fmin(to, end) - fmax(from, end - 1));
        p->is_begun = to > end;
        p->covered = to < end ? to - (end - 1) : 0;
        if (to >= end) {
            x[(*count)++] = p->part;
            p->part = 0;
            p->given++;
        }
    }
    return SS_OK;
}

/* Rows that are one step apart, as nearly all are, need no more than this. */
static void give_even_rows(ss_placing *p, double *x, size_t capacity, size_t *count)
{
    const ss_events *rows = &p->rows;
    size_t first = p->next, i = first, end = ss_min(rows->count, first + capacity - *count);
    ss_ticks last = p->last, step = rows->time[first] - last;
    if (last == SS_NO_TIME || fabs((double)step / p->step - 1) > EARLY_POLL)
        return;
    for (; i < end && rows->time[i] == last + step && !isnan(rows->size[i]); last += step)
        i++;
    memcpy(x + *count, rows->size + first, (i - first) * sizeof *x);
    *count += i - first;
    p->previous = i > first ? rows->size[i - 1] : p->previous;
    ss_rising_add(&p->table->rules->rising, rows->size + first, i - first, rows->place[first]);
    p->slots += i - first;
    p->next = i;
    p->last = last;
}

/* A poller may log 0 when it gets no answer. After a real reset the counter is not back at once. */
static bool is_failed_poll(const ss_placing *p)
{
    const double *reading = p->rows.size + p->next, before = p->table->rules->counter.last.high;
    return before > 0 && reading[0] == 0 && p->next + 1 < p->rows.count && reading[1] >= before;
}

static ss_status place_row(ss_placing *p, double *x, size_t capacity, size_t *count, ss_error *err)
{
    const ss_value_rules *rules = p->table->rules;
    ss_ticks time = p->rows.time[p->next];
    double value = p->rows.size[p->next];
    bool fills = !rules->counting && rules->missing > SS_MISSING_SKIP;
    bool is_left_out = time == SS_NO_TIME ? rules->missing != SS_MISSING_ERROR || isnan(value)
                                          : (isnan(value) && !fills) || is_copy(&p->rows, p->next);
    if (is_left_out || is_failed_poll(p)) {
        p->next++;
        return SS_OK;
    }
    if (!p->is_begun)
        SS_TRY(measure_gap(p, err));
    if (rules->counting) {
        SS_TRY(spread_increment(p, x, capacity, count, err));
        p->next += !p->is_begun;
    } else {
        fill_gap(p, x, capacity, count);
        p->is_begun = *count == capacity;
        if (!p->is_begun)
            SS_TRY(give_as_it_stands(p, x, count, err));
    }
    p->last = p->is_begun ? p->last : time;
    return SS_OK;
}

static ss_status finish(ss_placing *p, double *x, size_t *count, ss_error *err)
{
    if (p->failure != SS_OK && err)
        *err = p->error;
    SS_TRY(p->failure);
    if (p->covered >= 1 - EARLY_POLL)
        x[(*count)++] = p->part + p->rate * (1 - p->covered);
    p->covered = 0;
    return SS_OK;
}

ss_status ss_read_placed(ss_placing *p, double *x, size_t capacity, size_t *count, ss_error *err)
{
    while (*count < capacity) {
        if (p->next == p->rows.count)
            SS_TRY(refuse_absent(p, p->absent, p->slots, p->table->rules->missing_line, err));
        if (p->next == p->rows.count && p->state == SS_ENDED)
            return *count > 0 ? SS_OK : finish(p, x, count, err);
        if (p->next == p->rows.count) {
            p->next = p->rows.count = 0;
            SS_TRY(read_more(p, *count == 0, err));
            if (p->rows.count == 0 && p->state == SS_STALLED)
                break;
        } else if (!p->is_placed) {
            SS_TRY(give_as_it_stands(p, x, count, err));
        } else {
            size_t before = p->next;
            if (!p->is_begun && !p->table->rules->counting)
                give_even_rows(p, x, capacity, count);
            if (p->next == before)
                SS_TRY(place_row(p, x, capacity, count, err));
        }
    }
    return SS_OK;
}
