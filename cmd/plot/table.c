/* Any table, by the columns that the user names. */
#include "plot/sources.h"

#include <stdio.h>

enum { MOST_CURVES = 32 };

static const char *label_of(const plot_input *in, size_t column, plot_text label)
{
    const char *name = ss_reader_column_name(in->reader, column);
    snprintf(label, PLOT_TEXT_SIZE, "column %zu", column + 1);
    return *name ? name : label;
}

void plot_table(plot_input *in)
{
    const plot_request *r = in->request;
    plot_text x_label, y_label;
    size_t x = plot_column(in, r->x ? r->x : "1"), y[MOST_CURVES];
    size_t count = cli_find_columns(in->reader, r->y ? r->y : "2", y, MOST_CURVES);
    plot_panel *panel = plot_panel_named(in->figure, "table", label_of(in, x, x_label),
                                         count == 1 ? label_of(in, *y, y_label) : "");
    while (plot_next_row(in)) {
        for (size_t i = 0; i < count; i++) {
            size_t subject = plot_subject_of(in, count > 1 ? label_of(in, y[i], y_label) : "");
            plot_add_point(plot_curve_of(panel, subject, PLOT_JOINED, ""),
                           plot_estimate(in, plot_cell(in, x), y[i]));
        }
    }
}
