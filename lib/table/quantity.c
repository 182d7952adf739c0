/* Units as monitoring programs spell them, in cells and in headings. */
#include "table/cell.h"

#include <ctype.h>
#include <regex.h>
#include <strings.h>

/* A unit is found by one rule over the words: a prefix, an amount and a time, as in in_mbps,
 * rxkB/s, "Bits per second" or ifHCInOctets. */

typedef struct {
    const char *word;
    double size;
} sized_word;

/* In each list a word comes before those that it starts with. */
static const sized_word prefixes[] = {
    {"kilo", 1e3},    {"mega", 1e6},    {"giga", 1e9},    {"tera", 1e12},
    {"kibi", 0x1p10}, {"mebi", 0x1p20}, {"gibi", 0x1p30}, {"ki", 0x1p10},
    {"mi", 0x1p20},   {"gi", 0x1p30},   {"ti", 0x1p40},   {"k", 1e3},
    {"m", 1e6},       {"g", 1e9},       {"t", 1e12},      {"", 1}};

/* A size of 0 stands for events. */
static const sized_word amounts[] = {
    {"bytes", 1},   {"byte", 1},   {"octets", 1}, {"octet", 1},  {"bits", 0.125}, {"bit", 0.125},
    {"packets", 0}, {"packet", 0}, {"pkts", 0},   {"pkt", 0},    {"pck", 0},      {"requests", 0},
    {"request", 0}, {"reqs", 0},   {"req", 0},    {"events", 0}, {"hits", 0},     {"queries", 0},
    {"calls", 0},   {"count", 0},  {"b", 1},      {"p", 0},      {"r", 0},        {"q", 0}};

static const sized_word times[] = {{"second", 1},   {"sec", 1},     {"s", 1},     {"minute", 60},
                                   {"min", 60},     {"hour", 3600}, {"hr", 3600}, {"h", 3600},
                                   {"day", SS_DAY}, {"d", SS_DAY}};

static bool take(const char **at, const char *word)
{
    bool found = strncasecmp(*at, word, strlen(word)) == 0;
    *at += found ? strlen(word) : 0;
    return found;
}

/* A word ends where its letters do, or where a capital follows a small letter. */
static bool is_boundary(const char *at)
{
    unsigned char before = (unsigned char)at[-1], after = (unsigned char)*at;
    return !isalpha(before) || !isalpha(after) || (islower(before) && isupper(after));
}

/* Passes over /s, ps, _per_minute and the like, and returns their seconds, or else 0. */
static double take_time(const char **at)
{
    const char *p = *at;
    if (take(&p, "ps") && is_boundary(p)) {
        *at = p;
        return 1;
    }
    p = *at + strspn(*at, " _.-/");
    take(&p, "per");
    p += strspn(p, " _.-");
    for (const sized_word *t = times; p > *at && t < times + SS_LENGTH(times); t++) {
        const char *end = p;
        if (take(&end, t->word) && is_boundary(end)) {
            *at = end;
            return t->size;
        }
    }
    return 0;
}

/* By custom b is a bit and B a byte, and iperf's KBytes are 1024. KB, mb and MBPS are used both
 * ways, so their size is NaN. */
static double size_as_spelt(const char *word, const char *amount, const char *end, double size)
{
    bool has_short_prefix = amount == word + 1,
         is_letter = !isalpha((unsigned char)amount[1]) || (amount[1] | 0x20) == 'p';
    if (has_short_prefix && isupper((unsigned char)*word) && strncmp(amount, "Bytes", 5) == 0)
        return exp2(10 * round(log10(size) / 3));
    if (!is_letter)
        return size;
    if (*amount == 'b')
        return strchr("mg", *word) && strncmp(amount, "bps", 3) != 0 ? NAN : size / 8;
    return (has_short_prefix && *word == 'K') || (end > amount + 1 && amount[1] == 'P') ? NAN
                                                                                        : size;
}

