/* What a heading says of its column: that it holds times, tells series apart, or has a unit. */
#include "table/layout.h"

#include <ctype.h>

/* Lower case for ASCII, and for the accented letters whose first byte in UTF-8 is 0xc3. */
static int fold(const char *text, size_t i)
{
    unsigned char c = (unsigned char)text[i];
    bool latin = i > 0 && text[i - 1] == '\xc3' && c >= 0x80 && c <= 0x9e;
    return (c >= 'A' && c <= 'Z') || latin ? c + 0x20 : c;
}

bool ss_same_name(const char *a, const char *b, bool any_case)
{
    size_t i = 0;
    while (a[i] && (any_case ? fold(a, i) == fold(b, i) : a[i] == b[i]))
        i++;
    return a[i] == b[i];
}

bool ss_heading_has(const char *heading, const char *const *words)
{
    for (size_t length; *heading; heading += length + (heading[length] != '\0')) {
        char word[16] = "";
        length = strcspn(heading, " ._-([/");
        ss_append(word, sizeof word, "%.*s", (int)length, heading);
        for (size_t i = 0; words[i]; i++)
            if (ss_same_name(word, words[i], true))
                return true;
    }
    return false;
}

bool ss_names_times(const char *heading)
{
    static const char *const words[] = {"time", "timestamp", "epoch", "simtime", "unixtime", NULL};
    return ss_same_name(heading, "t", true) || ss_same_name(heading, "ts", true) ||
           ss_same_name(heading, "interval start", true) || ss_heading_has(heading, words);
}

bool ss_names_dates(const char *heading)
{
    static const char *const words[] = {"date", "datetime", "datum", "fecha", NULL};
    return ss_heading_has(heading, words);
}

bool ss_names_series(const char *heading)
{
    static const char *const names[] = {"series",  "host",     "instance", "interface", "iface",
                                        "ifindex", "ifname",   "device",   "node",      "flow",
                                        "stream",  "run",      "variable", "name",      "module",
                                        "table",   "hostname", "dev",      "direction", "metric"};
    for (size_t i = 0; i < SS_LENGTH(names); i++)
        if (ss_same_name(heading, names[i], true))
            return true;
    return false;
}

/* SNMP's counters are such as ifHCInOctets, and those of Prometheus end with _total. */
bool ss_is_surely_counter(const ss_column *column)
{
    static const char *const words[] = {"counter", "cumulative", "total", "octets", NULL};
    const char *heading = column->name[0];
    return column->only_rises &&
           (ss_heading_has(heading, words) || strstr(heading, "Octets") || strstr(heading, "Pkts"));
}

/* A unit is found by one rule over the words: a prefix, an amount and a time, as in in_mbps,
 * rxkB/s, "Bits per second" or ifHCInOctets. */

typedef struct {
    const char *word;
    double size;
} sized_word;

/* In each list a word comes before those that it starts with. */
static const sized_word prefixes[] = {
    {"kilo", 1e3},    {"mega", 1e6},    {"giga", 1e9},  {"tera", 1e12}, {"kibi", 0x1p10},
    {"mebi", 0x1p20}, {"gibi", 0x1p30}, {"ki", 0x1p10}, {"mi", 0x1p20}, {"gi", 0x1p30},
    {"k", 1e3},       {"m", 1e6},       {"g", 1e9},     {"t", 1e12},    {"", 1}};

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

/* A rate comes before a size, a
 * size before a count, and a later size before an earlier one, as in "bytes (MB)". */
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
    if (isnan(found.size) || ss_suggests_factor(heading))
        return (ss_series_unit){.rate = NAN};
    ss_series_unit result = ss_describe_unit(found, heading);
    if (found.name && found.dimension == SS_BARE && result.rate == 0)
        strcpy(result.name, SS_COUNTS);
    return result;
}
