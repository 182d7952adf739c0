#include "table/dating.h"

#include "core/memory.h"
#include "table/day_numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { HALF_DAY = SS_DAY_SECONDS / 2, YEAR = 365 * SS_DAY_SECONDS };

/* The lines of a log may be out of order by this many seconds. */
enum { STRAGGLE = 60 };

static bool parse_as(const ss_layout *layout, const ss_date_habit *habit, ss_field field,
                     ss_date_memo *memo, ss_date *date)
{
    char text[SS_LONGEST_DATE];
    ss_cell cell;
    switch (habit->form) {
    case SS_DATES_STATED:
        ss_field_copy(field, text, sizeof text);
        return ss_parse_date_as(layout->time_format, text, date);
    case SS_DATES_COMPACT:
        return ss_parse_compact_date(field.text, field.length, date);
    case SS_DATES_DAY_NUMBERS:
        ss_cell_read(&cell, field, &(ss_number_style){0});
        if (cell.kind != SS_CELL_NUMBER || !(cell.value >= 0 && cell.value <= SS_LAST_DAY_NUMBER))
            return false;
        ss_date_of_day_number(cell.value, habit->decimals, date);
        return true;
    default:
        return ss_parse_date(field.text, field.length, memo, date);
    }
}

/* A format takes the cells with what stands between them, and other forms with a blank. */
bool ss_date_in_row(const ss_layout *layout, const ss_date_habit *habit, const ss_fields *row,
                    size_t place, ss_date_memo *memo, ss_date *date)
{
    char joined[SS_LONGEST_DATE];
    size_t length = 0;
    if (place < habit->before || place >= row->count || habit->after >= row->count - place)
        return false;
    if (habit->before + habit->after == 0 && !habit->day_apart)
        return parse_as(layout, habit, row->field[place], memo, date);
    for (size_t k = !habit->day_apart; k <= habit->before + 1 + habit->after; k++) {
        size_t i = k == 0 ? place + (size_t)habit->day_apart : place - habit->before + k - 1;
        if (i >= row->count)
            return false;
        if (length + row->field[i].length >= sizeof joined)
            return false;
        memcpy(joined + length, row->field[i].text, row->field[i].length);
        length += row->field[i].length;
        joined[length++] = (char)(habit->form == SS_DATES_STATED ? layout->delimiter : ' ');
    }
    return parse_as(layout, habit, (ss_field){joined, length - 1, false}, memo, date);
}

/* With no year, the nearer way round is taken, and a 29 February only counts if a date is on it. */
static int64_t days_between(const ss_date *from, const ss_date *to, int order)
{
    enum { LEAP_YEAR = 366, LEAP_DAY = 59 };
    int64_t start = from->day[order], days = to->day[order] - start;
    if (to->has_year)
        return days;
    days += days < -LEAP_YEAR / 2 ? LEAP_YEAR : days > LEAP_YEAR / 2 ? -LEAP_YEAR : 0;
    int64_t leap_day = start > LEAP_DAY && days > 0 ? LEAP_DAY + LEAP_YEAR : LEAP_DAY;
    return days - (start < leap_day && start + days > leap_day) +
           (start > leap_day && start + days < leap_day);
}

/* An order in which the time merely passes midnight wins, and one in which it leaps a year loses.
 * A day against a month is left open, as there are daily series and monthly ones. */
unsigned ss_narrow_orders(unsigned orders, const ss_date *last, const ss_date *next)
{
    unsigned within_hours = 0, within_year = 0;
    orders &= next->orders;
    for (int order = 0; order < SS_DATE_ORDERS; order++) {
        int64_t step =
            llabs(days_between(last, next, order) * SS_DAY_SECONDS + next->second - last->second);
        within_hours |= (unsigned)(step < HALF_DAY) << order;
        within_year |= (unsigned)(step < YEAR) << order;
    }
    return orders & within_hours  ? orders & within_hours
           : orders & within_year ? orders & within_year
                                  : orders;
}

static ss_status ask_for_order(unsigned orders, ss_error *err)
{
    static const char *const choices[] = {[SS_YMD] = "`time-format=ymd` if the year",
                                          [SS_DMY] = "`time-format=dmy` if the day",
                                          [SS_MDY] = "`time-format=mdy` if the month"};
    char list[160] = "";
    for (int order = SS_DATE_ORDERS; order-- > 0;)
        if (orders >> order & 1)
            ss_append(list, sizeof list, "%s%s comes first", *list ? ", or " : "", choices[order]);
    return SS_FAIL(err, SS_BAD_DATA, "the dates can be read in more than one way; give %s", list);
}

