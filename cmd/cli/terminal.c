/* A report as a person reads it, on a terminal. */
#include "cli/cli.h"

enum { GAP = 2, MOST_ROWS_HELD = 1000, MOST_DIGITS = 15 };

static char **cell;
static size_t cells, *width;
static const char *(*describe)(void);

void cli_head_report(const char *(*line)(void))
{
    describe = line;
}

static int leading_place(double x)
{
    return (int)floor(log10(fabs(x)));
}

bool cli_format_supported(char text[SS_NUMBER_SIZE], double value, double lo, double hi)
{
    if (!isfinite(value) || !isfinite(hi - lo) || !((hi - lo) / 2 > 0))
        return false;
    if (value == 0)
        return snprintf(text, SS_NUMBER_SIZE, "0") > 0;
    int first = leading_place(value);
    int last = (int)fmax(fmin(leading_place((hi - lo) / 2), first) - 1, first - MOST_DIGITS);
    if (first < -4 || first >= MOST_DIGITS)
        snprintf(text, SS_NUMBER_SIZE, "%.*e", first - last, value);
    else if (last < 0)
        snprintf(text, SS_NUMBER_SIZE, "%.*f", -last, value);
    else
        snprintf(text, SS_NUMBER_SIZE, "%.0f", nearbyint(value / pow(10, last)) * pow(10, last));
    return true;
}

void cli_hold_cell(const char *text, size_t columns)
{
    cell = cli_grow(cell, cells, sizeof *cell);
    cell[cells++] = cli_copy(text);
    if (cells == MOST_ROWS_HELD * columns)
        cli_write_aligned(columns);
}

/* In characters of UTF-8. */
static size_t width_of(const char *text)
{
    size_t count = 0;
    for (; *text; text++)
        count += (*text & 0xc0) != 0x80;
    return count;
}

/* A column of no width is left out. */
static void write_row(char *const *row, size_t columns)
{
    size_t size = 2;
    for (size_t i = 0; i < columns; i++)
        size += strlen(row[i]) + width[i] + GAP + 1;
    char *line = cli_resize(NULL, size, 1), *end = line;
    for (size_t i = 0; i < columns; i++)
        if (width[i] > 0)
            end += sprintf(end, "%s%*s", row[i], (int)(width[i] + GAP - width_of(row[i])), "");
    while (end > line && end[-1] == ' ')
        end--;
    *end++ = '\n';
    cli_write_bytes(line, (size_t)(end - line));
    free(line);
}

void cli_write_aligned(size_t columns)
{
    if (cells == 0 || columns == 0)
        return;
    size_t whole = cells - cells % columns;
    bool needs_header = !width;
    if (!width && describe && describe()) {
        cli_write_bytes(describe(), strlen(describe()));
        cli_write_bytes("\n\n", 2);
    }
    if (!width)
        width = memset(cli_resize(NULL, columns, sizeof *width), 0, columns * sizeof *width);
    for (size_t column = 0; column < columns; column++) {
        for (size_t i = columns + column; i < whole; i += columns) {
            size_t needed =
                *cell[i] ? (size_t)fmax((double)width_of(cell[i]), (double)width_of(cell[column]))
                         : 0;
            needs_header |= needed > width[column] && (width[column] == 0 || column + 1 < columns);
            width[column] = needed > width[column] ? needed : width[column];
        }
    }
    for (size_t i = needs_header ? 0 : columns; i < whole; i += columns)
        write_row(cell + i, columns);
    for (size_t i = columns; i < whole; i++)
        free(cell[i]);
    memmove(cell + columns, cell + whole, (cells - whole) * sizeof *cell);
    cells -= whole - columns;
}

cli_words cli_number_words(double value)
{
    cli_words words = {.unit = "", .size = 1};
    const char *given = cli_get(&cli.writer, "digits");
    int digits = given ? (int)cli_to_number("--digits", given) : 3;
    bool is_whole = fabs(value) >= pow(10, digits) - 0.5 && fabs(value) < 1e9;
    if (!isnan(value))
        snprintf(words.text, sizeof words.text, is_whole ? "%.*f" : "%.*g", is_whole ? 0 : digits,
                 value);
    return words;
}

typedef struct {
    const char *name;
    double size, from; /* it suits quantities from so many of it on */
} spoken_unit;

static cli_words in_best_unit(double value, const spoken_unit *unit, double per_value)
{
    while (unit[1].name && isfinite(value) && value * per_value >= unit[1].size * unit[1].from)
        unit++;
    cli_words words = cli_number_words(value * per_value / unit->size);
    size_t used = strlen(words.text);
    words.unit = unit->name;
    words.size = unit->size / per_value;
    if (isfinite(value) && value != 0)
        snprintf(words.text + used, sizeof words.text - used, "%s", unit->name);
    return words;
}

cli_words cli_time_words(double seconds)
{
    static const spoken_unit units[] = {
        {" ns", 1e-9, 0}, {" us", 1e-6, 1}, {" ms", 1e-3, 1},    {" s", 1, 1},
        {" min", 60, 1},  {" h", 3600, 1},  {" days", 86400, 2}, {0}};
    return in_best_unit(seconds, units, 1);
}

cli_words cli_share_words(double share)
{
    static const spoken_unit units[] = {{"", 1, 0}, {"%", 0.01, 0.00999}, {0}};
    return in_best_unit(share, units, 1);
}

static double worth_of(const ss_axis *axis)
{
    double worth = 1;
    if (*axis->unit && ss_sample_worth(axis->unit, axis->slot, &worth, NULL) != SS_OK)
        return NAN;
    return worth;
}

cli_words cli_rate_words(double amount, const ss_axis *axis)
{
    static const spoken_unit bits[] = {{" bit/s", 0.125, 0},  {" kbit/s", 125, 1},
                                       {" Mbit/s", 125e3, 1}, {" Gbit/s", 125e6, 1},
                                       {" Tbit/s", 125e9, 1}, {0}};
    static const spoken_unit counts[] = {
        {"/h", 1.0 / 3600, 0}, {"/min", 1.0 / 60, 1}, {"/s", 1, 1}, {0}};
    double per_second = worth_of(axis) / axis->slot;
    if (isnan(per_second) || amount < 0)
        return cli_number_words(amount);
    return in_best_unit(amount, ss_axis_counts_events(axis) ? counts : bits, per_second);
}

/* Bare numbers with no slot are not known to be bytes. */
cli_words cli_size_words(double amount, const ss_axis *axis)
{
    static const spoken_unit bytes[] = {{" B", 1, 0},    {" kB", 1e3, 1},  {" MB", 1e6, 1},
                                        {" GB", 1e9, 1}, {" TB", 1e12, 1}, {0}};
    static const spoken_unit events[] = {{"", 1, 0}, {0}};
    if (isnan(worth_of(axis)) || (!*axis->unit && isnan(axis->slot)))
        return cli_number_words(amount);
    return in_best_unit(amount, ss_axis_counts_events(axis) ? events : bytes, worth_of(axis));
}
