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

size_t ss_zone_times(ss_zone *zone, int64_t shown, int64_t times[2])
{
    int64_t day = shown / SS_DAY_SECONDS;
    if (zone->is_local && !(zone->has_day && day == zone->day)) {
        zone->has_day = true;
        zone->day = day;
        zone->before = offset_at((day - 1) * SS_DAY_SECONDS);
        zone->after = offset_at((day + 2) * SS_DAY_SECONDS);
    }
    if (zone->before == zone->after) {
        times[0] = shown - (zone->is_local ? zone->before : zone->offset);
        return 1;
    }
    size_t count = 0;
    if (offset_at(shown - zone->before) == zone->before)
        times[count++] = shown - zone->before;
    if (offset_at(shown - zone->after) == zone->after)
        times[count++] = shown - zone->after;
    return count;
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
