#include "table/dates.h"

#include "core/base.h"

#include <locale.h>
#include <strings.h>
#include <time.h>

#ifdef __APPLE__
#include <xlocale.h>
#endif

/* As in strptime(3), a year of two digits is from 1969 to 2068. A date with no year is put in one
 * that has a 29 February. A year that stands apart from other numbers must be a likely one. */
enum { FIRST_SHORT_YEAR = 69, LEAP_YEAR = 1972, FIRST_YEAR = 1970, LAST_YEAR = 2099 };

typedef struct {
    const char *at, *end;
} cursor;

/* A number of a date, or the name of a month, which has no digits. */
typedef struct {
    int value, digits;
} part;

static bool take(cursor *c, char wanted)
{
    bool found = c->at < c->end && *c->at == wanted;
    c->at += found;
    return found;
}

/* Returns the one that was taken, or 0. */
static inline char take_any(cursor *c, const char *wanted)
{
    for (; *wanted; wanted++)
        if (take(c, *wanted))
            break;
    return *wanted;
}

static bool take_blanks(cursor *c)
{
    const char *first = c->at;
    while (take(c, ' '))
        continue;
    return c->at > first;
}

static inline part take_digits(cursor *c, int most)
{
    part p = {0, 0};
    for (; p.digits < most && c->at < c->end && ss_is_digit(*c->at); p.digits++)
        p.value = p.value * 10 + (*c->at++ - '0');
    return p;
}

static inline bool take_pair(cursor *c, int largest, int *value)
{
    if (c->end - c->at < 2 || !ss_is_digit(c->at[0]) || !ss_is_digit(c->at[1]))
        return false;
    *value = 10 * (c->at[0] - '0') + (c->at[1] - '0');
    c->at += 2;
    return *value <= largest;
}

static size_t count_letters(const cursor *c)
{
    const char *p = c->at;
    while (p < c->end && (*p | 0x20) >= 'a' && (*p | 0x20) <= 'z')
        p++;
    return (size_t)(p - c->at);
}

static bool take_word(cursor *c, const char *word)
{
    size_t length = strlen(word);
    bool found = (size_t)(c->end - c->at) >= length && strncasecmp(c->at, word, length) == 0;
    c->at += found ? length : 0;
    return found;
}

/* A name may be cut to three letters or more. Returns its place in the list from 1, or 0. */
static int take_name(cursor *c, const char *const *names, int count)
{
    size_t length = count_letters(c);
    for (int i = 0; length >= 3 && i < count; i++) {
        if (strncasecmp(c->at, names[i], length) == 0) {
            c->at += length;
            return i + 1;
        }
    }
    return 0;
}

static inline part take_part(cursor *c)
{
    static const char *const months[] = {"january",   "february", "march",    "april",
                                         "may",       "june",     "july",     "august",
                                         "september", "october",  "november", "december"};
    part p = take_digits(c, 4);
    if (p.digits && count_letters(c) == 2 && strchr("snrt", *c->at)) /* as in 14th */
        c->at += 2;
    return p.digits ? p : (part){take_name(c, months, SS_LENGTH(months)), 0};
}

static void skip_weekday(cursor *c)
{
    static const char *const days[] = {"monday", "tuesday",  "wednesday", "thursday",
                                       "friday", "saturday", "sunday"};
    if (take_name(c, days, SS_LENGTH(days))) {
        take(c, ',');
        take_blanks(c);
    }
}

/* Counts years from March, so that a leap day ends one, and from the year -400. */
static int64_t day_number(int year, int month, int day)
{
    int years = year + 400 - (month < 3), months = (month + 9) % 12;
    return 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day;
}

/* A year of no digits is one that was left out. */
static inline void try_order(ss_date *d, int order, part year, part month, part day)
{
    enum { SHORTEST_MONTH = 28 };
    int y = year.digits ? year.value : LEAP_YEAR;
    if (year.digits == 2)
        y += year.value < FIRST_SHORT_YEAR ? 2000 : 1900;
    if (year.digits % 2 || (year.value && !year.digits) || month.digits > 2 || month.value < 1 ||
        month.value > 12 || day.digits < 1 || day.digits > 2 || day.value < 1)
        return;
    int64_t number = day_number(y, month.value, day.value);
    if (day.value > SHORTEST_MONTH &&
        number >= day_number(y + month.value / 12, month.value % 12 + 1, 1))
        return;
    d->day[order] = number - day_number(year.digits ? 1970 : LEAP_YEAR, 1, 1);
    d->orders |= 1U << order;
}

