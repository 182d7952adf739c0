/* The times that the dates of a column stand for, in their zone. */
#include "table/rows.h"

#include <time.h>

/* A library must not set TZ, which the whole process shares, so it takes no zone by name. */
ss_status ss_zone_init(ss_zone *zone, const char *text, ss_error *err)
{
    *zone = (ss_zone){.is_stated = true, .is_local = strcmp(text, "local") == 0};
    if (zone->is_local)
        tzset();
    else if (!ss_parse_offset(text, &zone->offset))
        return SS_FAIL_BECAUSE(err, SS_INVALID, SS_CAUSE_TIME_ZONE,
                               "`time-zone` '%.40s' is not UTC, local or an offset such as +01:00",
                               text);
    return SS_OK;
}

static int offset_at(int64_t seconds)
{
    time_t time = (time_t)seconds;
    struct tm tm;
    return localtime_r(&time, &tm) ? (int)tm.tm_gmtoff : 0;
}

static bool is_in_force(int64_t seconds, int offset, const char *letters)
{
    time_t time = (time_t)seconds;
    struct tm tm;
    return localtime_r(&time, &tm) && tm.tm_gmtoff == offset &&
           (!*letters || strcmp(tm.tm_zone, letters) == 0);
}

/* Gives the times since 1970 at which the zone's clocks showed these seconds, the earlier first.
 * Returns how many there are: 2 in an hour that came twice, and 0 in one that was left out.
 * Unless the letters are "", a local zone must have had those. */
static size_t zone_times(ss_zone *zone, int64_t shown, const char *letters, int64_t times[2])
{
    int64_t day = shown / SS_DAY_SECONDS;
    if (zone->is_local && !(zone->has_day && day == zone->day)) {
        zone->has_day = true;
        zone->day = day;
        zone->before = offset_at((day - 1) * SS_DAY_SECONDS);
        zone->after = offset_at((day + 2) * SS_DAY_SECONDS);
    }
    if (!zone->is_local || (zone->before == zone->after && !*letters)) {
        times[0] = shown - (zone->is_local ? zone->before : zone->offset);
        return 1;
    }
    size_t count = 0;
    if (is_in_force(shown - zone->before, zone->before, letters))
        times[count++] = shown - zone->before;
    if (zone->after != zone->before && is_in_force(shown - zone->after, zone->after, letters))
        times[count++] = shown - zone->after;
    return count;
}

static bool read_date(const char *text, ss_zone *zone, ss_ticks *ticks, bool *is_date)
{
    ss_date d;
    int64_t day, times[2];
    if (!ss_parse_date(text, strlen(text), NULL, &d) || d.has_day != d.has_year || *d.letters ||
        !ss_agreed_day(d.day, ss_customary_orders(&d), &day))
        return false;
    times[0] = day * SS_DAY_SECONDS + d.second - d.offset;
    if (d.has_day && !d.has_offset && zone_times(zone, times[0], "", times) == 0)
        return false;
    *ticks = (ss_ticks)times[0] * SS_TICKS_PER_SECOND + d.fraction;
    *is_date = d.has_day;
    return true;
}

ss_status ss_read_moment(const char *setting, const char *text, ss_zone *zone, ss_ticks *ticks,
                         bool *is_date, ss_error *err)
{
    double number;
    const char *end = ss_decimal_parse(text, text + strlen(text), &number);
    const ss_time_unit *unit = end ? ss_time_unit_named(*end ? end : "s") : NULL;
    *is_date = false;
    if (unit ? ss_ticks_from_decimal(text, (size_t)(end - text), ticks) &&
                   ss_ticks_in_unit(ticks, unit)
             : read_date(text, zone, ticks, is_date))
        return SS_OK;
    return SS_FAIL(err, SS_INVALID,
                   "`%s` is seconds, a time such as 5ms or an ISO 8601 time, not '%.40s'", setting,
                   text);
}

/* Whether the clocks of some zone are apt to change when they show this.
 * They change in a night from Friday to Sunday, in spring or in autumn. */
static bool clocks_may_change(int64_t shown)
{
    enum { MARCH = 2, APRIL = 3, SEPTEMBER = 8, NOVEMBER = 10, FRIDAY = 5, DUSK = 22, DAWN = 5 };
    time_t time = (time_t)shown;
    struct tm tm;
    return gmtime_r(&time, &tm) && (tm.tm_hour >= DUSK || tm.tm_hour < DAWN) &&
           (tm.tm_wday == 0 || tm.tm_wday >= FRIDAY) &&
           (tm.tm_mon == MARCH || tm.tm_mon == APRIL ||
            (tm.tm_mon >= SEPTEMBER && tm.tm_mon <= NOVEMBER));
}

