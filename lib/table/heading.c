/* What a heading says of its column: that it holds times or a counter, or tells series apart. */
#include "table/layout.h"

#include <strings.h>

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

bool ss_is_among(const char *word, const char *list)
{
    for (size_t length; *list; list += length + (list[length] == '|')) {
        length = strcspn(list, "|");
        if (strlen(word) == length && strncasecmp(word, list, length) == 0)
            return true;
    }
    return false;
}

bool ss_heading_has(const char *heading, const char *words)
{
    for (size_t length; *heading; heading += length + (heading[length] != '\0')) {
        char word[16] = "";
        length = strcspn(heading, " ._-()[]/");
        ss_append(word, sizeof word, "%.*s", (int)length, heading);
        if (ss_is_among(word, words))
            return true;
    }
    return false;
}

bool ss_names_times(const char *heading)
{
    return ss_is_among(heading, "t|ts|clock") ||
           ss_heading_has(heading, "time|timestamp|epoch|simtime|unixtime|start");
}

bool ss_names_dates(const char *heading)
{
    return ss_heading_has(heading, "date|datetime|datum|fecha");
}

bool ss_names_series(const char *heading)
{
    size_t length = strlen(heading);
    return (length > 1 && ss_is_among(heading + length - 2, "id")) ||
           ss_is_among(heading,
                       "series|host|hostname|instance|interface|iface|ifindex|ifname|device|dev|"
                       "node|flow|stream|run|variable|name|module|table|direction|metric");
}

/* SNMP's counters are such as ifHCInOctets, and those of Prometheus end with _total. */
bool ss_is_surely_counter(const ss_column *column)
{
    const char *heading = column->name[0];
    return column->only_rises && (ss_heading_has(heading, "counter|cumulative|total|octets") ||
                                  strstr(heading, "Octets") || strstr(heading, "Pkts"));
}
