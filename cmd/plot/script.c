#include "plot/gnuplot.h"

#include <math.h>
#include <selfsim/stream.h>
#include <string.h>

enum { LONGEST_TEXT = 200, CROWDED = 500, COLOURS = 7 };

/* Okabe and Ito's colours, which the colour-blind can tell apart. */
static const char *const colours[COLOURS] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                             "#e69f00", "#56b4e9", "#000000"};

/* gnuplot runs what stands between backticks, even inside quotes, and expands @ and escapes. It
 * does so before it decodes octal, so all punctuation goes in that form. */
static void write_quoted(FILE *out, const char *text, bool as_format)
{
    fputc('"', out);
    for (size_t at = 0, n = strlen(text), length; at < n && at < LONGEST_TEXT; at += length) {
        unsigned char c = (unsigned char)text[at];
        length = ss_utf8_length(text + at, n - at);
        if (length == 0 || c < ' ' || c == 0x7f)
            fputc(length == 0 ? '?' : ' ', out);
        else if (strchr("\"'`\\@$#;{}", c))
            fprintf(out, "\\%03o", c);
        else if (c == '%' && as_format)
            fputs("%%", out);
        else
            fwrite(text + at, 1, length, out);
        length += length == 0;
    }
    fputc('"', out);
}

static void write_text(FILE *out, const char *command, const char *text)
{
    fputs(command, out);
    write_quoted(out, text, false);
    fputs(" noenhanced", out);
}

static void write_setting(FILE *out, const char *command, const char *text)
{
    write_text(out, command, text);
    fputc('\n', out);
}

static void write_data(FILE *out, const plot_curve *curve, size_t number, bool log_y)
{
    fprintf(out, "$curve%zu << END\n", number);
    for (const plot_point *p = curve->point; p < curve->point + curve->points; p++) {
        /* A bar that reaches zero is drawn one decade down. */
        double lo = log_y && curve->style != PLOT_BOXES && p->lo <= 0 ? p->y / 10 : p->lo;
        const double values[] = {p->x, p->y, lo, p->hi};
        for (size_t i = 0; i < 4; i++) {
            char text[SS_NUMBER_SIZE];
            ss_number_format(text, isfinite(values[i]) ? values[i] : p->y, 0);
            fprintf(out, "%s%c", text, i < 3 ? ' ' : '\n');
        }
    }
    fputs("END\n", out);
}

static bool has_bars(const plot_curve *curve)
{
    for (size_t i = 0; i < curve->points; i++)
        if (curve->point[i].lo < curve->point[i].hi)
            return true;
    return false;
}

static void write_marks(FILE *out, const plot_curve *curve, size_t index, bool text, bool sideways)
{
    bool faint = curve->style == PLOT_FAINT_POINTS, joined = curve->style == PLOT_JOINED;
    if (sideways)
        fputs(" using 2:1:3:4 with xerrorbars", out);
    else if (has_bars(curve) && !text)
        fputs(joined ? " with yerrorlines lw 1.5" : " with yerrorbars", out);
    else
        fputs(joined ? " with linespoints lw 1.5" : " with points", out);
    if (text)
        fprintf(out, " pt \"%c\"", faint ? '.' : joined ? "o+x%&="[index % 6] : 'o');
    else
        fprintf(out, " pt %zu ps %s", faint ? 6 : 7 + index / COLOURS * 2,
                curve->points > CROWDED ? "0.3" : "0.7");
}

static void write_style(FILE *out, const plot_panel *panel, size_t index, bool text)
{
    const plot_curve *curve = &panel->curve[index];
    if (curve->style == PLOT_BOXES)
        fputs(" using 1:2:($4-$3) with boxes fs solid 0.5", out);
    else if (curve->style == PLOT_LINE)
        fprintf(out, " with lines lw %s", curve->points > CROWDED ? "1" : "1.5");
    else if (curve->style == PLOT_MODEL)
        fputs(text ? " with lines lt 1" : " with lines lw 2 dt 2", out);
    else
        write_marks(out, curve, index, text, panel->categories > 0);
    const char *colour = curve->style == PLOT_FAINT_POINTS ? "#999999"
                         : curve->style == PLOT_MODEL      ? colours[1]
                         : curve->style == PLOT_POINTS     ? colours[0]
                                                           : colours[index % COLOURS];
    if (!text)
        fprintf(out, " lc rgb \"%s\"", colour);
}

typedef struct {
    double least, most;
} range;

static range range_of(const plot_panel *panel, bool along_y)
{
    range r = {INFINITY, -INFINITY};
    for (const plot_curve *c = panel->curve; c < panel->curve + panel->curves; c++) {
        for (const plot_point *p = c->point; p < c->point + c->points; p++) {
            r.least = fmin(r.least, along_y ? p->y : p->x);
            r.most = fmax(r.most, along_y ? p->y : p->x);
        }
    }
    return r;
}

