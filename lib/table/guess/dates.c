/* Guesses at which columns hold dates, and at how those are written. */
#include "table/guess/preview.h"
#include "table/rows.h"
#include "table/watch.h"

/* Between blanks, Tue Nov 14 11:20:00 AM UTC 2023 has this many cells on each side of its clock. */
enum { MOST_BESIDE = 3, MOST_CELLS = 2 * MOST_BESIDE + 1 };

static bool has_date(const ss_preview *p, size_t i, size_t c, const ss_date_style *style,
                     ss_date *date)
{
    return ss_date_in_row(p->layout, style, &p->row[i], c, NULL, date);
}

static size_t count_dates(const ss_preview *p, size_t c, const ss_date_style *style)
{
    size_t count = 0;
    ss_date date;
    for (size_t i = p->first_row; i < p->n; i++)
        count += has_date(p, i, c, style, &date) && (!*date.letters || style->after == 0);
    return count;
}

/* The rows that `where` picks may yet have such times. */
static void refuse_format(ss_preview *p)
{
    size_t middle = p->n / 2;
    if (p->filter->count == 0 || p->filter->is_bound)
        p->status = SS_FAIL(p->err, SS_BAD_DATA,
                            "%s:%.0f: `time-format` fits no cell of the first rows, such as '%.*s'",
                            p->source->name, (double)p->place[middle].number,
                            (int)ss_min(p->line[middle].length, 80), p->line[middle].text);
}

void ss_guess_stated_times(ss_preview *p)
{
    ss_layout *layout = p->layout;
    ss_date_style best = {0};
    size_t most = 0, chosen = 0;
    if (!*layout->time_format)
        return;
    for (size_t c = 0; c < layout->columns; c++) {
        for (ss_date_style h = {.form = SS_DATES_STATED}; h.after < MOST_CELLS; h.after++) {
            size_t count = count_dates(p, c, &h);
            best = count > most ? h : best;
            chosen = count > most ? c : chosen;
            most = ss_max(most, count);
        }
    }
    if (most == 0)
        refuse_format(p);
    layout->column[chosen].dates = best;
    if (most > 0 && layout->column[chosen].kind == SS_COLUMN_TEXT)
        layout->column[chosen].kind = SS_COLUMN_TIMES;
}

bool ss_line_has_stated_time(const ss_preview *p, size_t i)
{
    ss_date date;
    for (size_t c = 0; c < p->layout->columns; c++)
        if (p->layout->column[c].dates.form == SS_DATES_STATED)
            return has_date(p, i, c, &p->layout->column[c].dates, &date);
    return false;
}

/* A number after a time is a zone or a year only if it stays the same. */
static bool may_end_date(const ss_layout *layout, size_t c)
{
    return c < layout->columns &&
           (layout->column[c].kind == SS_COLUMN_TEXT || layout->column[c].is_constant);
}

/* The most cells that make a date in as many rows as the column's own cell does. */
static ss_date_style widest_date(const ss_preview *p, size_t c)
{
    ss_date_style best = {.form = SS_DATES_WRITTEN}, h = best;
    ss_date own;
    size_t needed = count_dates(p, c, &h), i = p->first_row;
    while (i < p->n && !has_date(p, i, c, &h, &own))
        i++;
    if (i >= p->n || !own.has_time)
        return best;
    for (h.before = 0; h.before <= (own.has_day ? 0 : ss_min(c, MOST_BESIDE)); h.before++)
        for (h.after = 0;
             h.after == 0 || (h.after <= MOST_BESIDE && may_end_date(p->layout, c + h.after));
             h.after++)
            if (h.before + h.after > best.before + best.after && count_dates(p, c, &h) >= needed)
                best = h;
    if (has_date(p, i, c, &best, &own) && own.has_day)
        return best;
    for (size_t k = 0; k < p->layout->columns; k++) {
        h = (ss_date_style){.form = SS_DATES_WRITTEN,
                            .after = best.after,
                            .day_apart = (ptrdiff_t)k - (ptrdiff_t)c};
        if (k != c && p->layout->column[k].kind == SS_COLUMN_TIMES &&
            count_dates(p, c, &h) >= needed)
            return h;
    }
    return best;
}

/* Eight digits may well be some other number, unless the heading says otherwise. */
static bool holds_compact_dates(const ss_preview *p, size_t c)
{
    const ss_column *column = &p->layout->column[c];
    size_t count = count_dates(p, c, &(ss_date_style){.form = SS_DATES_COMPACT});
    return count > 0 && count >= ss_count_cells(p, c, ss_starts_like_number) &&
           (strlen(column->example) > strlen("20240131") || ss_names_dates(column->name[0]));
}

/* Days look like it if each is a whole second that had to be rounded. So do the frames of a video
 * in seconds, but those are further apart. */
static void study_day_numbers(const ss_preview *p, size_t c, ss_date_style *style)
{
    enum {
        FIRST_DAY = 32874 /* of 1990 */,
        TELLING_DECIMALS = 5,
        TELLING_ROWS = 8,
        FASTEST_VIDEO = 90
    };
    double days[SS_SAMPLE_LINES];
    size_t count = 0, whole = 0, rounded = 0;
    for (size_t i = p->first_row; i < p->n; i++) {
        ss_cell cell;
        if (c >= p->row[i].count || !ss_starts_like_number(p->row[i].field[c]))
            continue;
        ss_cell_read(&cell, p->row[i].field[c], &(ss_number_style){0});
        if (cell.kind != SS_CELL_NUMBER || cell.value < FIRST_DAY ||
            cell.value > SS_LAST_DAY_NUMBER)
            return;
        style->decimals = (int)fmax(style->decimals, ss_count_decimals(cell.value));
        days[count++] = cell.value;
    }
    for (size_t i = 0; i < count; i++) {
        ss_date date;
        ss_date_of_day_number(days[i], style->decimals, &date);
        whole +=
            date.fraction == 0 && (style->decimals > TELLING_DECIMALS || date.second % 60 == 0);
        rounded += date.second % 27 != 0; /* of a day's 2^7 3^3 5^2 seconds, 3^3 has no decimal */
    }
    style->may_be_days = count > 0;
    style->look_like_days = style->decimals >= TELLING_DECIMALS && count >= TELLING_ROWS &&
                            whole == count && rounded > 0 && days[1] != days[0] &&
                            fabs(days[1] - days[0]) * FASTEST_VIDEO < 1;
}

