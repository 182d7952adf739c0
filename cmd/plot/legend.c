#include "plot/legend.h"

#include "cli/messages.h"

#include <string.h>

/* An entry that comes again in another colour turns grey. */
static void add(plot_legend *legend, const char *title, plot_pen pen, plot_standing standing)
{
    if (!*title)
        return;
    for (plot_entry *e = legend->entry; e < legend->entry + legend->entries; e++) {
        if (strcmp(e->title, title) != 0)
            continue;
        if (e->pen.colour != pen.colour)
            e->pen = plot_neutral(e->pen);
        return;
    }
    legend->entry = cli_grow(legend->entry, legend->entries, sizeof *legend->entry);
    plot_entry *entry = &legend->entry[legend->entries++];
    *entry = (plot_entry){.pen = pen, .standing = standing};
    plot_join(entry->title, title);
}

static void add_subject(plot_legend *legend, const plot_figure *figure, const plot_curve *curve,
                        plot_pen pen)
{
    const plot_subject *subject = &figure->subject[curve->subject];
    plot_text title = "";
    plot_join(title, figure->source[subject->source].name);
    plot_join(title, subject->group);
    plot_join(title, subject->detail);
    if (curve->style < PLOT_ENVELOPE)
        add(legend, *title ? title : curve->caption, pen, PLOT_SOUND);
}

static void add_aid(plot_legend *legend, const plot_figure *figure, const plot_curve *curve,
                    plot_pen pen)
{
    (void)figure;
    if (curve->style >= PLOT_ENVELOPE && !(curve->style == PLOT_SHADE && pen.text))
        add(legend, curve->caption, pen, PLOT_SOUND);
}

static void add_marks(plot_legend *legend, const plot_figure *figure, const plot_curve *curve,
                      plot_pen pen)
{
    const char *const meaning[] = {[PLOT_SOUND] = "",
                                   [PLOT_DOUBTFUL] = pen.text ? "capital: no trusted interval"
                                                              : "no trusted interval",
                                   [PLOT_NONE_SEEN] = "none seen",
                                   [PLOT_UNUSED] = "not used in the fit"};
    (void)figure;
    pen.crowded = false;
    for (const plot_point *p = curve->point; p < curve->point + curve->points; p++)
        add(legend, meaning[p->standing], pen.alone ? pen : plot_neutral(pen), p->standing);
}

plot_legend plot_make_legend(const plot_figure *figure, bool text)
{
    void (*const passes[])(plot_legend *, const plot_figure *, const plot_curve *,
                           plot_pen) = {add_subject, add_aid, add_marks};
    plot_legend legend = {0};
    for (size_t pass = 0; pass < sizeof passes / sizeof *passes; pass++) {
        for (size_t i = 0; i < figure->panels; i++) {
            const plot_panel *p = figure->panel[i];
            for (const plot_curve *c = p->curve; c < p->curve + p->curves; c++)
                passes[pass](&legend, figure, c, plot_pen_for(figure, c, text));
        }
    }
    return legend;
}