/* gnuplot cannot scale an axis to a single value. */
static void write_axis(FILE *out, char axis, bool log, range r)
{
    if (log)
        fprintf(out, "set logscale %c\nset format %c \"%%g\"\n", axis, axis);
    double margin = r.least == 0 ? 1 : fabs(r.least) / 2;
    if (r.most - r.least <= 1e-12 * fabs(r.most))
        fprintf(out, "set %crange [%g:%g]\n", axis, r.least - margin, r.most + margin);
}

/* The key goes in the upper corner that the first curve leaves free. */
static void write_key(FILE *out, const plot_panel *panel, bool text)
{
    const plot_curve *c = panel->curve;
    if (text || panel->curves > 4)
        fputs(text ? "set key below\n" : "set key outside right top\n", out);
    else
        fprintf(out, "set key top %s\n",
                c->point[0].y < c->point[c->points - 1].y ? "left Left reverse" : "right");
}

static void write_axes(FILE *out, const plot_panel *panel, bool text)
{
    write_setting(out, "set xlabel ", panel->x_label);
    write_setting(out, text ? "set label at graph 0, graph 1 offset 0,1 " : "set ylabel ",
                  panel->y_label);
    write_axis(out, 'x', panel->log_x, range_of(panel, false));
    write_axis(out, 'y', panel->log_y, range_of(panel, true));
    if (panel->curve->style == PLOT_BOXES && !panel->log_y)
        fputs("set yrange [0:*]\n", out);
    if ((panel->curve->style == PLOT_LINE || panel->curve->style == PLOT_BOXES) && !panel->log_x)
        fputs("set autoscale xfix\n", out);
}

/* Categories run down the side, where their names have room. */
static void write_categories(FILE *out, const plot_panel *panel)
{
    write_setting(out, "set xlabel ", panel->y_label);
    write_axis(out, 'x', panel->log_y, range_of(panel, true));
    fprintf(out, "set yrange [%zu:-1]\nset ytics noenhanced (", panel->categories);
    for (size_t i = 0; i < panel->categories; i++) {
        write_quoted(out, panel->category[i], true);
        fprintf(out, " %zu%s", i, i + 1 < panel->categories ? ", " : ")\n");
    }
}

static void write_panel(FILE *out, const plot_panel *panel, size_t first_curve, bool text)
{
    fputs("unset logscale\nunset label\nset autoscale\nset format\nset tics nomirror\n", out);
    if (text)
        fprintf(out, "set tmargin %d\nset title offset 0,1\nset errorbars 0\n",
                *panel->title ? 3 : 2);
    else
        fputs("set grid lc rgb \"#dddddd\" lt 1\n", out);
    write_setting(out, "set title ", panel->title);
    if (panel->categories > 0)
        write_categories(out, panel);
    else
        write_axes(out, panel, text);
    write_key(out, panel, text);
    for (size_t i = 0; i < panel->curves; i++) {
        fprintf(out, "%s$curve%zu", i ? ", \\\n     " : "plot ", first_curve + i);
        write_style(out, panel, i, text);
        write_text(out, " title ", panel->curve[i].title);
    }
    fputc('\n', out);
}

static void write_terminal(FILE *out, plot_canvas c, size_t rows, size_t columns)
{
    bool text = c.format == PLOT_TEXT, single = rows * columns == 1;
    int width = c.width ? c.width : text ? 79 : single ? 800 : 520 * (int)columns;
    int height = c.height ? c.height : (text ? 24 : single ? 500 : 380) * (int)rows;
    fputs("set encoding utf8\n", out);
    if (text)
        fprintf(out, "set terminal dumb nofeed size %d,%d\n", width, height);
    else if (c.format == PLOT_SVG)
        fprintf(out, "set terminal svg size %d,%d font \"sans-serif,13\" background \"white\"\n",
                width, height);
    else if (c.format == PLOT_PNG)
        fprintf(out, "set terminal pngcairo size %d,%d font \"sans,10\"\n", width, height);
    else if (c.format == PLOT_PDF)
        fprintf(out, "set terminal pdfcairo size %gin,%gin font \"sans,12\"\n", width / 130.0,
                height / 130.0);
}

void plot_write_script(FILE *out, const plot_figure *figure, plot_canvas canvas)
{
    bool text = canvas.format == PLOT_TEXT;
    size_t columns = text ? 1 : (size_t)fmin(3, ceil(sqrt((double)figure->panels)));
    size_t rows = (figure->panels + columns - 1) / columns, curves = 0;
    const plot_panel *end = figure->panel + figure->panels;
    write_terminal(out, canvas, rows, columns);
    for (const plot_panel *panel = figure->panel; panel < end; panel++)
        for (size_t i = 0; i < panel->curves; i++)
            write_data(out, &panel->curve[i], curves++, panel->log_y);
    if (figure->panels > 1) {
        fprintf(out, "set multiplot layout %zu,%zu", rows, columns);
        write_setting(out, " title ", figure->title ? figure->title : "");
    }
    curves = 0;
    for (const plot_panel *panel = figure->panel; panel < end; curves += panel++->curves)
        write_panel(out, panel, curves, text);
    if (figure->panels > 1)
        fputs("unset multiplot\n", out);
}
