#include "table/cell.h"

#include "core/units.h"

#include <regex.h>

/* iperf's KBytes are 1024 bytes, and its Kbits are 1000 bits. */
static const ss_unit *find_unit(const char *text)
{
    static const char *const spellings[][2] = {
        {"Bytes", "B"},    {"bytes", "B"},    {"KBytes", "KiB"}, {"MBytes", "MiB"},
        {"GBytes", "GiB"}, {"bits", "bit"},   {"Bits", "bit"},   {"Kbits", "kbit"},
        {"Kbit", "kbit"},  {"Mbits", "Mbit"}, {"Gbits", "Gbit"}, {"b", "bit"},
        {"kb", "kbit"},    {"Kb", "kbit"},    {"Mb", "Mbit"},    {"Gb", "Gbit"},
        {"Kbps", "kbps"},  {"sec", "s"},      {"mins", "min"},   {"\xce\xbcs", "us"}};
    static const ss_unit packet_rates[] = {{"pps", SS_FREQUENCY, 1},    {"kpps", SS_FREQUENCY, 1e3},
                                           {"Kpps", SS_FREQUENCY, 1e3}, {"Mpps", SS_FREQUENCY, 1e6},
                                           {"p/s", SS_FREQUENCY, 1},    {"kp/s", SS_FREQUENCY, 1e3},
                                           {"Mp/s", SS_FREQUENCY, 1e6}};
    for (size_t i = 0; i < SS_LENGTH(packet_rates); i++)
        if (strcmp(text, packet_rates[i].name) == 0)
            return &packet_rates[i];
    char name[SS_UNIT_SIZE] = "";
    size_t length = strcspn(text, "/");
    for (size_t i = 0; i < SS_LENGTH(spellings); i++)
        if (strlen(spellings[i][0]) == length && strncmp(spellings[i][0], text, length) == 0)
            ss_append(name, sizeof name, "%s", spellings[i][1]);
    ss_append(name, sizeof name, "%.*s%s", *name ? 0 : (int)length, text,
              strcmp(text + length, "/sec") == 0 ? "/s" : text + length);
    const ss_unit *unit;
    return ss_find_unit(name, SS_TIME | SS_SIZE | SS_FLOW, &unit, NULL) == SS_OK ? unit : NULL;
}

static bool is_ambiguous(const char *text)
{
    return strncmp(text, "KB", 2) == 0 && (!text[2] || text[2] == '/');
}

static bool is_bare_prefix(const char *text)
{
    return *text && !text[1] && strchr("kKMG", *text);
}

bool ss_is_unit(const char *text)
{
    return is_ambiguous(text) || is_bare_prefix(text) || find_unit(text);
}

bool ss_split_quantity(ss_field field, ss_field *number, char unit[SS_UNIT_SIZE])
{
    size_t length = field.length;
    while (length > 0 && !ss_is_digit(field.text[length - 1]))
        length--;
    if (length == 0 || length == field.length || !(ss_is_digit(*field.text) || *field.text == '-'))
        return false;
    *number = (ss_field){field.text, length, false};
    ss_field rest = {field.text + length, field.length - length, false};
    size_t blank = *rest.text == ' ';
    if (rest.length > 2 && memcmp(rest.text, "\xc2\xa0", 2) == 0)
        blank = 2;
    ss_field_copy((ss_field){rest.text + blank, rest.length - blank, false}, unit, SS_UNIT_SIZE);
    return true;
}

static double size_of(const ss_unit *unit, bool unprefixed)
{
    bool in_bits = strstr(unit->name, "bit") || strstr(unit->name, "bps");
    if (!unprefixed)
        return unit->size;
    return in_bits ? 0.125 : 1;
}

