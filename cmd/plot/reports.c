/* Which picture an input calls for. A report is known by the names of its columns alone. */
#include "cli/cli.h"
#include "plot/sources.h"

#include <math.h>

static void draw_acf(plot_input *in)
{
    bool scaled = plot_has(in, "acf");
    plot_panel *panel = plot_panel_named(in->figure, "acf", "lag (samples)",
                                         scaled ? "autocorrelation" : "autocovariance");
    while (plot_next_row(in)) {
        size_t subject = plot_subject_of(in, "");
        double lag = plot_number(in, "lag");
        plot_add_point(
            plot_curve_of(panel, subject, PLOT_LINE, plot_has(in, "model") ? "series" : ""),
            plot_at(lag, plot_number(in, scaled ? "acf" : "covariance")));
        plot_add_point(plot_curve_of(panel, subject, PLOT_MODEL, "model"),
                       plot_at(lag, plot_number(in, "model")));
    }
}

static void draw_histogram(plot_input *in)
{
    plot_text label;
    plot_panel *panel =
        plot_panel_named(in->figure, "histogram", plot_sample_label(in, label), "density");
    while (plot_next_row(in)) {
        double from = plot_number(in, "from"), to = plot_number(in, "to");
        plot_add_point(
            plot_curve_of(panel, plot_subject_of(in, ""), PLOT_BOXES, ""),
            (plot_point){(from + to) / 2, plot_number(in, "density"), from, to, PLOT_SOUND});
    }
}

static void draw_ccdf(plot_input *in)
{
    plot_text label, sample;
    plot_with_unit(label, "x", in->request->unit ? plot_sample_label(in, sample) : NULL);
    plot_panel *panel = plot_panel_named(in->figure, "ccdf", label, "P(X > x)");
    panel->x.scale = PLOT_LOG_IF_WIDE;
    panel->y.scale = PLOT_LOG;
    while (plot_next_row(in)) {
        plot_point p = plot_at(plot_number(in, "x"), plot_number(in, "ccdf"));
        if (p.y > 0 && p.x != 0)
            plot_add_point(plot_curve_of(panel, plot_subject_of(in, ""), PLOT_LINE, ""), p);
    }
}

/* Unless --by is given, each column before `n` that is not `spoken_for` tells curves apart. */
static void split_by_other_keys(plot_input *in, const size_t *spoken_for, size_t count)
{
    for (size_t key = 0; !in->request->by && key < plot_find(in, "n"); key++) {
        bool taken = key == plot_find(in, "unit");
        for (size_t i = 0; i < count; i++)
            taken |= spoken_for[i] == key;
        if (!taken && in->bys < CLI_MOST_KEYS)
            in->by[in->bys++] = key;
    }
}

static void draw_queue_means(plot_input *in)
{
    const size_t keys[] = {plot_find(in, "metric"), plot_find(in, "buffer"), plot_find(in, "at")};
    split_by_other_keys(in, keys, sizeof keys / sizeof *keys);
    plot_queue(in);
}

/* The means of ssstat --by, against the last of its keys. Words make a list down the side. */
static void draw_means(plot_input *in)
{
    size_t key = plot_find(in, "n") - 1;
    split_by_other_keys(in, &key, 1);
    const char *name = ss_reader_column_name(in->reader, key);
    while (plot_next_row(in)) {
        plot_point p = plot_estimate(in, NAN, plot_find(in, "mean"));
        size_t subject = plot_subject_of(in, "");
        const char *cell = ss_reader_text(in->reader, key);
        bool numeric = ss_number_parse(cell, &p.x);
        plot_panel *panel =
            plot_panel_named(in->figure, "means", numeric ? name : "mean", numeric ? "mean" : "");
        if (!numeric)
            p = plot_listed(panel, cell, p);
        plot_add_point(plot_curve_of(panel, subject, numeric ? PLOT_JOINED : PLOT_POINTS, ""), p);
    }
}

static void refuse_statistics(plot_input *in)
{
    (void)in;
    cli_fail(CLI_FAILURE,
             "%s: a list of statistics has no picture; give ssstat --histogram, --ccdf or --by",
             cli_input_name());
}

typedef struct {
    const char *columns[6]; /* it has all of these */
    const char *keys[6];    /* and no two of its rows agree in all of these */
    void (*draw)(plot_input *);
} report_kind;

static const report_kind kinds[] = {
    {{"metric", "buffer", "n", "mean", "se"}, {0}, draw_queue_means},
    {{"n", "mean", "se", "lo", "hi"}, {0}, draw_means},
    {{"lag", "acf"}, {"lag"}, draw_acf},
    {{"lag", "covariance"}, {"lag"}, draw_acf},
    {{"method", "H", "q"}, {"method", "q", "x", "start"}, plot_orders},
    {{"method", "H", "octaves"}, {"from", "start"}, plot_ranges},
    {{"method", "fit", "used", "unit"}, {"x", "fit"}, plot_ranges_on_diagram},
    {{"method", "fit", "used"}, {"method", "x"}, plot_diagrams},
    {{"method", "H", "se"}, {"method", "start"}, plot_estimates},
    {{"from", "to", "density"}, {"from", "to"}, draw_histogram},
    {{"x", "ccdf"}, {"x", "ccdf"}, draw_ccdf},
    {{"metric", "buffer", "value"}, {"metric", "buffer", "at", "start"}, plot_queue},
    {{"panel", "x", "trace", "twin"}, {"panel", "buffer", "loss", "x"}, plot_twin},
    {{"statistic", "value"}, {"statistic"}, refuse_statistics},
};

static const report_kind *kind_of(const plot_input *in)
{
    for (const report_kind *k = kinds; k < kinds + sizeof kinds / sizeof *kinds; k++) {
        const char *const *name = k->columns;
        while (*name && plot_has(in, *name))
            name++;
        if (!*name)
            return k;
    }
    return NULL;
}

void plot_draw(plot_input *in)
{
    const plot_request *r = in->request;
    const report_kind *kind = cli_given("column") ? NULL : kind_of(in);
    in->keys = kind ? kind->keys : NULL;
    if (r->scales)
        plot_scales(in);
    else if (r->x || r->y || (!kind && (r->by || (r->where && !cli_given("column")))))
        plot_table(in);
    else if (kind)
        kind->draw(in);
    else
        plot_series(in);
}