/* A date that can be read in one way only is the same in every order. */
static inline bool set_sure_day(ss_date *d, part year, part month, part day)
{
    try_order(d, SS_YMD, year, month, day);
    d->day[SS_DMY] = d->day[SS_MDY] = d->day[SS_YMD];
    d->orders = d->orders ? SS_ANY_ORDER : 0;
    d->has_day = true;
    d->has_year = year.digits > 0;
    return d->orders;
}

static bool set_day(ss_date *d, const part p[3])
{
    if (p[0].digits == 4)
        return set_sure_day(d, p[0], p[1], p[2]);
    if (!p[0].digits || !p[1].digits)
        return p[0].digits ? set_sure_day(d, p[2], p[1], p[0]) : set_sure_day(d, p[2], p[0], p[1]);
    d->has_day = true;
    d->has_year = p[2].digits > 0;
    try_order(d, SS_YMD, p[0], p[1], p[2]);
    try_order(d, SS_DMY, p[2], p[1], p[0]);
    try_order(d, SS_MDY, p[2], p[0], p[1]);
    return d->orders;
}

/* Blanks may part the numbers only beside the name of a month. */
static char take_separator(cursor *c, bool has_name)
{
    char mark = take_any(c, has_name ? "-/._," : "-/._");
    return (char)(has_name && take_blanks(c) ? ' ' : mark);
}

/* Two or three parts. Two bare numbers must not be a decimal or a range, such as 1.5 or 0-10. */
static bool take_parts(cursor *c, part p[3], bool *has_points)
{
    p[0] = take_part(c);
    char mark = take_separator(c, true);
    p[1] = take_part(c);
    bool has_name = !p[0].digits || !p[1].digits;
    if (!mark || (!has_name && (mark == ' ' || mark == ',')))
        return false;
    *has_points = mark == '.';
    cursor before = *c;
    char second = take_separator(c, has_name);
    p[2] = take_digits(c, 4);
    bool is_hour = p[2].digits <= 2 && second == ' ' && c->at < c->end && *c->at == ':';
    if (p[2].digits && (second == mark || (has_name && second)) && !is_hour)
        return true;
    *c = before;
    p[2] = (part){0, 0};
    return has_name || (p[0].digits == 2 && p[1].digits == 2 && (mark != '.' || take(c, '.')));
}

static bool is_likely_year(part year)
{
    return year.digits == 4 && year.value >= FIRST_YEAR && year.value <= LAST_YEAR;
}

static bool take_compact_parts(cursor *c, part p[3])
{
    cursor ahead = *c;
    p[0] = take_digits(&ahead, 4);
    p[1] = take_digits(&ahead, 2);
    p[2] = take_digits(&ahead, 2);
    bool found = p[2].digits == 2 && is_likely_year(p[0]);
    *c = found ? ahead : *c;
    return found;
}

static inline int64_t take_fraction(cursor *c)
{
    uint64_t fraction = 0;
    int left = SS_TICK_DIGITS;
    const char *p = c->at;
    for (; left > 0 && p < c->end && ss_is_digit(*p); left--)
        fraction = 10 * fraction + (uint64_t)(*p++ - '0');
    while (p < c->end && ss_is_digit(*p))
        p++;
    c->at = p;
    return (int64_t)(fraction * ss_ten_to[left]);
}

/* Newer systems put a narrow no-break space before AM and PM. */
static void take_half_of_day(cursor *c, int *hour)
{
    cursor ahead = *c;
    if (!take_blanks(&ahead))
        take_word(&ahead, "\xe2\x80\xaf");
    char half = take_any(&ahead, "APap");
    if (!half || *hour > 12 || !(take_any(&ahead, "Mm") || take_word(&ahead, ".m.")))
        return;
    *hour = *hour % 12 + ((half | 0x20) == 'p' ? 12 : 0);
    *c = ahead;
}

/* After a date, other marks than the colon may part the numbers, or none. */
static inline bool take_time_of_day(cursor *c, bool after_date, ss_date *d)
{
    part hour = take_digits(c, 2);
    int minute, second = 0;
    char mark = take_any(c, after_date ? ":.-_" : ":");
    if (!hour.digits || hour.value > 24 || !(mark || after_date) || !take_pair(c, 59, &minute))
        return false;
    bool has_seconds = mark ? take(c, mark) : c->at < c->end && ss_is_digit(*c->at);
    if (has_seconds && !take_pair(c, 60, &second))
        return false;
    d->fraction = has_seconds && take_any(c, ".,") ? take_fraction(c) : 0;
    if (c->at < c->end)
        take_half_of_day(c, &hour.value);
    d->second = hour.value * SS_HOUR_SECONDS + minute * 60 + second;
    return d->has_time = true;
}

