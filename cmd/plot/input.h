/* One of the program's inputs, as the rows and cells that go into a figure. */
#pragma once

#include "cli/groups.h"
#include "plot/figure.h"

/* What the options ask of every input. What is not given is NULL or NaN. */
typedef struct {
    const char *x, *y, *by, *unit;
    double from, to; /* the range of x */
    size_t detail;   /* how many stretches of a series the picture has room for */
    bool scales, has_one_input;
} plot_request;

typedef struct {
    plot_figure *figure;
    const plot_request *request;
    ss_reader *reader;
    uint64_t rows, breaks;
    size_t source; /* of the current row */
    size_t by[CLI_MOST_KEYS], bys;

    /* In a report, the columns that tell its rows apart, and what they hold in its first row. */
    const char *const *keys;
    plot_text first_key;
} plot_input;

/* Opens the next input, as cli_open_next_input() does, as a new source of the figure. */
void plot_open(plot_input *in, plot_figure *figure, const plot_request *request, const char *path);

/* Moves to the next row that --where allows. Each of several joined reports is a source. */
bool plot_next_row(plot_input *in);

/* The column of this name or number, which must exist. */
size_t plot_column(plot_input *in, const char *name);

/* The column of this name, or SIZE_MAX. */
size_t plot_find(const plot_input *in, const char *name);
bool plot_has(const plot_input *in, const char *name);

/* Cells of the current row. One that is NA, or has no column, is NaN or "". The text lasts until
 * the next call. */
double plot_cell(plot_input *in, size_t column);
double plot_number(plot_input *in, const char *name);
const char *plot_word(plot_input *in, const char *name);

/* The current row's value in the column `y`, with any interval and note that the row has for it. */
plot_point plot_estimate(plot_input *in, double x, size_t y);

/* The identity of the current row: its source, its cells of --by, and `detail`. */
size_t plot_identity_of(plot_input *in, const char *detail);

typedef struct {
    const char *name;
    double seconds;
} plot_time_unit;

/* The unit that suits a time of this length. For NaN it is the sample, whose length is NaN. */
plot_time_unit plot_unit_for(double seconds);

/* Writes the unit of a sample, such as "bytes per slot". --unit must have been given, and stands
 * alone if it is a rate such as Mbit/s. */
const char *plot_unit_in_slot(const plot_input *in, plot_text text);

/* Writes a label such as "buffer (bytes)". `unit` may be NULL or empty. */
const char *plot_with_unit(plot_text label, const char *quantity, const char *unit);

/* The ways from an input to a figure. Each adds to what the figure already has. */

/* Draws whatever the input and the request call for. */
void plot_draw(plot_input *in);

/* A series: whole if it is short, and else as the mean and envelope of each stretch. */
void plot_series(plot_input *in);

/* A series at several time scales, beside a shuffled copy. */
void plot_scales(plot_input *in);

/* The columns of -y against that of -x. */
void plot_table(plot_input *in);

/* The reports of the other programs. */
void plot_estimates(plot_input *in);
void plot_diagrams(plot_input *in);
void plot_orders(plot_input *in);
void plot_ranges(plot_input *in);
void plot_ranges_on_diagram(plot_input *in);
void plot_queue(plot_input *in);

/* The name of the samples of a series. */
const char *plot_sample_label(const plot_input *in, plot_text label);
