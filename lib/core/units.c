#include "core/units.h"

#include "core/decimal.h"

#include <ctype.h>

// clang-format off
#define SIZE_AND_FLOW(name, bytes) {name, SS_SIZE, bytes}, {name "/s", SS_FLOW, bytes}

static const ss_unit units[] = {
    {"ns", SS_TIME, 1e-9}, {"us", SS_TIME, 1e-6}, {"\xc2\xb5s", SS_TIME, 1e-6},
    {"ms", SS_TIME, 1e-3}, {"s", SS_TIME, 1}, {"min", SS_TIME, 60}, {"h", SS_TIME, 3600},
    {"d", SS_TIME, SS_DAY}, {"w", SS_TIME, SS_WEEK}, {"mo", SS_TIME, SS_YEAR / 12},
    {"y", SS_TIME, SS_YEAR},
    SIZE_AND_FLOW("B", 1), SIZE_AND_FLOW("kB", 1e3), SIZE_AND_FLOW("MB", 1e6),
    SIZE_AND_FLOW("GB", 1e9), SIZE_AND_FLOW("TB", 1e12),
    SIZE_AND_FLOW("KiB", 0x1p10), SIZE_AND_FLOW("MiB", 0x1p20), SIZE_AND_FLOW("GiB", 0x1p30),
    SIZE_AND_FLOW("TiB", 0x1p40),
    SIZE_AND_FLOW("bit", 0.125), SIZE_AND_FLOW("kbit", 125), SIZE_AND_FLOW("Mbit", 125e3),
    SIZE_AND_FLOW("Gbit", 125e6), SIZE_AND_FLOW("Tbit", 125e9),
    {"bps", SS_FLOW, 0.125}, {"kbps", SS_FLOW, 125}, {"Mbps", SS_FLOW, 125e3},
    {"Gbps", SS_FLOW, 125e6},
    {"/s", SS_FREQUENCY, 1}, {"/min", SS_FREQUENCY, 1.0 / 60}, {"/h", SS_FREQUENCY, 1.0 / 3600},
};
// clang-format on

static const char *examples_of(unsigned allowed)
{
    static const char *const examples[] = {
        [SS_TIME] = "a time in us, ms, s, min, h, d, w, mo or y",
        [SS_SIZE] = "a size in B, kB, MB, KiB, MiB or Mbit",
        [SS_FLOW] = "a rate in kbit/s, Mbit/s, Gbit/s, kB/s or MB/s",
        [SS_TIME | SS_SIZE] = "a size in B, kB, MB, KiB or MiB, or a time in us, ms or s",
        [SS_RATE] = "a rate in kbit/s, Mbit/s, Gbit/s, kB/s, MB/s or /s",
        [SS_RATE | SS_SIZE] = "a rate such as Mbit/s, MB/s or /s, or a size such as kB or KiB"};
    return allowed < SS_LENGTH(examples) && examples[allowed] ? examples[allowed]
                                                              : "a unit such as Mbit/s, ms or kB";
}

static const char *doubt_about(const char *name)
{
    if (strncmp(name, "KB", 2) == 0)
        return ", which may mean 1000 bytes (kB) or 1024 (KiB)";
    if (strchr("kKMGTm", *name) && (!name[1] || (name[1] == 'b' && (!name[2] || name[2] == '/'))))
        return strcmp(name, "m") == 0 ? ", which may mean ms or min"
                                      : ", which may mean bits or bytes";
    return "";
}

ss_status ss_find_unit(const char *name, unsigned allowed, const ss_unit **unit, ss_error *err)
{
    for (*unit = units; *unit < units + SS_LENGTH(units); ++*unit)
        if (strcmp(name, (*unit)->name) == 0 && (allowed & (*unit)->dimension))
            return SS_OK;
    return SS_FAIL(err, SS_INVALID, "must be %s, not '%.20s'%s", examples_of(allowed), name,
                   *name ? doubt_about(name) : "");
}

/* Where a number such as 1e3, 2^20 or 1/30 ends. */
static size_t number_length(const char *text)
{
    const char *end = text + strlen(text);
    double ignored;
    const char *p = ss_decimal_parse(text, end, &ignored);
    if (p && (*p == '^' || (*p == '/' && !isalpha((unsigned char)p[1]))))
        p = ss_decimal_parse(p + 1, end, &ignored);
    return p ? (size_t)(p - text) : 0;
}

ss_status ss_quantity_parse(const char *text, unsigned allowed, double *value,
                            ss_dimension *dimension, ss_error *err)
{
    char number[SS_NUMBER_SIZE] = "";
    size_t length = number_length(text);
    const ss_unit *unit;
    *dimension = SS_BARE;
    if (ss_number_parse(text, value))
        return SS_OK;
    ss_append(number, sizeof number, "%.*s", (int)ss_min(length, sizeof number), text);
    if (!allowed || length >= sizeof number || !ss_number_parse(number, value))
        return SS_FAIL(err, SS_INVALID, "must be a number, not '%s'", text);
    SS_TRY(ss_find_unit(text + length + (text[length] == ' '), allowed, &unit, err));
    /* Dividing makes 10ms the very number that 0.01 is. */
    *value = unit->size < 1 ? *value / round(1 / unit->size) : *value * unit->size;
    *dimension = unit->dimension;
    return SS_OK;
}