enum { HALF_DAY = SS_DAY_SECONDS / 2, YEAR = 365 * SS_DAY_SECONDS };

/* The lines of a log may be out of order by this many seconds. */
enum { STRAGGLE = 60 };

static bool parse_as(const ss_layout *layout, const ss_date_style *style, ss_field field,
                     ss_date_memo *memo, ss_date *date)
{
    ss_cell cell;
    switch (style->form) {
    case SS_DATES_STATED:
        return ss_parse_date_as(layout->time_format, field, date);
    case SS_DATES_COMPACT:
        return ss_parse_compact_date(field.text, field.length, date);
    case SS_DATES_DAY_NUMBERS:
        ss_cell_read(&cell, field, &(ss_number_style){0});
        if (cell.kind != SS_CELL_NUMBER || !(cell.value >= 0 && cell.value <= SS_LAST_DAY_NUMBER))
            return false;
        ss_date_of_day_number(cell.value, style->decimals, date);
        return true;
    default:
        return ss_parse_date(field.text, field.length, memo, date);
    }
}

/* A format takes the cells with what stands between them, and other forms with a blank. */
bool ss_date_in_row(const ss_layout *layout, const ss_date_style *style, const ss_fields *row,
                    size_t place, ss_date_memo *memo, ss_date *date)
{
    char joined[SS_LONGEST_DATE];
    size_t length = 0;
    if (place < style->before || place >= row->count || style->after >= row->count - place)
        return false;
    if (style->before + style->after == 0 && !style->day_apart)
        return parse_as(layout, style, row->field[place], memo, date);
    for (size_t k = !style->day_apart; k <= style->before + 1 + style->after; k++) {
        size_t i = k == 0 ? place + (size_t)style->day_apart : place - style->before + k - 1;
        if (i >= row->count)
            return false;
        if (length + row->field[i].length >= sizeof joined)
            return false;
        memcpy(joined + length, row->field[i].text, row->field[i].length);
        length += row->field[i].length;
        joined[length++] = (char)(style->form == SS_DATES_STATED ? layout->delimiter : ' ');
    }
    return parse_as(layout, style, (ss_field){joined, length - 1, false}, memo, date);
}

