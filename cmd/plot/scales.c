/* The same traffic over ever shorter spans. Shuffling keeps the distribution of the samples and
 * destroys their order, so the copy shows how the traffic would look with no memory. */
#include "cli/cli.h"
#include "plot/sources.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <selfsim/random.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_SCALES = 5, LEAST_BLOCKS = 100 };

/* Which samples a strip shows: `blocks` blocks of `size`, from `first` on. */
typedef struct {
    size_t first, size, blocks;
} view;

/* Fisher and Yates's shuffle. */
static void shuffle(double *x, size_t n)
{
    ss_rng *rng;
    cli_check(ss_rng_new(&rng, cli.seed, 0, &cli_error));
    for (size_t left = n; left > 1; left--) {
        size_t k = ss_rng_bits(rng) % left;
        double last = x[left - 1];
        x[left - 1] = x[k];
        x[k] = last;
    }
    ss_rng_free(rng);
}

/* 1, 2, 5, 10, 20 and so on. */
static size_t round_size(size_t index)
{
    size_t size = (size_t[]){1, 2, 5}[index % 3];
    for (; index >= 3; index -= 3)
        size *= 10;
    return size;
}

/* The first view is the whole series, and each of the others is the middle of the one before. */
static size_t choose_views(size_t n, view *views)
{
    size_t top = 1;
    while (round_size(top + 1) <= n / LEAST_BLOCKS)
        top++;
    size_t count = top < MOST_SCALES ? top + 1 : MOST_SCALES, blocks = n / round_size(top);
    for (size_t i = 0; i < count; i++) {
        size_t size =
            round_size((size_t)lround((double)top * (1 - (double)i / (double)(count - 1))));
        views[i] = (view){(round_size(top) - size) * blocks / 2 / size * size, size, blocks};
    }
    return count;
}

/* How long a block lasts, in a unit that suits it. */
static void write_duration(char *text, size_t size, double samples, double slot)
{
    static const struct {
        const char *name;
        double seconds, longest;
    } units[] = {{"µs", 1e-6, 1e-3}, {"ms", 1e-3, 1},     {"s", 1, 1200},
                 {"min", 60, 18000}, {"h", 3600, 432000}, {"days", 86400, INFINITY}};
    size_t i = 0;
    while (i + 1 < sizeof units / sizeof *units && samples * slot >= units[i].longest)
        i++;
    if (isnan(slot))
        snprintf(text, size, "%g samples", samples);
    else
        snprintf(text, size, "%g %s", samples * (slot / units[i].seconds), units[i].name);
}

static plot_panel *open_strip(plot_input *in, view v, bool shuffled, bool last)
{
    plot_text title, x_label, y_label;
    char duration[SS_NUMBER_SIZE];
    write_duration(duration, sizeof duration, (double)v.size, in->request->slot);
    snprintf(title, sizeof title, "%smeans over %s", shuffled ? "shuffled: " : "", duration);
    if (v.size == 1 && isnan(in->request->slot))
        snprintf(title, sizeof title, "%ssingle samples", shuffled ? "shuffled: " : "");
    plot_with_unit(x_label, "time", isnan(in->request->slot) ? "samples" : "s");
    plot_panel *panel = plot_panel_named(in->figure, title, last ? x_label : "",
                                         shuffled ? "" : plot_sample_label(in, y_label));
    plot_set_text(panel->title, title);
    return panel;
}

static void draw_strip(plot_input *in, plot_panel *panel, const double *x, view v, const view *next)
{
    double tick = isnan(in->request->slot) ? 1 : in->request->slot, width = (double)v.size * tick;
    size_t subject = plot_subject_of(in, "");
    plot_curve *curve = plot_curve_of(panel, subject, PLOT_BOXES, "");
    for (size_t i = 0, at = v.first; i < v.blocks; i++, at += v.size) {
        double from = (double)at * tick, mean = gsl_stats_mean(x + at, 1, v.size);
        plot_add_point(curve, (plot_point){from + width / 2, mean, from, from + width, PLOT_SOUND});
    }
    if (!next)
        return;
    double from = (double)next->first * tick, to = from + (double)(next->size * v.blocks) * tick;
    plot_point span = {from, curve->point->y, from, to, PLOT_SOUND};
    plot_add_point(plot_curve_of(panel, subject, PLOT_SHADE, "the part that is enlarged below"),
                   span);
}

/* The two strips of a scale get the same axis, so that they can be compared. */
static void match_heights(plot_panel *const *pair)
{
    double least = 0, most = 0;
    for (size_t side = 0; side < 2; side++) {
        const plot_curve *curve = pair[side]->curve;
        for (size_t i = 0; i < curve->points; i++) {
            least = fmin(least, curve->point[i].y);
            most = fmax(most, curve->point[i].y);
        }
    }
    for (size_t side = 0; side < 2 && least < most; side++) {
        pair[side]->y.from = 1.05 * least;
        pair[side]->y.to = 1.05 * most;
    }
}

void plot_scales(plot_input *in)
{
    size_t n;
    double *x = cli_read_all(&n);
    if (n / LEAST_BLOCKS < 2)
        cli_fail(CLI_FAILURE, "%s: %zu samples are too few for --scales, which needs %d",
                 cli_input_name(), n, 2 * LEAST_BLOCKS);
    view views[MOST_SCALES];
    size_t count = choose_views(n, views);
    plot_figure *figure = in->figure;
    figure->columns = 2;
    for (size_t i = 0; i < 2 * count; i++)
        open_strip(in, views[i / 2], i % 2, i / 2 + 1 == count);
    for (size_t side = 0; side < 2; side++) {
        if (side == 1)
            shuffle(x, n);
        for (size_t i = 0; i < count; i++)
            draw_strip(in, figure->panel[2 * i + side], x, views[i],
                       i + 1 < count ? &views[i + 1] : NULL);
    }
    for (size_t i = 0; i < count; i++)
        match_heights(&figure->panel[2 * i]);
    free(x);
}
