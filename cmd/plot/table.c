/* Any table, by the columns that the user names. */
#include "cli/input.h"
#include "cli/messages.h"
#include "plot/sources.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_CURVES = 32, MOST_MARKED = 60, NAME_SIZE = 128 };

size_t plot_column(ss_reader *reader, const char *name)
{
    size_t column;
    cli_check(ss_reader_find_column(reader, name, &column, &cli_error));
    return column;
}

bool plot_next_row(ss_reader *reader)
{
    static size_t rows;
    bool found = false;
    if (cli_room(1))
        cli_check(ss_reader_next_row(reader, &found, &cli_error));
    cli_advance(found);
    cli_check_held(16 * ++rows);
    return found;
}

double plot_cell(ss_reader *reader, size_t column)
{
    const char *text = ss_reader_text(reader, column);
    double value = strcmp(text, "inf") == 0 ? INFINITY : NAN;
    if (strcmp(text, "NA") != 0 && !isinf(value))
        cli_check(ss_reader_number(reader, column, &value, &cli_error));
    return value;
}

static const char *label(const ss_reader *reader, size_t column, const char *fallback)
{
    const char *name = ss_reader_column_name(reader, column);
    return *name ? name : fallback;
}

static size_t find_columns(ss_reader *reader, const char *list, size_t *column,
                           char (*name)[NAME_SIZE])
{
    size_t count = 0;
    if (ss_reader_find_column(reader, list, column, NULL) == SS_OK) {
        snprintf(*name, NAME_SIZE, "%s", label(reader, *column, list));
        return 1;
    }
    for (const char *at = list; at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL) {
        char typed[NAME_SIZE];
        if (count == MOST_CURVES)
            cli_fail(CLI_USAGE, "-y takes at most %d columns", MOST_CURVES);
        snprintf(typed, sizeof typed, "%.*s", (int)strcspn(at, ","), at);
        column[count] = plot_column(reader, typed);
        snprintf(name[count], NAME_SIZE, "%s", label(reader, column[count], typed));
        count++;
    }
    return count;
}

void plot_table(plot_figure *figure, ss_reader *reader, const char *x, const char *y,
                const char *by)
{
    char name[MOST_CURVES][NAME_SIZE];
    size_t column[MOST_CURVES], count = find_columns(reader, y, column, name);
    size_t across = plot_column(reader, x), group = by ? plot_column(reader, by) : 0;
    plot_panel *panel =
        plot_add_panel(figure, label(reader, across, "x"), count == 1 ? name[0] : "");
    while (plot_next_row(reader)) {
        for (size_t i = 0; i < count; i++) {
            char title[2 * NAME_SIZE];
            plot_point p = {plot_cell(reader, across), plot_cell(reader, column[i]), NAN, NAN};
            snprintf(title, sizeof title, "%.100s%s%.100s", by ? ss_reader_text(reader, group) : "",
                     by && count > 1 ? ": " : "", count > 1 ? name[i] : "");
            plot_add_point(plot_curve_named(panel, title, PLOT_JOINED), p);
        }
    }
    for (size_t i = 0; i < panel->curves; i++)
        if (panel->curve[i].points > MOST_MARKED)
            panel->curve[i].style = PLOT_LINE;
}
