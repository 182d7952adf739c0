/* How gnuplot is told to draw each kind of curve, and to name it in the one legend, which stands
 * below the panels so that it can hide nothing. */
#include "cli/cli.h"
#include "plot/gnuplot.h"

#include <ctype.h>

#define LENGTH(array) (sizeof(array) / sizeof *(array))

enum { MOST_MARKED = 60 };

/* Okabe and Ito's colours, which the colour-blind can tell apart. */
static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                      "#e69f00", "#56b4e9", "#000000"};
static const char *const dashes[] = {"solid", "(8,5)",  "(12,4,3,4)",
                                     "(5,8)", "(16,6)", "(10,4,2,4,2,4)"};
static const char grey[] = "#666666", pale[] = "#909090";

/* gnuplot's filled circle, square, triangle, diamond and pentagon; one less is the open form. */
static const int marks[] = {7, 5, 9, 13, 15};
static const char letters[] = "oxsuzcnk";
enum { OPEN_TRIANGLE_DOWN = 10, CROSS = 2 };

/* The same pen in grey, for an entry of the legend that stands for several identities. */
static plot_pen in_grey(plot_pen pen)
{
    pen.colour = grey;
    pen.pattern = 0;
    return pen;
}

plot_pen plot_pen_for(const plot_figure *figure, const plot_curve *curve, bool text)
{
    const plot_identity *identity = &figure->identity[curve->identity];
    plot_pen pen = {.style = curve->style,
                    .colour = colours[identity->colour % LENGTH(colours)],
                    .pattern = identity->pattern,
                    .text = text,
                    .crowded = curve->points > MOST_MARKED,
                    .alone = true};
    for (size_t i = 0; i < figure->identities; i++)
        pen.alone &= i == curve->identity || figure->identity[i].pattern == SIZE_MAX;
    if (pen.style == PLOT_JOINED && pen.crowded)
        pen.style = PLOT_LINE;
    if (pen.style == PLOT_MODEL && pen.alone)
        pen.colour = colours[1];
    return pen.style >= PLOT_GUIDE ? in_grey(pen) : pen;
}

static void write_colour(FILE *out, plot_pen pen)
{
    if (!pen.text)
        fprintf(out, " lc rgb \"%s\"", pen.colour);
}

static void write_shape(FILE *out, plot_pen pen, plot_standing standing)
{
    int filled = marks[pen.pattern % LENGTH(marks)];
    const int shape[] = {filled, filled - 1, OPEN_TRIANGLE_DOWN, pen.alone ? filled - 1 : CROSS};
    int own = (unsigned char)letters[pen.pattern % (LENGTH(letters) - 1)];
    const int letter[] = {own, toupper(own), 'v', '.'};
    double size = standing == PLOT_NONE_SEEN || filled > 7 ? 1.25 : 1;
    if (pen.text)
        fprintf(out, " pt \"%c\"", letter[standing]);
    else
        fprintf(out, " pt %d ps mark*%g", shape[standing], pen.crowded ? 0.4 : size);
}

void plot_write_mark(FILE *out, plot_pen pen, plot_standing standing)
{
    fputs(" with points", out);
    write_shape(out, pen, standing);
    pen.colour = standing == PLOT_UNUSED && pen.alone ? pale : pen.colour;
    write_colour(out, pen);
}

/* In text, line type 0 is dots, -1 is rules, and the others are rows of one character. */
static void write_stroke(FILE *out, plot_pen pen)
{
    const char *dash = dashes[pen.pattern % LENGTH(dashes)];
    if (pen.text && pen.style == PLOT_LINE)
        fprintf(out, " lt %d", (int)pen.pattern + 1);
    else if (pen.text)
        fprintf(out, " lt %d", pen.style == PLOT_MODEL ? -1 : 0);
    else if (pen.style == PLOT_MODEL)
        fputs(pen.alone ? " lw 1.8 dt (8,5)" : " lw 1.8 dt (2,3)", out);
    else if (pen.style == PLOT_GUIDE)
        fputs(" lw 1 dt (14,5,3,5)", out);
    else
        fprintf(out, " lw %g dt %s", pen.crowded ? 1.2 : 1.5, dash);
    write_colour(out, pen);
}

