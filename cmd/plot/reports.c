/* Which picture an input calls for, and those of the simpler reports. A report is known by the
 * names of its columns alone. */
#include "cli/cli.h"
#include "plot/input.h"

/* The table of ssfit --report: the trace beside its twin, in three panels, and three more for
 * packets. */

static plot_panel *open_panel(plot_input *in, const char *title, const char *x_label,
                              const char *y_label, plot_scale y_scale)
{
    plot_panel *panel = plot_panel_named(in->figure, title, x_label, y_label);
    plot_set_text(panel->title, title);
    panel->x.scale = PLOT_LOG_IF_WIDE;
    panel->y.scale = y_scale;
    return panel;
}

/* The trace is a line and the twin is marks, so that both show where they agree. */
static void add(plot_input *in, plot_panel *panel, const char *who, const char *detail,
                plot_point p)
{
    size_t identity = plot_identity_named(in->figure, in->source, who, detail);
    plot_style style = strcmp(who, "trace") == 0 ? PLOT_LINE : PLOT_POINTS;
    plot_add_point(plot_curve_of(panel, identity, style, ""), p);
}

/* The rate, which comes first, goes in the title of the gaps. */
static void add_packets(plot_input *in, const char *who, plot_point p, plot_text rates)
{
    plot_text size;
    const char *panel = plot_word(in, "panel");
    plot_point tail = plot_at(p.y, 1 - p.x);
    plot_with_unit(size, "size", in->request->unit);
    if (strcmp(panel, "delay") == 0 || strcmp(panel, "delay-99") == 0) {
        add(in, open_panel(in, "mean and 99% delay", "load", "delay (s)", PLOT_LOG), who,
            strcmp(panel, "delay") == 0 ? "" : "99%", p);
    } else if (strcmp(panel, "slowdown") == 0 || strcmp(panel, "slowdown-99") == 0) {
        add(in, open_panel(in, "mean and 99% slowdown", "load", "slowdown", PLOT_LOG), who,
            strcmp(panel, "slowdown") == 0 ? "" : "99%", p);
    } else if (strcmp(panel, "size") == 0) {
        add(in, open_panel(in, "sizes", size, "share of packets above", PLOT_LINEAR), who, "",
            tail);
    } else if (strcmp(panel, "gap") == 0 && p.y > 0) {
        add(in, open_panel(in, rates, "gap (s)", "share of gaps above", PLOT_LINEAR), who, "",
            tail);
    } else if (strcmp(panel, "rate") == 0) {
        snprintf(rates, PLOT_TEXT_SIZE, "gaps, at %.3g and %.3g a second", plot_number(in, "trace"),
                 plot_number(in, "twin"));
    }
}

static void draw_twin(plot_input *in)
{
    static const char *const sides[] = {"trace", "twin"};
    plot_text sample, capacity, rates = "gaps";
    plot_sample_label(in, sample);
    plot_with_unit(capacity, "capacity", in->request->unit ? sample : NULL);
    plot_panel *marginal =
        open_panel(in, "distribution", sample, "share of samples above", PLOT_LOG);
    plot_panel *variance =
        open_panel(in, "burstiness", "block size (samples)", "sd of block means / mean", PLOT_LOG);
    plot_panel *needs =
        open_panel(in, "capacity for a given loss", "buffer (mean samples)", capacity, PLOT_LINEAR);
    marginal->x.scale = PLOT_LINEAR;
    while (plot_next_row(in)) {
        plot_text loss;
        snprintf(loss, sizeof loss, "loss %g", plot_number(in, "loss"));
        for (size_t i = 0; i < 2; i++) {
            plot_point p = plot_estimate(in, plot_number(in, "x"), plot_find(in, sides[i]));
            const char *panel = plot_word(in, "panel");
            if (strcmp(panel, "marginal") == 0)
                add(in, marginal, sides[i], "", plot_at(p.y, p.x < 1 ? 1 - p.x : NAN));
            else if (strcmp(panel, "variance") == 0)
                add(in, variance, sides[i], "", p);
            else if (strcmp(panel, "capacity") == 0)
                add(in, needs, sides[i], loss, p);
            else
                add_packets(in, sides[i], p, rates);
        }
    }
}

static void draw_acf(plot_input *in)
{
    bool scaled = plot_has(in, "acf");
    plot_panel *panel = plot_panel_named(in->figure, "acf", "lag (samples)",
                                         scaled ? "autocorrelation" : "autocovariance");
    while (plot_next_row(in)) {
        size_t identity = plot_identity_of(in, "");
        double lag = plot_number(in, "lag");
        plot_add_point(
            plot_curve_of(panel, identity, PLOT_LINE, plot_has(in, "model") ? "series" : ""),
            plot_at(lag, plot_number(in, scaled ? "acf" : "covariance")));
        plot_add_point(plot_curve_of(panel, identity, PLOT_MODEL, "model"),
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
            plot_curve_of(panel, plot_identity_of(in, ""), PLOT_BOXES, ""),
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
            plot_add_point(plot_curve_of(panel, plot_identity_of(in, ""), PLOT_LINE, ""), p);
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
        size_t identity = plot_identity_of(in, "");
        const char *cell = ss_reader_text(in->reader, key);
        bool numeric = ss_number_parse(cell, &p.x);
        plot_panel *panel =
            plot_panel_named(in->figure, "means", numeric ? name : "mean", numeric ? "mean" : "");
        if (!numeric)
            p = plot_listed(panel, cell, p);
        plot_add_point(plot_curve_of(panel, identity, numeric ? PLOT_JOINED : PLOT_POINTS, ""), p);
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
    {{"panel", "x", "trace", "twin"}, {"panel", "buffer", "loss", "x"}, draw_twin},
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
    else if (r->x || r->y ||
             (!kind && (r->by || (cli_given("where") && !cli_given("column") &&
                                  !ss_reader_has_events(in->reader)))))
        plot_table(in);
    else if (kind)
        kind->draw(in);
    else
        plot_series(in);
}