/* With no year, the nearer way round is taken, and a 29 February only counts if a date is on it. */
static int64_t days_between(const ss_date *from, const ss_date *to, int order)
{
    enum { LEAP_YEAR = 366, LEAP_DAY = 59 };
    int64_t start = from->day[order], days = to->day[order] - start;
    if (to->has_year)
        return days;
    if (llabs(days) > LEAP_YEAR / 2)
        days += days < 0 ? LEAP_YEAR : -LEAP_YEAR;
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
    if (orders & within_hours)
        return orders & within_hours;
    return orders & within_year ? orders & within_year : orders;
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
static bool passes_one_oclock(const ss_date_column *d, const ss_date *date)
{
    return !d->has_all_hours && d->last.second / SS_HOUR_SECONDS == 12 &&
           date->second / SS_HOUR_SECONDS == 1;
}

/* After a long silence the rows may as well be another series. A straggler may be from before
 * midnight. */
static int64_t turn_of_clock(const ss_date_column *d, const ss_date *date)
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

static ss_status advance_day(ss_date_column *d, const ss_date *date, ss_error *err)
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

double ss_dates_origin(const ss_date_column *d)
{
    int64_t day;
    return d->first.has_year && ss_agreed_day(d->first.day, d->orders, &day)
               ? (double)((day - d->first_day) * SS_DAY_SECONDS)
               : NAN;
}

/* In an hour that comes twice, the rows are in the turn that they meet first, unless that would
 * turn the time round, or would make hourly rows repeat it. */
static size_t turn_of_hour(const ss_date_column *d, const int64_t times[2], int64_t shift)
{
    size_t first = d->direction < 0;
    int64_t step = d->direction * (times[first] - shift - d->last_time);
    return step < -STRAGGLE || (d->direction && step == 0 && d->last_step == times[1] - times[0])
               ? !first
               : first;
}

static ss_status place_in_zone(const ss_date_column *d, ss_zone *zone, const char *letters,
                               int64_t *time, ss_error *err)
{
    double origin = ss_dates_origin(d);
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
    size_t count = zone_times(zone, *time + shift, letters, times);
    if (count == 0)
        return SS_FAIL(err, SS_BAD_DATA,
                       "the clocks of this `time-zone` never showed this time, as %s",
                       *letters ? "they had other letters then" : "they went forward over it");
    *time = times[count == 2 ? turn_of_hour(d, times, shift) : 0] - shift;
    return SS_OK;
}

/* Returns the seconds by which the clocks seem to have gone back: the step is an ordinary one but
 * for an hour. A long silence is no sign among times that are often far apart. */
static int change_of_clocks(const ss_date_column *d, int64_t time)
{
    enum { CLOSE = SS_HOUR_SECONDS / 4 };
    int64_t step = d->direction * (time + d->mended - d->last_time);
    int64_t most = d->longest_step + d->longest_step / 4 + 1;
    bool back = step + SS_HOUR_SECONDS >= 0 && step + SS_HOUR_SECONDS <= most &&
                (step < -STRAGGLE || (step == 0 && d->last_step == SS_HOUR_SECONDS));
    bool forward = step >= SS_HOUR_SECONDS && step - SS_HOUR_SECONDS <= most &&
                   (d->longest_step <= CLOSE || step - SS_HOUR_SECONDS == d->longest_step);
    if (!(back || forward) || d->has_turned || isnan(ss_dates_origin(d)) ||
        !clocks_may_change(time + (int64_t)ss_dates_origin(d)))
        return 0;
    return back ? SS_HOUR_SECONDS : -SS_HOUR_SECONDS;
}

static ss_status doubt_clocks(ss_date_column *d, int64_t *time, ss_warnings *warnings,
                              uint64_t line, ss_error *err)
{
    static const char back[] = "an hour comes twice here, as when the clocks change at the end of "
                               "summer time, so do not sort the rows";
    int change = change_of_clocks(d, *time);
    if (change > 0 && !d->mends_changes)
        return SS_FAIL_BECAUSE(err, SS_BAD_DATA, SS_CAUSE_CLOCK_CHANGE, "%s", back);
    if (change)
        ss_warn(warnings, SS_WARN_CLOCKS, line, "%s",
                change > 0 ? back
                           : "an hour has no rows above this line, as when the clocks change at "
                             "the start of summer time");
    d->mended += d->mends_changes ? d->direction * change : 0;
    d->repeats_hours |= change > 0;
    *time += d->mended;
    return SS_OK;
}

/* A time of day counts from its first day, whether or not its row has a date too. */
static ss_status start(ss_date_column *d, const ss_date_style *style, const ss_date *date,
                       ss_error *err)
{
    d->first = d->last = *date;
    d->orders = style->orders & date->orders;
    bool is_known = date->has_year && ss_agreed_day(date->day, d->orders, &d->first_day);
    if (d->needs_date && !date->has_year)
        return SS_FAIL(err, SS_BAD_DATA, "`origin` is a date, but these times have no year");
    if (d->needs_date && !is_known)
        return ask_for_order(d->orders, err);
    if (!is_known || (!d->needs_date && (style->before || style->day_apart)))
        d->first_day = 0;
    return SS_OK;
}

static void note_step(ss_date_column *d, int64_t time)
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

ss_status ss_next_date(ss_date_column *d, ss_layout *layout, const ss_date_style *style,
                       const ss_date *date, ss_ticks *time, ss_warnings *warnings, uint64_t line,
                       ss_error *err)
{
    if (!(date->orders & (d->started ? d->orders : style->orders)))
        return SS_FAIL(err, SS_BAD_DATA,
                       "this date has its day and month in another order than %s; see "
                       "`time-format`",
                       layout->stated_orders ? "was stated" : "the others have");
    /* Each of these letters stands for one zone, whose hours ahead of UTC follow them. */
    char letters[sizeof date->letters + 1] = " ";
    memcpy(letters + 1, date->letters, sizeof date->letters);
    const char *known =
        *date->letters ? strstr(" WET0 WEST1 CET1 CEST2 EET2 EEST3 JST9", letters) : NULL;
    if (*date->letters && !layout->zone.is_stated && !known)
        return SS_FAIL_BECAUSE(err, SS_BAD_DATA, SS_CAUSE_TIME_ZONE,
                               "the letters of a zone may stand for several, so give `time-zone`");
    if (!d->started)
        SS_TRY(start(d, style, date, err));
    SS_TRY(advance_day(d, date, err));
    d->last.second = date->second;
    int64_t seconds = d->first_day * SS_DAY_SECONDS + d->added + date->second - date->offset;
    bool is_local = date->has_time && !date->has_offset;
    if (is_local && layout->zone.is_stated)
        SS_TRY(place_in_zone(d, &layout->zone, date->letters, &seconds, err));
    else if (known)
        seconds -= (int64_t)(known[strlen(letters)] - '0') * SS_HOUR_SECONDS;
    else if (is_local && date->has_year)
        SS_TRY(doubt_clocks(d, &seconds, warnings, line, err));
    note_step(d, seconds);
    *time = (ss_ticks)seconds * SS_TICKS_PER_SECOND + date->fraction;
    return SS_OK;
}
