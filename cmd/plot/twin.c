/* The table of ssfit --report: the trace beside its twin, in three panels, and three more for
 * packets. */
#include "plot/sources.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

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
    size_t subject = plot_subject_named(in->figure, in->source, who, detail);
    plot_style style = strcmp(who, "trace") == 0 ? PLOT_LINE : PLOT_POINTS;
    plot_add_point(plot_curve_of(panel, subject, style, ""), p);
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

void plot_twin(plot_input *in)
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