static bool take_offset(cursor *c, int *offset)
{
    if (take(c, 'Z'))
        return true;
    bool is_named = take_word(c, "UTC") || take_word(c, "GMT");
    char sign = take_any(c, "+-");
    part hours = take_digits(c, sign ? 2 : 0);
    int minutes = 0;
    if (sign && (hours.digits < 2 - is_named || hours.value > 23))
        return false;
    if (sign && (take(c, ':') || (c->at < c->end && ss_is_digit(*c->at))) &&
        !take_pair(c, 59, &minutes))
        return false;
    *offset = (sign == '-' ? -60 : 60) * (hours.value * 60 + minutes);
    return sign || is_named;
}

/* The letters of nearly every zone end in T, for time. */
static void take_zone(cursor *c, ss_date *d)
{
    cursor ahead = *c;
    take_blanks(&ahead);
    cursor letters = ahead;
    size_t length = count_letters(&letters);
    d->has_offset = take_offset(&ahead, &d->offset);
    if (d->has_offset) {
        *c = ahead;
    } else if (length >= 3 && length < sizeof d->letters && letters.at[length - 1] == 'T') {
        memcpy(d->letters, letters.at, length);
        c->at = letters.at + length;
    }
}

/* ctime(3) and date(1) write the year last. */
static void take_late_year(cursor *c, part *year)
{
    cursor ahead = *c;
    part found = take_blanks(&ahead) ? take_digits(&ahead, 4) : *year;
    if (is_likely_year(found)) {
        *year = found;
        *c = ahead;
    }
}

/* RRDtool writes the seconds since 1970, and a colon. */
static bool parse_rrd_time(const char *text, ss_date *d)
{
    char *end;
    int64_t seconds = strtoll(text, &end, 10), day = seconds / SS_DAY_SECONDS;
    *d = (ss_date){SS_ANY_ORDER,     {day, day, day},  seconds % SS_DAY_SECONDS, .has_day = true,
                   .has_year = true, .has_time = true, .has_offset = true};
    return ss_is_digit(*text) && *end == ':';
}

/* A row that covers a stretch, as in 11:20:00 - 11:25:00, has the time at which it starts. */
static bool take_rest(cursor *c, bool has_day, part *year, ss_date *d)
{
    take_blanks(c);
    if (has_day && c->at < c->end && !ss_is_digit(*c->at) && !take_word(c, "@ "))
        take_word(c, "at ");
    if (!take_time_of_day(c, has_day, d))
        return false;
    if (c->at < c->end)
        take_zone(c, d);
    if (year)
        take_late_year(c, year);
    return c->at == c->end || take_word(c, " - ") || take_word(c, " \xe2\x80\x93 ");
}

static bool take_dated(cursor *c, const char *text, ss_date *d, ss_date_memo *memo)
{
    part p[3];
    bool is_compact = take_compact_parts(c, p);
    if (!is_compact && !take_parts(c, p, &d->has_points))
        return false;
    if (c->at == c->end)
        return !is_compact && p[2].digits && set_day(d, p);
    if (!take_any(c, "T ,:_-"))
        return false;
    if (!p[2].digits)
        return take_rest(c, true, &p[2], d) && set_day(d, p);
    if (!set_day(d, p))
        return false;
    if (memo && (size_t)(c->at - text) <= sizeof memo->text) {
        memo->length = (size_t)(c->at - text);
        memcpy(memo->text, text, memo->length);
        memo->day = *d;
    }
    return take_rest(c, true, NULL, d);
}

bool ss_parse_date(const char *text, size_t length, ss_date_memo *memo, ss_date *d)
{
    enum { SHORTEST = 4, RRD_DIGITS = 10 };
    cursor c = {text, text + length};
    if (length < SHORTEST)
        return false;
    if (length == RRD_DIGITS + 1 && memchr(text, ':', length) == text + RRD_DIGITS)
        return parse_rrd_time(text, d);
    c.end -= take(&c, '[') && c.end[-1] == ']';
    if (memo && memo->length && memo->length < length && !memcmp(text, memo->text, memo->length)) {
        *d = memo->day;
        c.at = text + memo->length;
        return take_rest(&c, true, NULL, d);
    }
    if (!ss_is_digit(*c.at))
        skip_weekday(&c);
    bool has_day = c.end - c.at < 3 || (c.at[1] != ':' && c.at[2] != ':');
    *d = (ss_date){.orders = has_day ? 0 : SS_ANY_ORDER};
    return has_day ? take_dated(&c, text, d, memo) : take_rest(&c, false, NULL, d);
}

bool ss_parse_compact_date(const char *text, size_t length, ss_date *d)
{
    cursor c = {text, text + length};
    part p[3];
    *d = (ss_date){0};
    return take_compact_parts(&c, p) &&
           (c.at == c.end || (c.end - c.at >= 4 && ss_is_digit(c.at[2]) &&
                              take_time_of_day(&c, true, d) && c.at == c.end)) &&
           set_day(d, p);
}