/* A clock with no AM or PM starts again after 12:59. */
static bool passes_one_oclock(const ss_dating *d, const ss_date *date)
{
    return !d->has_all_hours && d->last.second / SS_HOUR_SECONDS == 12 &&
           date->second / SS_HOUR_SECONDS == 1;
}

/* After a long silence the rows may as well be another series. A straggler may be from before
 * midnight. */
static int64_t turn_of_clock(const ss_dating *d, const ss_date *date)
{
    enum { LONG_SILENCE = 6 * SS_HOUR_SECONDS };
    int64_t step = date->second - d->last.second;
    if (d->keeps_day)
        return 0;
    if (passes_one_oclock(d, date))
        return HALF_DAY;
    if (step + SS_DAY_SECONDS < LONG_SILENCE)
        return SS_DAY_SECONDS;
    return d->added > 0 && step > SS_DAY_SECONDS - STRAGGLE ? -SS_DAY_SECONDS : 0;
}

static ss_status advance_day(ss_dating *d, const ss_date *date, ss_error *err)
{
    int64_t days[SS_DATE_ORDERS], agreed;
    if (date->has_day != d->last.has_day || date->has_year != d->last.has_year)
        return SS_FAIL(err, SS_BAD_DATA, "this time is not written as those above it are");
    if (!date->has_day)
        d->added += turn_of_clock(d, date);
    d->repeats_hours |= passes_one_oclock(d, date);
    d->has_all_hours |=
        date->second < SS_HOUR_SECONDS || date->second >= HALF_DAY + SS_HOUR_SECONDS;
    if (memcmp(date->day, d->last.day, sizeof date->day) == 0)
        return SS_OK;
    unsigned orders = ss_narrow_orders(d->orders, &d->last, date);
    for (int order = 0; order < SS_DATE_ORDERS; order++)
        days[order] = days_between(&d->last, date, order);
    if (!ss_agreed_day(days, orders, &agreed))
        return ask_for_order(orders, err);
    d->orders = orders;
    d->added += agreed * SS_DAY_SECONDS;
    d->last = *date;
    return SS_OK;
}

double ss_dating_origin(const ss_dating *d)
{
    int64_t day;
    return d->first.has_year && ss_agreed_day(d->first.day, d->orders, &day)
               ? (double)((day - d->first_day) * SS_DAY_SECONDS)
               : NAN;
}

/* In an hour that comes twice, the rows are in the turn that they meet first, unless that would
 * turn the time round, or would make hourly rows repeat it. */
static size_t turn_of_hour(const ss_dating *d, const int64_t times[2], int64_t shift)
{
    size_t first = d->direction < 0;
    int64_t step = d->direction * (times[first] - shift - d->last_time);
    return step < -STRAGGLE || (d->direction && step == 0 && d->last_step == times[1] - times[0])
               ? !first
               : first;
}

static ss_status place_in_zone(const ss_dating *d, ss_zone *zone, const char *letters,
                               int64_t *time, ss_error *err)
{
    double origin = ss_dating_origin(d);
    int64_t times[2];
    if (zone->is_local && !d->first.has_year)
        return SS_FAIL(err, SS_BAD_DATA, "`time-zone` needs dates with a year");
    if (zone->is_local && isnan(origin))
        return ask_for_order(d->orders, err);
    if (!zone->is_local && strcmp(letters, d->first.letters) != 0)
        return SS_FAIL_BECAUSE(err, SS_BAD_DATA, SS_CAUSE_TIME_ZONE,
                               "the zone changes to %s here, so `time-zone` cannot be one offset",
                               letters);
    if (!d->first.has_year)
        return SS_OK;
    int64_t shift = isnan(origin) ? 0 : (int64_t)origin;
    size_t count = ss_zone_times(zone, *time + shift, letters, times);
    if (count == 0)
        return SS_FAIL(err, SS_BAD_DATA,
                       "the clocks of this `time-zone` never showed this time, as %s",
                       *letters ? "they had other letters then" : "they went forward over it");
    *time = times[count == 2 ? turn_of_hour(d, times, shift) : 0] - shift;
    return SS_OK;
}

/* Returns the seconds by which the clocks seem to have gone back: the step is an ordinary one but
 * for an hour. A long silence is no sign among times that are often far apart. */