/* Boxes that overlap are outlines, so that none hides another. */
static void write_line_or_area(FILE *out, plot_pen pen)
{
    if (pen.style == PLOT_BOXES && pen.text) {
        fprintf(out, " with impulses lt %zu", pen.pattern + 1);
    } else if (pen.style == PLOT_BOXES && pen.alone) {
        fprintf(out, " with boxes fs solid %s", pen.crowded ? "1" : "0.5");
        write_colour(out, pen);
    } else if (pen.style == PLOT_ENVELOPE && pen.text) {
        fputs(" with points pt \"-\"", out);
    } else if (pen.style == PLOT_ENVELOPE) {
        fputs(" with filledcurves fs transparent solid 0.22 noborder", out);
        write_colour(out, pen);
    } else {
        fputs(pen.style == PLOT_BOXES ? " with histeps" : " with lines", out);
        write_stroke(out, pen);
    }
}

void plot_write_sample(FILE *out, plot_pen pen)
{
    if (pen.style == PLOT_POINTS || (pen.style == PLOT_JOINED && pen.text)) {
        plot_write_mark(out, pen, PLOT_SOUND);
    } else if (pen.style == PLOT_JOINED) {
        fputs(" with linespoints", out);
        write_shape(out, pen, PLOT_SOUND);
        write_stroke(out, pen);
    } else if (pen.style == PLOT_SHADE) {
        fputs(" with boxes fs solid 1 noborder lc rgb \"#f3dfb0\"", out);
    } else {
        write_line_or_area(out, pen);
    }
}

void plot_write_data(FILE *out, const plot_panel *panel, const plot_curve *curve, size_t number)
{
    bool across = panel->categories > 0 || curve->style == PLOT_BOXES || curve->style == PLOT_SHADE;
    const plot_axis *axis = across ? &panel->x : &panel->y;
    fprintf(out, "$curve%zu << END\n", number);
    for (const plot_point *p = curve->point; p < curve->point + curve->points; p++) {
        double own = across ? p->x : p->y;
        double lo = axis->scale == PLOT_LOG && p->lo <= 0 ? fmin(axis->from, own) : p->lo;
        const double values[] = {p->x, p->y, lo, p->hi};
        for (size_t i = 0; i < LENGTH(values); i++) {
            char text[SS_NUMBER_SIZE];
            ss_number_format(text, isfinite(values[i]) ? values[i] : own, 0);
            fprintf(out, "%s ", text);
        }
        fprintf(out, "%d\n", (int)p->standing);
    }
    fputs("END\n", out);
}

static bool has_points(const plot_curve *curve, plot_standing standing, bool with_intervals)
{
    for (const plot_point *p = curve->point; p < curve->point + curve->points; p++)
        if (p->standing == standing && (!with_intervals || p->lo < p->hi))
            return true;
    return false;
}

static void begin(FILE *out, size_t number, const char *columns)
{
    fprintf(out, ", \\\n  $curve%zu using %s notitle", number, columns);
}

/* `more` names the columns after x and y. */
static void begin_only(FILE *out, size_t number, plot_standing standing, const char *more)
{
    char columns[64];
    snprintf(columns, sizeof columns, "1:($5 == %d%s ? $2 : NaN)%s", (int)standing,
             *more ? " && $3 < $4" : "", more);
    begin(out, number, columns);
}