static unsigned settle_orders(const ss_preview *p, size_t c, const ss_date_style *style)
{
    unsigned orders = 0;
    ss_date last, date;
    if (p->layout->stated_orders)
        return p->layout->stated_orders;
    for (size_t i = p->first_row; i < p->n; i++) {
        if (!has_date(p, i, c, style, &date))
            continue;
        unsigned left =
            orders ? ss_narrow_orders(orders, &last, &date) : ss_customary_orders(&date);
        orders = left ? left : orders;
        last = date;
    }
    return orders ? orders : SS_ANY_ORDER;
}

/* Otherwise 02:30 is hours and minutes. */
static bool may_be_minutes(const ss_column *column)
{
    return strlen(column->example) <= strlen("02:30") &&
           ss_heading_has(column->name[0], "mm:ss|elapsed|duration");
}

void ss_guess_dates(ss_preview *p)
{
    bool found = false;
    for (size_t c = 0; c < p->layout->columns; c++) {
        ss_column *column = &p->layout->column[c];
        ss_date_style *style = &column->dates;
        bool has_numbers = !style->form && column->kind == SS_COLUMN_NUMBERS;
        if (!style->form && column->kind == SS_COLUMN_TIMES && may_be_minutes(column))
            column->kind = SS_COLUMN_TEXT;
        else if (!style->form && column->kind == SS_COLUMN_TIMES)
            *style = widest_date(p, c);
        else if (has_numbers && holds_compact_dates(p, c))
            style->form = SS_DATES_COMPACT;
        else if (has_numbers)
            study_day_numbers(p, c, style);
        if (style->may_be_days && ss_names_dates(column->name[0]))
            style->form = SS_DATES_DAY_NUMBERS;
        style->orders = style->form ? settle_orders(p, c, style) : SS_ANY_ORDER;
        found |= style->form != SS_NO_DATES;
    }
    if (!found && p->layout->stated_orders)
        refuse_format(p);
}

static bool time_in_row(const ss_preview *p, size_t i, size_t c, ss_ticks *time)
{
    const ss_column *column = &p->layout->column[c];
    ss_number_style style = column->style;
    ss_date date;
    ss_cell cell;
    if (column->dates.form && has_date(p, i, c, &column->dates, &date)) {
        int order = __builtin_ctz((column->dates.orders & date.orders) | 1U << SS_MDY);
        int64_t seconds = date.day[order] * SS_DAY_SECONDS + date.second - date.offset;
        *time = (ss_ticks)seconds * SS_TICKS_PER_SECOND + date.fraction;
        return true;
    }
    if (column->dates.form || column->kind != SS_COLUMN_NUMBERS || c >= p->row[i].count)
        return false;
    ss_cell_read(&cell, p->row[i].field[c], &style);
    return cell.kind == SS_CELL_NUMBER && ss_ticks_from_decimal(cell.plain, cell.length, time);
}

/* A few rows of a shuffled series show no step, but their times still share a divisor. Values and
 * counters that are as large as such times by chance seldom do, and lie further apart. */
void ss_guess_steps(ss_preview *p)
{
    enum { LEAST_RISES = 10, LEAST_POLLS = 16 };
    for (size_t c = 0; c < p->layout->columns; c++) {
        ss_column *column = &p->layout->column[c];
        ss_timeline t = {0};
        ss_ticks time, before = 0;
        double least_gap = INFINITY, most_gap = 0;
        for (size_t i = p->first_row; i < p->n; i++) {
            if (!time_in_row(p, i, c, &time))
                continue;
            if (t.rows > 0) {
                least_gap = fmin(least_gap, (double)(time - before));
                most_gap = fmax(most_gap, (double)(time - before));
            }
            ss_timeline_add(&t, before = time, i);
        }
        ss_timeline_settle(&t);
        if (t.rows < 3)
            continue;
        const ss_time_unit *epoch = ss_epoch_unit(ss_ticks_to_seconds(t.least));
        double divisor = ss_ticks_to_seconds(t.divisor) / (epoch ? (double)epoch->parts : 1);
        bool is_shuffled = !t.descends && 4 * t.backs.count > t.rows && divisor >= 1;
        column->mostly_rises = t.last > t.first && 4 * t.backs.count <= t.rows;
        column->only_rises = t.rows > t.repeats.count + LEAST_RISES &&
                             LEAST_RISES * t.backs.count < t.rows - t.repeats.count;
        column->has_repeats = 10 * t.repeats.count > t.rows;
        bool only_jitters = t.rows >= LEAST_POLLS && most_gap < 2.5 * least_gap;
        column->is_uneven = !is_shuffled && !only_jitters && !ss_timeline_has_step(&t);
        bool is_grid = t.most - t.least < t.least / 20 && divisor >= 1 &&
                       (divisor >= 5 || t.step == t.divisor);
        bool is_polled = epoch && ss_timeline_has_step(&t) &&
                         ss_ticks_to_seconds(t.step) <= SS_DAY * (double)epoch->parts;
        column->is_like_epoch =
            epoch && (is_grid || (c == 0 && (is_polled || strchr(column->example, '.'))));
    }
}
