/* Which column of a table holds its times, and whether its rows are a series or events. */
#include "table/layout.h"

bool ss_counts_from_1970(const ss_column *column)
{
    double first;
    return ss_number_parse(column->example, &first) && ss_epoch_unit(first);
}

/* A date that is a number may be a value by chance, or the name of a run. */
ss_timing ss_timing_of(const ss_layout *layout, size_t c)
{
    const ss_column *column = &layout->column[c];
    bool is_named = ss_names_times(column->name[0]);
    if (column->dates.form &&
        (column->dates.form < SS_DATES_COMPACT || (c == 0 && !column->is_constant) || is_named ||
         ss_names_dates(column->name[0])))
        return SS_TIMED_SURELY;
    if (column->kind != SS_COLUMN_NUMBERS || column->units != SS_NO_UNITS)
        return SS_NOT_TIMED;
    if (is_named)
        return ss_counts_from_1970(column) ? SS_TIMED_SURELY : SS_TIMED_BY_NAME;
    if (column->is_like_epoch && !*ss_unit_in_heading(column->name[0]).name)
        return SS_TIMED_BY_NAME;
    return c == 0 && !*column->name[0] ? SS_TIMED_BY_PLACE : SS_NOT_TIMED;
}

/* Among columns that are as sure, one wins that was stated, that has a date beside its time of day,
 * that changes where the other does not, or that is finer. */
static bool is_better(const ss_layout *layout, size_t c, size_t other, ss_timing timing)
{
    const ss_column *column = &layout->column[c], *best = &layout->column[other];
    if (ss_timing_of(layout, c) != timing || timing == SS_NOT_TIMED)
        return ss_timing_of(layout, c) > timing;
    return best->dates.form != SS_DATES_STATED &&
           (column->dates.form == SS_DATES_STATED || c - column->dates.before <= other ||
            c + (size_t)column->dates.day_apart == other ||
            (best->is_constant && !column->is_constant) ||
            (best->has_repeats && !column->has_repeats &&
             strlen(column->example) > strlen(best->example)));
}

/* The rows of one day then have the same date. */
static bool has_hours_apart(const ss_layout *layout, const ss_column *times)
{
    for (size_t c = 0; times->dates.form && !strchr(times->example, ':') && c < layout->columns;
         c++)
        if (ss_heading_has(layout->column[c].name[0], "hour|hr"))
            return true;
    return false;
}

/* Video is listed in the order of decoding, so its times, which have no date, are uneven. */
ss_timing ss_find_times(const ss_layout *layout, size_t values, size_t *column)
{
    ss_timing timing = SS_NOT_TIMED;
    *column = 0;
    for (size_t c = 0; c < layout->columns; c++) {
        if (is_better(layout, c, *column, timing)) {
            timing = ss_timing_of(layout, c);
            *column = c;
        }
    }
    if (timing == SS_NOT_TIMED || *column == values)
        return SS_NOT_TIMED;
    const ss_column *times = &layout->column[*column];
    bool is_video =
        layout->has_frame_types && timing != SS_TIMED_SURELY && !ss_counts_from_1970(times);
    return is_video || has_hours_apart(layout, times) ? SS_NOT_TIMED : timing;
}

/* The cells that belong to a date are no values, and nor is a second column of times. */
size_t ss_count_values(const ss_layout *layout, size_t times, size_t *column)
{
    const ss_date_style *style =
        times < layout->columns ? &layout->column[times].dates : &(ss_date_style){0};
    size_t count = 0;
    for (size_t c = 0; c < layout->columns; c++) {
        bool is_time = (c + style->before >= times && c <= times + style->after) ||
                       ss_timing_of(layout, c) == SS_TIMED_SURELY;
        if (!is_time && layout->column[c].kind == SS_COLUMN_NUMBERS) {
            *column = c;
            count++;
        }
    }
    return count;
}

static bool names_sizes(const ss_column *column)
{
    return column->kind == SS_COLUMN_NUMBERS &&
           ss_heading_has(column->name[0], "size|length|len|ibyt");
}

ss_series_unit ss_unit_of_column(const ss_layout *layout, size_t column)
{
    for (size_t line = 0; line < SS_HEADERS; line++) {
        ss_series_unit unit = ss_unit_in_heading(layout->column[column].name[line]);
        if (unit.rate != 0 || (*unit.name && !(names_sizes(&layout->column[column]) &&
                                               strcmp(unit.name, SS_COUNTS) == 0)))
            return unit;
    }
    if (!*layout->title_unit.name && names_sizes(&layout->column[column]))
        return (ss_series_unit){.name = "B"};
    return layout->title_unit;
}

static bool is_in_bytes(const ss_column *column)
{
    ss_series_unit unit = ss_unit_in_heading(column->name[0]);
    return column->kind == SS_COLUMN_NUMBERS && unit.rate == 0 && strpbrk(unit.name, "Bb");
}

static bool is_only(const ss_layout *layout, bool (*test)(const ss_column *), size_t *column)
{
    size_t count = 0;
    for (size_t c = 0; c < layout->columns; c++) {
        *column = test(&layout->column[c]) ? c : *column;
        count += test(&layout->column[c]);
    }
    return count == 1;
}

bool ss_find_sizes(const ss_layout *layout, size_t *column)
{
    size_t times;
    *column = 1;
    return (layout->has_packet_lines && layout->headers == 0) ||
           is_only(layout, names_sizes, column) || is_only(layout, is_in_bytes, column) ||
           (ss_find_times(layout, SIZE_MAX, &times) && ss_count_values(layout, times, column) == 1);
}

/* Packets may come evenly for a while, but programs write their times to the microsecond or the
 * nanosecond. Times that repeat beside other columns may be those of several series, and those that
 * do not rise may be durations. */
bool ss_lists_events(const ss_layout *layout)
{
    size_t c, values = 0;
    ss_timing timing = ss_find_times(layout, SIZE_MAX, &c);
    if (timing == SS_NOT_TIMED ||
        (timing == SS_TIMED_BY_PLACE && (!layout->first_column_rises || layout->columns == 1)))
        return false;
    const ss_column *times = &layout->column[c];
    if (timing == SS_TIMED_BY_NAME && !times->mostly_rises && !times->is_like_epoch)
        return false;
    if (ss_count_values(layout, c, &values) == 0)
        return (ss_names_times(times->name[0]) || times->dates.form) &&
               (layout->columns == 1 || times->is_uneven || times->has_repeats);
    bool has_sizes = ss_find_sizes(layout, &values);
    if (has_sizes && ss_unit_of_column(layout, values).rate != 0)
        return false;
    if (times->is_uneven || !has_sizes)
        return times->is_uneven;
    const ss_column *sizes = &layout->column[values];
    size_t decimals = strspn(times->example + strcspn(times->example, "."), ".0123456789");
    bool is_fine = (decimals == 7 || decimals == 10) && !strchr(sizes->example, '.');
    if (times->has_repeats)
        return layout->columns == 2 || names_sizes(sizes);
    return is_fine && (names_sizes(sizes) || !*sizes->name[0]);
}