static void write_bars(FILE *out, size_t number, plot_pen pen, plot_standing standing, bool across)
{
    begin_only(out, number, standing, ":3:4");
    fprintf(out, " with %cerrorbars", across ? 'x' : 'y');
    if (pen.text)
        fprintf(out, " lt %d pt \" \"", standing == PLOT_DOUBTFUL ? 0 : -1);
    else
        fprintf(out, " pt -1 lw 1 dt %s", standing == PLOT_DOUBTFUL ? "(2,4)" : "solid");
    pen.colour = standing == PLOT_UNUSED && pen.alone ? pale : pen.colour;
    write_colour(out, pen);
}

static void write_band(FILE *out, size_t number, plot_pen pen)
{
    pen.style = PLOT_ENVELOPE;
    begin(out, number, pen.text ? "1:3" : "1:3:4");
    write_line_or_area(out, pen);
    if (pen.text) {
        begin(out, number, "1:4");
        write_line_or_area(out, pen);
    }
}

void plot_write_clauses(FILE *out, const plot_panel *panel, const plot_curve *curve, size_t number,
                        plot_pen pen)
{
    bool marked = pen.style == PLOT_JOINED || pen.style == PLOT_POINTS;
    bool seen = has_points(curve, PLOT_SOUND, false) || has_points(curve, PLOT_DOUBTFUL, false);
    bool banded = has_points(curve, PLOT_SOUND, true) || has_points(curve, PLOT_DOUBTFUL, true);
    if (pen.style == PLOT_ENVELOPE || (pen.style == PLOT_LINE && banded))
        write_band(out, number, pen);
    if (pen.style == PLOT_SHADE && !pen.text) {
        begin(out, number, "1:(top):3:4:(bottom):(top)");
        fputs(" with boxxyerror fs solid 1 noborder lc rgb \"#f3dfb0\"", out);
    } else if (pen.style == PLOT_BOXES) {
        begin(out, number, pen.alone && !pen.text ? "1:2:($4 - $3)" : "1:2");
        write_line_or_area(out, pen);
    } else if (seen && pen.style != PLOT_POINTS && pen.style != PLOT_ENVELOPE &&
               pen.style != PLOT_SHADE) {
        char columns[32];
        snprintf(columns, sizeof columns, "1:($5 != %d ? $2 : NaN)", PLOT_NONE_SEEN);
        begin(out, number, columns);
        write_line_or_area(out, pen);
    }
    for (plot_standing s = PLOT_STANDINGS; s-- > 0;) {
        if (marked && has_points(curve, s, true))
            write_bars(out, number, pen, s, panel->categories > 0);
        if ((marked || s != PLOT_SOUND) && has_points(curve, s, false)) {
            begin_only(out, number, s, "");
            plot_write_mark(out, pen, s);
        }
    }
}

/* An entry that comes again in another colour turns grey. */
static void add(plot_legend *legend, const char *title, plot_pen pen, plot_standing standing)
{
    if (!*title)
        return;
    for (plot_entry *e = legend->entry; e < legend->entry + legend->entries; e++) {
        if (strcmp(e->title, title) != 0)
            continue;
        if (e->pen.colour != pen.colour)
            e->pen = in_grey(e->pen);
        return;
    }
    legend->entry = cli_grow(legend->entry, legend->entries, sizeof *legend->entry);
    plot_entry *entry = &legend->entry[legend->entries++];
    *entry = (plot_entry){.pen = pen, .standing = standing};
    plot_join(entry->title, title);
}

static void add_identity(plot_legend *legend, const plot_figure *figure, const plot_curve *curve,
                         plot_pen pen)
{
    const plot_identity *identity = &figure->identity[curve->identity];
    plot_text title = "";
    plot_join(title, figure->source[identity->source].name);
    plot_join(title, identity->group);
    plot_join(title, identity->detail);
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
        add(legend, meaning[p->standing], pen.alone ? pen : in_grey(pen), p->standing);
}

plot_legend plot_make_legend(const plot_figure *figure, bool text)
{
    void (*const passes[])(plot_legend *, const plot_figure *, const plot_curve *,
                           plot_pen) = {add_identity, add_aid, add_marks};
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
