/* The same traffic over ever shorter spans. Shuffling keeps the distribution of the samples and
 * destroys their order, so the copy shows how the traffic would look with no memory. */
#include "cli/cli.h"
#include "plot/input.h"

#include <gsl/gsl_statistics_double.h>
#include <selfsim/random.h>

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

/* The length of a sample in the unit that suits so many of them. */
static double tick_for(size_t samples, const char **name)
{
    plot_time_unit unit = plot_unit_for((double)samples * cli_axis()->slot);
    *name = unit.name;
    return isnan(unit.seconds) ? 1 : cli_axis()->slot / unit.seconds;
}

/* Only the lowest strips are given the unit of time, which is that of all. */
static plot_panel *open_strip(plot_input *in, view v, bool shuffled, const char *time_unit)
{
    plot_text title, x_label = "", y_label;
    const char *unit;
    double duration = (double)v.size * tick_for(v.size, &unit);
    snprintf(title, sizeof title, "%smeans over %.4g %s", shuffled ? "shuffled: " : "", duration,
             unit);
    if (v.size == 1 && isnan(cli_axis()->slot))
        snprintf(title, sizeof title, "%ssingle samples", shuffled ? "shuffled: " : "");
    if (time_unit)
        plot_with_unit(x_label, "time", time_unit);
    plot_panel *panel = plot_panel_named(in->figure, title, x_label,
                                         shuffled ? "" : plot_sample_label(in, y_label));
    plot_set_text(panel->title, title);
    return panel;
}

static void draw_strip(plot_input *in, plot_panel *panel, const double *x, view v, const view *next,
                       double tick)
{
    double width = (double)v.size * tick;
    size_t identity = plot_identity_of(in, "");
    plot_curve *curve = plot_curve_of(panel, identity, PLOT_BOXES, "");
    for (size_t i = 0, at = v.first; i < v.blocks; i++, at += v.size) {
        double from = (double)at * tick, mean = gsl_stats_mean(x + at, 1, v.size);
        plot_add_point(curve, (plot_point){from + width / 2, mean, from, from + width, PLOT_SOUND});
    }
    if (!next)
        return;
    double from = (double)next->first * tick, to = from + (double)(next->size * v.blocks) * tick;
    plot_point span = {from, curve->point->y, from, to, PLOT_SOUND};
    plot_add_point(plot_curve_of(panel, identity, PLOT_SHADE, "the part that is enlarged below"),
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
    const char *unit;
    double tick = tick_for(n, &unit);
    figure->columns = 2;
    for (size_t i = 0; i < 2 * count; i++)
        open_strip(in, views[i / 2], i % 2, i / 2 + 1 == count ? unit : NULL);
    for (size_t side = 0; side < 2; side++) {
        if (side == 1)
            shuffle(x, n);
        for (size_t i = 0; i < count; i++)
            draw_strip(in, figure->panel[2 * i + side], x, views[i],
                       i + 1 < count ? &views[i + 1] : NULL, tick);
    }
    for (size_t i = 0; i < count; i++)
        match_heights(&figure->panel[2 * i]);
    free(x);
}