static int change_of_clocks(const ss_dating *d, int64_t time)
{
    enum { CLOSE = SS_HOUR_SECONDS / 4 };
    int64_t step = d->direction * (time + d->mended - d->last_time);
    int64_t most = d->longest_step + d->longest_step / 4 + 1;
    bool back = step + SS_HOUR_SECONDS >= 0 && step + SS_HOUR_SECONDS <= most &&
                (step < -STRAGGLE || (step == 0 && d->last_step == SS_HOUR_SECONDS));
    bool forward = step >= SS_HOUR_SECONDS && step - SS_HOUR_SECONDS <= most &&
                   (d->longest_step <= CLOSE || step - SS_HOUR_SECONDS == d->longest_step);
    if (!(back || forward) || d->has_turned || isnan(ss_dating_origin(d)) ||
        !ss_clocks_may_change(time + (int64_t)ss_dating_origin(d)))
        return 0;
    return back ? SS_HOUR_SECONDS : -SS_HOUR_SECONDS;
}

static ss_status doubt_clocks(ss_dating *d, int64_t *time, ss_warnings *warnings, uint64_t line,
                              ss_error *err)
{
    static const char back[] = "an hour comes twice here, as when the clocks change at the end of "
                               "summer time, so do not sort the rows";
    int change = change_of_clocks(d, *time);
    if (change > 0 && !d->mends_changes)
        return SS_FAIL_BECAUSE(err, SS_BAD_DATA, SS_CAUSE_CLOCK_CHANGE, "%s", back);
    if (change)
        ss_warn(warnings, SS_NOTE_CLOCKS, line, "%s",
                change > 0 ? back
                           : "an hour has no rows above this line, as when the clocks change at "
                             "the start of summer time");
    d->mended += d->mends_changes ? d->direction * change : 0;
    d->repeats_hours |= change > 0;
    *time += d->mended;
    return SS_OK;
}

/* A time of day counts from its first day, whether or not its row has a date too. */
static ss_status start(ss_dating *d, const ss_date_habit *habit, const ss_date *date, ss_error *err)
{
    d->first = d->last = *date;
    d->orders = habit->orders & date->orders;
    bool is_known = date->has_year && ss_agreed_day(date->day, d->orders, &d->first_day);
    if (d->needs_date && !date->has_year)
        return SS_FAIL(err, SS_BAD_DATA, "`origin` is a date, but these times have no year");
    if (d->needs_date && !is_known)
        return ask_for_order(d->orders, err);
    if (!is_known || (!d->needs_date && (habit->before || habit->day_apart)))
        d->first_day = 0;
    return SS_OK;
}

static void note_step(ss_dating *d, int64_t time)
{
    int64_t step = d->started ? time - d->last_time : 0;
    if (!d->direction && step)
        d->direction = step < -1 ? -1 : 1;
    d->last_step = d->direction * step;
    d->longest_step = d->last_step > d->longest_step ? d->last_step : d->longest_step;
    d->has_turned |= d->last_step < -STRAGGLE;
    d->last_time = time;
    d->started = true;
}

ss_status ss_next_date(ss_dating *d, ss_layout *layout, const ss_date_habit *habit,
                       const ss_date *date, ss_ticks *time, ss_warnings *warnings, uint64_t line,
                       ss_error *err)
{
    if (!(date->orders & (d->started ? d->orders : habit->orders)))
        return SS_FAIL(err, SS_BAD_DATA,
                       "this date has its day and month in another order than %s; see "
                       "`time-format`",
                       layout->stated_orders ? "was stated" : "the others have");
    if (*date->letters && !layout->zone.is_stated)
        return SS_FAIL_BECAUSE(err, SS_BAD_DATA, SS_CAUSE_TIME_ZONE,
                               "the letters of a zone may stand for several, so give `time-zone`");
    if (!d->started)
        SS_TRY(start(d, habit, date, err));
    SS_TRY(advance_day(d, date, err));
    d->last.second = date->second;
    int64_t seconds = d->first_day * SS_DAY_SECONDS + d->added + date->second - date->offset;
    bool is_local = date->has_time && !date->has_offset;
    if (is_local && layout->zone.is_stated)
        SS_TRY(place_in_zone(d, &layout->zone, date->letters, &seconds, err));
    else if (is_local && date->has_year)
        SS_TRY(doubt_clocks(d, &seconds, warnings, line, err));
    note_step(d, seconds);
    *time = (ss_ticks)seconds * SS_TICKS_PER_SECOND + date->fraction;
    return SS_OK;
}
