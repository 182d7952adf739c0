/* A report as a person reads it, on a terminal. */
#include "cli/cli.h"

enum { GAP = 2, MOST_ROWS_HELD = 1000, MOST_DIGITS = 15 };

static char **cell;
static size_t cells, *width;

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

static void write_row(char *const *row, size_t columns)
{
    size_t size = 0;
    for (size_t i = 0; i < columns; i++)
        size += strlen(row[i]) + width[i] + GAP;
    char *line = cli_resize(NULL, size, 1), *end = line;
    for (size_t i = 0; i + 1 < columns; i++)
        end += sprintf(end, "%s%*s", row[i], (int)(width[i] + GAP - width_of(row[i])), "");
    end += sprintf(end, "%s\n", row[columns - 1]);
    cli_write_bytes(line, (size_t)(end - line));
    free(line);
}

void cli_write_aligned(size_t columns)
{
    if (cells == 0 || columns == 0)
        return;
    size_t whole = cells - cells % columns;
    bool needs_header = !width;
    if (!width)
        width = memset(cli_resize(NULL, columns, sizeof *width), 0, columns * sizeof *width);
    for (size_t column = 0; column + 1 < columns; column++) {
        for (size_t i = column; i < whole; i += columns) {
            size_t needed = width_of(cell[i]);
            needs_header |= needed > width[column];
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