ss_status ss_convert_unit(double *value, const char *from, const char *to, bool unprefixed,
                          ss_error *err)
{
    const ss_unit *old = find_unit(from), *new = find_unit(to);
    if (is_ambiguous(from) || is_ambiguous(to))
        return SS_FAIL_BECAUSE(err, SS_BAD_DATA, SS_CAUSE_AMBIGUOUS_UNIT,
                               "KB may mean 1000 bytes or 1024");
    if (is_bare_prefix(from) || is_bare_prefix(to))
        return SS_FAIL(err, SS_BAD_DATA,
                       "K, M and G alone may be powers of 1000 or of 1024; export the numbers "
                       "unformatted");
    if (!old || !new)
        return SS_FAIL(err, SS_BAD_DATA,
                       "the unit '%s' is not known; export the numbers unformatted",
                       old ? to : from);
    if (old->dimension != new->dimension)
        return SS_FAIL(err, SS_BAD_DATA,
                       "%s and %s measure different things; `where` picks the rows of one", to,
                       from);
    double factor = old->size / size_of(new, unprefixed);
    /* Rounding to 15 digits makes 4.35 kB exactly 4350 B. */
    *value = factor == 1 ? *value : ss_to_digits(*value * factor, 15);
    return isfinite(*value) ? SS_OK : SS_FAIL(err, SS_BAD_DATA, "the value is too large");
}

/* A size, or a rate such as pps, kB/s, MB/h or /min; else its dimension is SS_BARE. */
static ss_unit measure_of(const char *text, bool unprefixed)
{
    const ss_unit *unit = find_unit(text);
    if (unit && unit->dimension != SS_TIME)
        return (ss_unit){text, unit->dimension, size_of(unit, unprefixed)};
    char name[SS_UNIT_SIZE] = "";
    size_t length = strcspn(text, "/");
    ss_append(name, sizeof name, "%.*s", (int)length, text);
    const ss_unit *amount = find_unit(name), *time = find_unit(text + length + (text[length] != 0));
    if (!time || time->dimension != SS_TIME ||
        (length > 0 && !(amount && amount->dimension == SS_SIZE)))
        return (ss_unit){text, SS_BARE, NAN};
    return (ss_unit){text, length ? SS_FLOW : SS_FREQUENCY,
                     (length ? amount->size : 1) / time->size};
}

ss_status ss_rate_unit_parse(const char *text, double *size, ss_error *err)
{
    ss_unit unit = measure_of(text, false);
    *size = unit.size;
    if (!(unit.dimension & SS_RATE))
        return SS_FAIL(err, SS_INVALID, "must be a rate such as Mbit/s, kB/s or /min, not '%.20s'",
                       text);
    return SS_OK;
}

/* These err towards yes, which only makes a program ask. */
#define RATE_WORDS                                                                                 \
    "(/|per)[ _-]*(s|sec|second|min|minute|h|hr|hour|d|day)([^a-z]|$)|bps|/[^ -~]|"                \
    "(^|[^a-z])([fpqrt]ps|iops|rpm|(bit)?rate|speed)([^a-z]|$)|"                                   \
    "(b|bit|byte)s?([_. ]s(ec)?([^a-z]|$)|/[a-z]|[_ ]per[_ ])"
#define SIZE_WORDS "(^|[^a-z])[kmg]i?(b|bits?|bytes?)([^a-z]|$)"

static bool suggests(const char *text, const char *pattern)
{
    regex_t regex;
    if (regcomp(&regex, pattern, REG_EXTENDED | REG_ICASE | REG_NOSUB) != 0)
        return true;
    bool found = regexec(&regex, text, 0, NULL, 0) != REG_NOMATCH;
    regfree(&regex);
    return found;
}

bool ss_suggests_factor(const char *heading)
{
    return suggests(heading, "%|percent|illion|thousand|rate\\(|(\\*|[^0-9]/|[^a-z]x) *[0-9]");
}

ss_series_unit ss_describe_unit(ss_unit unit, const char *text)
{
    ss_series_unit result = {0};
    if (unit.dimension & SS_RATE)
        result.rate = unit.size;
    else if (suggests(text, RATE_WORDS) ||
             (unit.dimension == SS_BARE && suggests(text, SIZE_WORDS)))
        return (ss_series_unit){.rate = NAN};
    if (unit.dimension != SS_BARE)
        ss_name_unit(unit.dimension, unit.size, result.name);
    return result;
}

ss_series_unit ss_unit_of_values(const char *text, bool is_in_cells)
{
    ss_series_unit result = ss_describe_unit(measure_of(text, is_in_cells), text);
    result.is_in_cells = is_in_cells;
    return result;
}