/* The unit that starts here. One of events has the dimension SS_BARE, and no unit the size 0. */
static ss_unit unit_at(const char *word, const char **end)
{
    for (const sized_word *p = prefixes; p < prefixes + SS_LENGTH(prefixes); p++) {
        for (const sized_word *a = amounts; a < amounts + SS_LENGTH(amounts); a++) {
            *end = word;
            if (!take(end, p->word) || !take(end, a->word))
                continue;
            double seconds = take_time(end), size = p->size * a->size;
            bool is_rate = seconds > 0, counts = a->size == 0;
            bool is_lone_letter = !a->word[1] && !is_rate && (counts || !*p->word);
            if (!is_boundary(*end) || is_lone_letter || (counts && !is_rate && *p->word))
                continue;
            if (counts)
                return (ss_unit){word, is_rate ? SS_FREQUENCY : SS_BARE,
                                 p->size / fmax(seconds, 1)};
            size = size_as_spelt(word, word + strlen(p->word), *end, size);
            return (ss_unit){word, is_rate ? SS_FLOW : SS_SIZE, size / fmax(seconds, 1)};
        }
    }
    *end = word + 1;
    return (ss_unit){0};
}

/* The unit that is the whole text; else its dimension is SS_BARE. Zabbix's KBps are 1024. */
static ss_unit find_unit(const char *text)
{
    static const char *const spellings[][2] = {
        {"b", "bit"}, {"sec", "s"}, {"mins", "min"}, {"\xce\xbcs", "us"}};
    const char *name = text, *end = text;
    const ss_unit *known;
    for (size_t i = 0; i < SS_LENGTH(spellings); i++)
        name = strcmp(text, spellings[i][0]) == 0 ? spellings[i][1] : name;
    if (ss_find_unit(name, SS_TIME | SS_SIZE | SS_RATE, &known, NULL) == SS_OK &&
        !ss_is_among(name, "y|mo"))
        return *known;
    if (*text && strchr("KMGT", *text) && strcmp(text + 1, "Bps") == 0)
        return (ss_unit){text, SS_FLOW, pow(1024, (double)strlen(strchr("TGMK", *text)))};
    ss_unit unit =
        *text == '/' ? (ss_unit){text, SS_FREQUENCY, 1 / take_time(&end)} : unit_at(text, &end);
    return *text && !*end ? unit : (ss_unit){0};
}

static bool is_bare_prefix(const char *text)
{
    return *text && !text[1] && strchr("kKMG", *text);
}

bool ss_is_unit(const char *text)
{
    return is_bare_prefix(text) || (*text != '/' && find_unit(text).dimension != SS_BARE);
}