bool ss_has_clock(const char *text)
{
    const char *colon = strchr(text, ':'), *start = colon;
    while (start && start > text && (ss_is_digit(start[-1]) || start[-1] == '.'))
        start--;
    return colon && colon > start && colon - start <= 2 && strspn(colon + 1, "0123456789") == 2 &&
           !(colon[3] == ':' && strlen(colon) > 6 && colon[6] == ':');
}

bool ss_parse_offset(const char *text, int *offset)
{
    cursor c = {text, text + strlen(text)};
    *offset = 0;
    return take_offset(&c, offset) && c.at == c.end;
}

/* No strptime(3) knows %f, and some ignore a zone or know none. So each of those is read here, and
 * blanked in both the format and the text. */
static bool match_format(char *format, char *text, struct tm *tm, ss_date *d)
{
    char *end;
    for (char *mark = format; (mark = strchr(mark, '%')) && mark[1]; mark += 2) {
        if (!strchr("fzZ", mark[1]))
            continue;
        *mark = '\0';
        if (!(end = strptime(text, format, tm)))
            return false;
        cursor c = {end, end + strlen(end)};
        if (mark[1] == 'f')
            d->fraction = take_fraction(&c);
        else
            take_zone(&c, d);
        if (c.at == end)
            return false;
        *mark = mark[1] = ' ';
        memset(end, ' ', (size_t)(c.at - end));
    }
    return (end = strptime(text, format, tm)) && !*end;
}

bool ss_parse_date_as(const char *format, ss_field field, ss_date *d)
{
    char own_format[SS_LONGEST_DATE] = "", text[SS_LONGEST_DATE];
    ss_append(own_format, sizeof own_format, "%s", format);
    ss_field_copy(field, text, sizeof text);
    enum { UNSET_YEAR = 4 - 1900 }; /* a leap year that no trace is from */
    struct tm tm = {.tm_year = UNSET_YEAR};
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return false;
    locale_t hosts = uselocale(plain);
    *d = (ss_date){.has_time = true};
    bool fits = match_format(own_format, text, &tm, d);
    uselocale(hosts);
    freelocale(plain);
    d->second = tm.tm_hour * SS_HOUR_SECONDS + tm.tm_min * 60 + tm.tm_sec;

    part year = tm.tm_year == UNSET_YEAR ? (part){0, 0} : (part){tm.tm_year + 1900, 4};
    if (!year.digits && !tm.tm_mday) {
        d->orders = SS_ANY_ORDER;
        return fits;
    }
    return fits &&
           set_sure_day(d, year, (part){tm.tm_mon + 1, 2}, (part){tm.tm_mday ? tm.tm_mday : 1, 2});
}

bool ss_agreed_day(const int64_t day[SS_DATE_ORDERS], unsigned orders, int64_t *agreed)
{
    if (!orders)
        return false;
    *agreed = day[__builtin_ctz(orders)];
    for (int order = 0; order < SS_DATE_ORDERS; order++)
        if (orders >> order & 1 && day[order] != *agreed)
            return false;
    return true;
}

int ss_count_decimals(double days)
{
    ss_decimal d = days > 0 ? ss_decimal_shortest(days) : (ss_decimal){0, 0};
    for (; d.exponent < 0 && d.digits % 10 == 0; d.digits /= 10)
        d.exponent++;
    return d.exponent < 0 ? -d.exponent : 0;
}

/* The time is the roundest that the number may have been rounded from. */
void ss_date_of_day_number(double days, int decimals, ss_date *d)
{
    enum { MICROSECONDS = 1000000, SURE_DECIMALS = 9 };
    static const double round_times[] = {60e6, 1e6, 1e3, 1};
    double whole = floor(days), exact = (days - whole) * SS_DAY_SECONDS * MICROSECONDS, time = 0;
    decimals = (int)fmax(decimals, ss_count_decimals(days));
    double doubt = SS_DAY_SECONDS * (MICROSECONDS / 2.0) / pow(10, fmin(decimals, SURE_DECIMALS));
    for (size_t i = 0; i < SS_LENGTH(round_times) && fabs(time - exact) > (i ? doubt : 0); i++)
        time = round(exact / round_times[i]) * round_times[i];
    int64_t day = (int64_t)whole - SS_SPREADSHEET_EPOCH;
    *d = (ss_date){SS_ANY_ORDER,
                   {day, day, day},
                   (int64_t)time / MICROSECONDS,
                   (int64_t)time % MICROSECONDS * (SS_TICKS_PER_SECOND / MICROSECONDS),
                   .has_day = true,
                   .has_year = true,
                   .has_time = true};
}
