#include "io/clock.h"

#include <math.h>
#include <time.h>

enum { TICK_DIGITS = 18 };

/* digits * 10^exponent ticks, rounded towards zero */
static bool scale(ss_ticks digits, long exponent, bool negative, ss_ticks *ticks)
{
    for (; exponent < 0 && digits != 0; exponent++)
        digits /= 10;
    for (; exponent > 0 && digits != 0 && digits < SS_LATEST_TIME; exponent--)
        digits *= 10;
    *ticks = negative ? -digits : digits;
    return digits < SS_LATEST_TIME;
}

bool ss_ticks_from_decimal(const char *text, size_t length, ss_ticks *ticks)
{
    const char *p = text + (*text == '-' || *text == '+'), *end = text + length;
    ss_ticks digits = 0;
    long exponent = TICK_DIGITS;
    for (bool fraction = false; p < end && (ss_is_digit(*p) || *p == '.'); p++) {
        if (*p == '.') {
            fraction = true;
        } else if (digits < SS_LATEST_TIME) {
            digits = digits * 10 + (*p - '0');
            exponent -= fraction;
        } else {
            exponent += !fraction;
        }
    }
    double stated = 0;
    if (p < end)
        ss_decimal_parse(p + 1, end, &stated);
    return scale(digits, exponent + (long)fmax(-1e6, fmin(stated, 1e6)), *text == '-', ticks);
}

bool ss_ticks_from_double(double seconds, ss_ticks *ticks)
{
    ss_decimal d = seconds == 0 ? (ss_decimal){0, 0} : ss_decimal_shortest(seconds);
    return scale(d.digits, d.exponent + TICK_DIGITS, seconds < 0, ticks);
}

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

static bool take_date(cursor *c, int64_t *seconds)
{
    int year, month, day;
    if (!take_number(c, 4, 9999, &year) || !take(c, '-') || !take_number(c, 2, 12, &month) ||
        !take(c, '-') || !take_number(c, 2, 31, &day))
        return false;
    struct tm date = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
    *seconds = timegm(&date);
    return date.tm_mon == month - 1 && date.tm_mday == day;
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
    int hours, minutes = 0, sign = take(c, '+') ? 1 : take(c, '-') ? -1 : 0;
    if (sign == 0)
        return take(c, 'Z') || c->at == c->end;
    if (!take_number(c, 2, 23, &hours))
        return false;
    if ((take(c, ':') || c->at < c->end) && !take_number(c, 2, 59, &minutes))
        return false;
    *seconds -= (int64_t)sign * (hours * 3600 + minutes * 60);
    return true;
}

bool ss_ticks_from_date(const char *text, size_t length, ss_ticks *ticks)
{
    cursor c = {text, text + length};
    int64_t seconds = 0, fraction = 0;
    bool clock_only = length >= 8 && text[2] == ':' && text[5] == ':';
    if (!clock_only && !take_date(&c, &seconds))
        return false;
    if ((clock_only || take(&c, 'T') || take(&c, ' ')) &&
        !(take_time_of_day(&c, &seconds, &fraction) && take_zone(&c, &seconds)))
        return false;
    *ticks = (ss_ticks)seconds * SS_TICKS_PER_SECOND + fraction;
    return c.at == c.end;
}

/* Whole nanoseconds, the usual case, convert with a single rounding. */
double ss_ticks_to_seconds(ss_ticks ticks)
{
    ss_ticks nanoseconds = ticks / 1000000000;
    return nanoseconds * 1000000000 == ticks ? (double)nanoseconds / 1e9 : (double)ticks / 1e18;
}
