/* A series against time. A long one is drawn as the mean and the extremes of each stretch. */
#include "cli/cli.h"
#include "plot/sources.h"

#include <math.h>
#include <stdio.h>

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
    double slot = isnan(in->request->slot) ? 1 : in->request->slot, position = 0;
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
    if (chosen && ss_reader_find_column(in->reader, chosen, &column, NULL) == SS_OK)
        name = ss_reader_column_name(in->reader, column);
    if (in->request->unit)
        return plot_unit_in_slot(in, label);
    snprintf(label, PLOT_TEXT_SIZE, "%s", *name ? name : "value");
    return label;
}

/* Time is in seconds here, whatever its length, so that several series and --xrange agree. */
void plot_series(plot_input *in)
{
    static outline o;
    plot_text label, mean = "";
    plot_sample_label(in, label);
    read_outline(in, &o);
    bool timed = !isnan(in->request->slot);
    plot_panel *panel =
        plot_panel_named(in->figure, "series", timed ? "time (s)" : "time (samples)", label);
    size_t subject = plot_subject_of(in, "");
    if (o.length > 1)
        snprintf(mean, sizeof mean, "mean of each %.0f samples", o.length);
    for (size_t i = 0; i < o.count; i++) {
        stretch s = o.stretch[i];
        double middle = o.first + (double)i * o.length + (s.count - 1) / 2;
        plot_point p = plot_at(middle * (timed ? in->request->slot : 1), s.sum / s.count);
        plot_add_point(plot_curve_of(panel, subject, o.count > 1 ? PLOT_LINE : PLOT_POINTS, mean),
                       p);
        if (o.length > 1)
            plot_add_point(plot_curve_of(panel, subject, PLOT_ENVELOPE, "least to greatest sample"),
                           (plot_point){p.x, p.y, s.least, s.most, PLOT_SOUND});
    }
}
