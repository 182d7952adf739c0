/* A series against time. A long one is drawn as the mean and the extremes of each stretch. */
#include "cli/cli.h"
#include "plot/input.h"

#include <ctype.h>

/* A series may be this many times longer than the picture's detail and still be drawn whole. */
enum { STRETCHES = 4096, CROWDING = 3 };

typedef struct {
    double sum, count, least, most;
} stretch;

typedef struct {
    stretch stretch[STRETCHES];
    size_t count;
    double length, first;
} outline;

static stretch join(stretch a, stretch b)
{
    return (stretch){a.sum + b.sum, a.count + b.count, a.least < b.least ? a.least : b.least,
                     a.most > b.most ? a.most : b.most};
}

static void halve(outline *o)
{
    stretch *s = o->stretch;
    for (size_t i = 0; i < o->count; i += 2)
        s[i / 2] = i + 1 < o->count ? join(s[i], s[i + 1]) : s[i];
    o->count = (o->count + 1) / 2;
    o->length *= 2;
}

static void add_sample(outline *o, double x)
{
    stretch sample = {x, 1, x, x};
    if (o->count > 0 && o->stretch[o->count - 1].count < o->length) {
        o->stretch[o->count - 1] = join(o->stretch[o->count - 1], sample);
        return;
    }
    if (o->count == STRETCHES)
        halve(o);
    o->stretch[o->count++] = sample;
}

/* Samples count from 1. Only those in the range of x are kept, so a narrow range shows more. */
static void read_outline(plot_input *in, outline *o)
{
    double *x;
    double slot = isnan(cli_axis()->slot) ? 1 : cli_axis()->slot, position = 0;
    double last = ceil(in->request->to / slot);
    *o = (outline){.length = 1, .first = fmax(1, floor(in->request->from / slot))};
    for (size_t n; !(position >= last) && (n = cli_read(&x));)
        for (size_t i = 0; i < n; i++)
            if (++position >= o->first && !(position > last))
                add_sample(o, x[i]);
    if (o->count > CROWDING * in->request->detail)
        while (o->count > in->request->detail)
            halve(o);
}

const char *plot_sample_label(const plot_input *in, plot_text label)
{
    const char *chosen = cli_get(&cli.reader, "column"), *name = "";
    size_t column;
    if (!cli_has_events() && ss_reader_find_column(in->reader, chosen, &column, NULL) == SS_OK)
        name = ss_reader_column_name(in->reader, column);
    if (in->request->unit)
        return plot_unit_in_slot(in, label);
    if (cli_has_events())
        name = ss_axis_counts_events(cli_axis()) ? "events per bin" : "size per bin";
    snprintf(label, PLOT_TEXT_SIZE, "%s", *name ? name : "value");
    return label;
}

/* Time stays in seconds where it must agree with other series, or with what the user typed. */
void plot_series(plot_input *in)
{
    static outline o;
    plot_text label, time, mean = "";
    read_outline(in, &o);
    plot_sample_label(in, label);
    double slot = cli_axis()->slot;
    plot_time_unit unit = plot_unit_for((double)o.count * o.length * slot);
    if (!isnan(slot) && (!in->request->has_one_input || cli_given("slot") ||
                         !isnan(in->request->from) || !isnan(in->request->to)))
        unit = (plot_time_unit){"s", 1};
    snprintf(time, sizeof time, "time (%s)", unit.name);
    plot_panel *panel = plot_panel_named(in->figure, "series", time, label);
    size_t identity = plot_identity_of(in, "");
    if (o.length > 1)
        snprintf(mean, sizeof mean, "mean of each %.0f samples", o.length);
    for (size_t i = 0; i < o.count; i++) {
        stretch s = o.stretch[i];
        double middle = o.first + (double)i * o.length + (s.count - 1) / 2;
        plot_point p = plot_at(middle * (isnan(slot) ? 1 : slot / unit.seconds), s.sum / s.count);
        plot_add_point(plot_curve_of(panel, identity, o.count > 1 ? PLOT_LINE : PLOT_POINTS, mean),
                       p);
        if (o.length > 1)
            plot_add_point(
                plot_curve_of(panel, identity, PLOT_ENVELOPE, "least to greatest sample"),
                (plot_point){p.x, p.y, s.least, s.most, PLOT_SOUND});
    }
}

/* Any table, by the columns that the user names. */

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
            size_t identity = plot_identity_of(in, count > 1 ? label_of(in, y[i], y_label) : "");
            plot_point p = plot_estimate(in, lists ? NAN : plot_cell(in, x), y[i]);
            if (lists)
                p = plot_listed(panel, ss_reader_text(in->reader, x), p);
            plot_add_point(plot_curve_of(panel, identity, lists ? PLOT_POINTS : PLOT_JOINED, ""),
                           p);
        }
    }
}