bool ss_is_unit_field(ss_field field)
{
    char text[SS_UNIT_SIZE];
    ss_field_copy(field, text, sizeof text);
    return ss_is_unit(text);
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

static double size_of(ss_unit unit, bool unprefixed)
{
    const char *b = strpbrk(unit.name, "bB");
    bool in_bits = b && (*b == 'b' ? b[1] != 'y' : b[1] == 'i');
    if (!unprefixed)
        return unit.size;
    return in_bits ? 0.125 : 1;
}

ss_status ss_convert_unit(double *value, const char *from, const char *to, bool unprefixed,
                          ss_error *err)
{
    ss_unit old = find_unit(from), new = find_unit(to);
    if (isnan(old.size * new.size))
        return SS_FAIL_BECAUSE(err, SS_BAD_DATA, SS_CAUSE_AMBIGUOUS_UNIT,
                               "%s can be read in two ways, as KB may mean 1000 bytes or 1024",
                               isnan(old.size) ? from : to);
    if (is_bare_prefix(from) || is_bare_prefix(to))
        return SS_FAIL(err, SS_BAD_DATA,
                       "K, M and G alone may be powers of 1000 or of 1024; export the numbers "
                       "unformatted");
    if (old.dimension == SS_BARE || new.dimension == SS_BARE)
        return SS_FAIL(err, SS_BAD_DATA,
                       "the unit '%s' is not known; export the numbers unformatted",
                       old.dimension ? to : from);
    if (old.dimension != new.dimension)
        return SS_FAIL(err, SS_BAD_DATA,
                       "%s and %s measure different things; `where` picks the rows of one", to,
                       from);
    double factor = old.size / size_of(new, unprefixed);
    /* Rounding to 15 digits makes 4.35 kB exactly 4350 B. */
    *value = factor == 1 ? *value : ss_to_digits(*value * factor, 15);
    return isfinite(*value) ? SS_OK : SS_FAIL(err, SS_BAD_DATA, "the value is too large");
}

ss_status ss_rate_unit_parse(const char *text, double *size, ss_error *err)
{
    ss_unit unit = find_unit(text);
    *size = unit.size;
    if (!(unit.dimension & SS_RATE) || isnan(unit.size))
        return SS_FAIL(err, SS_INVALID, "must be a rate such as Mbit/s, kB/s or /min, not '%.20s'",
                       text);
    return SS_OK;
}

/* These err towards yes, which only makes a program ask. */
#define RATE_WORDS                                                                                 \
    "(/|per)[ _-]*(s|sec|second|min|minute|h|hr|hour|d|day)([^a-z]|$)|bps|/[^ -~]|"                \
    "(^|[^a-z])([fpqrt]ps|iops|rpm|(bit)?rate|speed)([^a-z]|$)|"                                   \
    "(b|bit|byte)s?([_. ]s(ec)?([^a-z]|$)|/[a-z]|[_ ]per[_ ])"
#define FACTOR_WORDS "%|percent|illion|thousand|rate\\(|(\\*|[^0-9]/|[^a-z]x) *[0-9]"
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

/* The rate is NaN if the unit is ambiguous, or other words of the text throw doubt on it. */
static ss_series_unit describe(ss_unit unit, const char *text)
{
    ss_series_unit result = {.rate = unit.dimension & SS_RATE ? unit.size : 0};
    if (isnan(unit.size) || (result.rate == 0 && suggests(text, RATE_WORDS)) ||
        (unit.dimension == SS_BARE && suggests(text, SIZE_WORDS)))
        return (ss_series_unit){.rate = NAN};
    if (unit.dimension != SS_BARE)
        ss_name_unit(unit.dimension, unit.size, result.name);
    return result;
}

ss_series_unit ss_unit_of_values(const char *text, bool is_in_cells)
{
    ss_unit unit = find_unit(text), amount = {0};
    if (unit.dimension > SS_TIME)
        amount = (ss_unit){text, unit.dimension, size_of(unit, is_in_cells)};
    ss_series_unit result = describe(amount, text);
    result.is_in_cells = is_in_cells;
    return result;
}

static bool starts_word(const char *heading, const char *at)
{
    return at == heading || is_boundary(at) ||
           (at == heading + 2 &&
            (!strncasecmp(heading, "rx", 2) || !strncasecmp(heading, "tx", 2)));
}

/* Such a unit may be the speed of the link, as in eth0_10Gbps. A name such as eth0 is no number. */
static bool follows_number(const char *heading, const char *at)
{
    const char *end = at - (at > heading && at[-1] == ' '), *start = end;
    while (start > heading && ss_is_digit(start[-1]))
        start--;
    return start < end && (start == heading || !isalpha((unsigned char)start[-1]));
}

/* A rate comes before a size, a size before a count, and a later size before an earlier one, as in
 * "bytes (MB)". The kB of sar are 1024. */
ss_series_unit ss_unit_in_heading(const char *heading)
{
    ss_unit found = {0};
    for (const char *at = heading, *end; *at && !(found.dimension & SS_RATE); at = end) {
        ss_unit unit = unit_at(at, &end);
        if (!starts_word(heading, at))
            end = at + 1;
        else if (unit.name && !follows_number(heading, at) && unit.dimension >= found.dimension)
            found = unit;
    }
    if (strcmp(heading, "rxkB/s") == 0 || strcmp(heading, "txkB/s") == 0)
        found.size = 1024;
    if (suggests(heading, FACTOR_WORDS))
        return (ss_series_unit){.rate = NAN};
    ss_series_unit result = describe(found, heading);
    if (found.name && found.dimension == SS_BARE && result.rate == 0)
        strcpy(result.name, SS_COUNTS);
    return result;
}
