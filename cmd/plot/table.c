/* Any table, by the columns that the user names. */
#include "plot/sources.h"

#include <ctype.h>
#include <math.h>
#include <selfsim/units.h>
#include <stdio.h>
#include <string.h>

enum { MOST_CURVES = 32 };

static const char *label_of(const plot_input *in, size_t column, plot_text label)
{
    const char *name = ss_reader_column_name(in->reader, column);
    snprintf(label, PLOT_TEXT_SIZE, "column %zu", column + 1);
    return *name ? name : label;
}

static bool is_word(const char *cell)
{
    double number;
    return isalpha((unsigned char)*cell) && strcmp(cell, "NA") != 0 && strcmp(cell, "inf") != 0 &&
           !ss_number_parse(cell, &number);
}

/* If the column that was named for x starts with a word, its cells make a list down the side. */
void plot_table(plot_input *in)
{
    const plot_request *r = in->request;
    plot_text x_label, y_label;
    size_t x = plot_column(in, r->x ? r->x : "1"), y[MOST_CURVES];
    size_t count = cli_find_columns(in->reader, r->y ? r->y : "2", y, MOST_CURVES);
    bool more = plot_next_row(in), lists = more && r->x && is_word(ss_reader_text(in->reader, x));
    const char *value = count == 1 ? label_of(in, *y, y_label) : "";
    plot_panel *panel =
        lists ? plot_panel_named(in->figure, "list", value, "")
              : plot_panel_named(in->figure, "table", label_of(in, x, x_label), value);
    for (; more; more = plot_next_row(in)) {
        for (size_t i = 0; i < count; i++) {
            size_t subject = plot_subject_of(in, count > 1 ? label_of(in, y[i], y_label) : "");
            plot_point p = plot_estimate(in, lists ? NAN : plot_cell(in, x), y[i]);
            if (lists)
                p = plot_listed(panel, ss_reader_text(in->reader, x), p);
            plot_add_point(plot_curve_of(panel, subject, lists ? PLOT_POINTS : PLOT_JOINED, ""), p);
        }
    }
}