static ss_status parse_item(const char *item, unsigned allowed, double *value,
                            ss_dimension *dimension, ss_error *err)
{
    *value = INFINITY;
    *dimension = SS_BARE;
    if (strcmp(item, "inf") == 0 ||
        ss_quantity_parse(item, allowed, value, dimension, err) == SS_OK)
        return SS_OK;
    if (allowed && number_length(item) > 0)
        return SS_INVALID;
    return SS_FAIL(err, SS_INVALID, "'%.40s' is not a number; a list is like 10,1e3,2^20", item);
}

static ss_status parse_items(char *rest, unsigned allowed, double *values, size_t *count,
                             ss_dimension *dimension, ss_error *err)
{
    bool settled = false;
    *dimension = SS_BARE;
    for (*count = 0; rest; ++*count) {
        ss_dimension own;
        char *item = strsep(&rest, ",");
        item += strspn(item, " ");
        if (*count > 0 && item[0] == '0' && ss_is_digit(item[1]))
            return SS_FAIL(err, SS_INVALID,
                           "commas separate values, so ',%.9s' cannot group thousands", item);
        SS_TRY(parse_item(item, allowed, &values[*count], &own, err));
        if (own == SS_BARE && (values[*count] == 0 || isinf(values[*count])))
            continue;
        if (settled && own != *dimension)
            return SS_FAIL(err, SS_INVALID,
                           "give each value a unit of the same kind, as in 10ms,50ms");
        *dimension = own;
        settled = true;
    }
    return SS_OK;
}

ss_status ss_quantities_parse(const char *text, unsigned allowed, double **values, size_t *count,
                              ss_dimension *dimension, ss_error *err)
{
    size_t length = strlen(text);
    double *made;
    SS_SCRATCH(char, copy, length + 1, err);
    memcpy(copy, text, length + 1);
    SS_ALLOC(made, length / 2 + 1, err);
    SS_RETURN_BUILT(parse_items(copy, allowed, made, count, dimension, err), values, made, free);
}

ss_status ss_list_parse(const char *text, double **values, size_t *count, ss_error *err)
{
    ss_dimension dimension;
    return ss_quantities_parse(text, SS_BARE, values, count, &dimension, err);
}

ss_status ss_list_format(const double *values, size_t count, char **text, ss_error *err)
{
    *text = NULL;
    if (count == 0)
        return SS_FAIL(err, SS_INVALID, "a list must have at least one value");
    for (size_t i = 0; i < count; i++)
        if (!(values[i] > -INFINITY))
            return SS_FAIL(err, SS_INVALID, "value %zu of the list is %g", i + 1, values[i]);
    char *end = *text = ss_alloc(count, SS_NUMBER_SIZE, err);
    if (!end)
        return SS_NO_MEMORY;
    for (size_t i = 0; i < count; i++) {
        end = isinf(values[i]) ? stpcpy(end, "inf") : end + ss_number_format(end, values[i], 0);
        *end++ = i + 1 < count ? ',' : '\0';
    }
    return SS_OK;
}

void ss_name_unit(ss_dimension dimension, double size, char name[SS_UNIT_NAME_SIZE])
{
    char number[SS_NUMBER_SIZE];
    *name = '\0';
    for (const ss_unit *unit = units; unit < units + SS_LENGTH(units) && !*name; unit++)
        if (unit->dimension == dimension && unit->size == size)
            ss_append(name, SS_UNIT_NAME_SIZE, "%s", unit->name);
    ss_number_format(number, size, 0);
    if (!*name)
        ss_append(name, SS_UNIT_NAME_SIZE, "%s%s%s", number, dimension == SS_FREQUENCY ? "" : "B",
                  dimension == SS_SIZE ? "" : "/s");
}

ss_status ss_time_parse(const char *text, double *seconds, ss_error *err)
{
    ss_dimension dimension;
    return ss_quantity_parse(text, SS_TIME, seconds, &dimension, err);
}

/* The longest unit of which it is two or more. */
void ss_name_length(double length, bool in_seconds, char text[SS_LENGTH_TEXT_SIZE])
{
    const ss_unit *best = units;
    for (const ss_unit *u = units; u->size <= SS_WEEK; u++)
        best = u->size > best->size && length >= 2 * u->size ? u : best;
    double count = in_seconds ? length / best->size : length;
    *text = '\0';
    ss_append(text, SS_LENGTH_TEXT_SIZE, count < 100 ? "%.3g %s" : "%.0f %s", count,
              in_seconds ? best->name : "samples");
}
