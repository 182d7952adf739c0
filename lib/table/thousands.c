/* A single number such as 0.5, 12.25 or 1208 shows that the points are decimal. Without one, a
 * whole number among numbers with three decimals is suspect if it is far larger than they are, or
 * if one of them ends in a zero: a printer that keeps those zeros would not write a whole number.
 */
#include "table/thousands.h"

#include "core/decimal.h"

#include <math.h>

enum { ENOUGH = 40, MOST_WATCHED = 4096 };

static bool is_suspect(const ss_thousands *t)
{
    return *t->pointed && t->largest_whole > 0 &&
           (t->ends_in_zero || (t->largest_whole >= 100 && t->least_pointed < 100));
}

void ss_thousands_add(ss_thousands *t, double number, const char *plain, size_t length,
                      uint64_t line)
{
    const char *text = plain + (*plain == '-'), *end = plain + length;
    const char *point = text;
    while (point < end && ss_is_digit(*point))
        point++;
    double size = fabs(number);
    bool pointed = end - point == 4 && *point == '.' && size >= 1 && ss_is_digit(point[1]) &&
                   ss_is_digit(point[2]) && ss_is_digit(point[3]);
    t->settled = point - text > 3 || (point < end && !pointed) || ++t->seen == MOST_WATCHED;
    if (t->settled || t->line)
        return;
    if (pointed && !t->ends_in_zero &&
        (!*t->pointed || size < t->least_pointed || end[-1] == '0')) {
        *t->pointed = '\0';
        ss_append(t->pointed, sizeof t->pointed, "%.*s", (int)length, plain);
        t->least_pointed = size;
        t->ends_in_zero = end[-1] == '0';
    }
    t->largest_whole = pointed ? t->largest_whole : fmax(t->largest_whole, size);
    t->line = is_suspect(t) ? line : 0;
}

ss_status ss_thousands_check(const ss_thousands *t, const ss_source *source, bool ended,
                             ss_error *err)
{
    if (t->settled || !t->line || (t->seen < ENOUGH && !ended))
        return SS_OK;
    return SS_FAIL(err, SS_BAD_DATA,
                   "%s:%.0f: a column with both %.0f and %s is ambiguous: give `decimal=comma` if "
                   "the point separates thousands, `decimal=point` if it is a decimal mark",
                   source->name, (double)t->line, t->largest_whole, t->pointed);
}
