/* Dates and times of day, in the forms that clock.h lists. One without a zone is in UTC. */
#include "table/clock.h"

#include <string.h>

typedef struct {
    const char *at, *end;
} cursor;

static bool take(cursor *c, char wanted)
{
    bool found = c->at < c->end && *c->at == wanted;
    c->at += found;
    return found;
}

static bool take_number(cursor *c, int digits, int largest, int *value)
{
    for (*value = 0; digits > 0; digits--) {
        if (c->at == c->end || !ss_is_digit(*c->at))
            return false;
        *value = *value * 10 + (*c->at++ - '0');
    }
    return *value <= largest;
}

static bool take_word(cursor *c, const char *word)
{
    size_t length = strlen(word);
    bool found = (size_t)(c->end - c->at) >= length && memcmp(c->at, word, length) == 0;
    c->at += found ? length : 0;
    return found;
}

static bool take_month_name(cursor *c, int *month)
{
    static const char *const names[] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                        "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
    for (*month = 1; *month <= 12; ++*month)
        if (take_word(c, names[*month - 1]))
            return true;
    return false;
}

/* Counts years from March, so that a leap day ends one, and from the year -400. */
static int64_t day_number(int year, int month, int day)
{
    int64_t years = year + 400 - (month < 3), months = (month + 9) % 12;
    return 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day;
}

static bool set_date(int year, int month, int day, int64_t *seconds)
{
    int64_t number = day_number(year, month, day);
    *seconds = (number - day_number(1970, 1, 1)) * 86400;
    return month > 0 && day > 0 && number < day_number(year + month / 12, month % 12 + 1, 1);
}

static bool take_iso_date(cursor *c, int64_t *seconds)
{
    int year, month, day;
    return take_number(c, 4, 9999, &year) && (take(c, '-') || take(c, '/')) &&
           take_number(c, 2, 12, &month) && take(c, c->at[-3]) && take_number(c, 2, 31, &day) &&
           set_date(year, month, day, seconds);
}

static bool take_log_date(cursor *c, int64_t *seconds)
{
    int year, month, day;
    return take_number(c, 2, 31, &day) && take(c, '/') && take_month_name(c, &month) &&
           take(c, '/') && take_number(c, 4, 9999, &year) && set_date(year, month, day, seconds);
}

/* With points, the day always comes first. With slashes it may not, so those are not read. */
static bool take_pointed_date(cursor *c, int64_t *seconds)
{
    int year, month, day;
    return take_number(c, 2, 31, &day) && take(c, '.') && take_number(c, 2, 12, &month) &&
           take(c, '.') && take_number(c, 4, 9999, &year) && set_date(year, month, day, seconds);
}

static bool take_written_date(cursor *c, int64_t *seconds)
{
    int year, month, day;
    return take_month_name(c, &month) && take(c, ' ') &&
           take_number(c, take(c, ' ') ? 1 : 2, 31, &day) && take_word(c, ", ") &&
           take_number(c, 4, 9999, &year) && set_date(year, month, day, seconds);
}

static bool take_time_of_day(cursor *c, int64_t *seconds, int64_t *fraction)
{
    int hour, minute, second = 0;
    if (!take_number(c, 2, 24, &hour) || !take(c, ':') || !take_number(c, 2, 59, &minute) ||
        (take(c, ':') && !take_number(c, 2, 60, &second)))
        return false;
    *seconds += hour * 3600 + minute * 60 + second;
    if (take(c, '.') || take(c, ','))
        for (int64_t unit = SS_TICKS_PER_SECOND / 10; c->at < c->end && ss_is_digit(*c->at);
             unit /= 10)
            *fraction += unit * (*c->at++ - '0');
    return true;
}

static bool take_zone(cursor *c, int64_t *seconds)
{
    take(c, ' ');
    int hours, minutes = 0, sign = take(c, '+') ? 1 : take(c, '-') ? -1 : 0;
    if (sign == 0)
        return take(c, 'Z') || take_word(c, "UTC") || take_word(c, "GMT") || c->at == c->end;
    if (!take_number(c, 2, 23, &hours))
        return false;
    if ((take(c, ':') || c->at < c->end) && !take_number(c, 2, 59, &minutes))
        return false;
    *seconds -= (int64_t)sign * (hours * 3600 + minutes * 60);
    return true;
}

bool ss_ticks_from_date(const char *text, size_t length, ss_ticks *ticks)
{
    if (length < 8)
        return false;
    cursor c = {text, text + length};
    if (length == 11 && text[10] == ':') {
        while (ss_is_digit(*c.at))
            c.at++;
        return c.at == text + 10 && ss_ticks_from_decimal(text, 10, ticks);
    }
    int64_t seconds = 0, fraction = 0;
    bool bracketed = take(&c, '['), clock_only = c.at[2] == ':' && c.at[5] == ':';
    c.end -= bracketed && c.end[-1] == ']';
    bool (*take_date)(cursor *, int64_t *) = c.at[2] == '/'       ? take_log_date
                                             : c.at[2] == '.'     ? take_pointed_date
                                             : ss_is_digit(*c.at) ? take_iso_date
                                                                  : take_written_date;
    if (!clock_only && !take_date(&c, &seconds))
        return false;
    if ((clock_only || take(&c, 'T') || take(&c, ' ') || take(&c, ':')) &&
        !(take_time_of_day(&c, &seconds, &fraction) && take_zone(&c, &seconds)))
        return false;
    *ticks = (ss_ticks)seconds * SS_TICKS_PER_SECOND + fraction;
    return c.at == c.end;
}
