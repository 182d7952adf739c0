#include "table/zone.h"

#include "core/error.h"
#include "table/dates.h"

#include <string.h>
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

size_t ss_zone_times(ss_zone *zone, int64_t shown, const char *letters, int64_t times[2])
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
    if (d.has_day && !d.has_offset && ss_zone_times(zone, times[0], "", times) == 0)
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

/* They change in a night from Friday to Sunday, in spring or in autumn. */
bool ss_clocks_may_change(int64_t shown)
{
    enum { MARCH = 2, APRIL = 3, SEPTEMBER = 8, NOVEMBER = 10, FRIDAY = 5, DUSK = 22, DAWN = 5 };
    time_t time = (time_t)shown;
    struct tm tm;
    return gmtime_r(&time, &tm) && (tm.tm_hour >= DUSK || tm.tm_hour < DAWN) &&
           (tm.tm_wday == 0 || tm.tm_wday >= FRIDAY) &&
           (tm.tm_mon == MARCH || tm.tm_mon == APRIL ||
            (tm.tm_mon >= SEPTEMBER && tm.tm_mon <= NOVEMBER));
}
