#include "plot/gnuplot.h"

#include <math.h>

/* The pixels of a character, in the fonts that the script asks for. */
#define CHARACTER_WIDTH 7.6
#define LINE_HEIGHT 18.0

enum { TEXT_WIDTH = 79, MOST_COLUMNS = 3, LONGEST_CATEGORY = 32 };

static bool is_text(const plot_layout *l)
{
    return l->canvas.format == PLOT_TEXT;
}

static double cell_width(const plot_layout *l)
{
    return (l->grid.right - l->grid.left) / (double)l->columns;
}

static double cell_height(const plot_layout *l)
{
    return (l->grid.bottom - l->grid.top) / (double)l->rows;
}

plot_box plot_frame(const plot_layout *l, size_t panel)
{
    size_t row = panel / l->columns, column = panel % l->columns;
    double left = l->grid.left + cell_width(l) * (double)column;
    double top = l->grid.top + cell_height(l) * (double)row;
    return (plot_box){left + l->margin.left, left + cell_width(l) - l->margin.right,
                      top + l->margin.top, top + cell_height(l) - l->margin.bottom};
}

static double entry_width(const plot_layout *l, size_t entry)
{
    return l->sample_width + (double)plot_text_width(l->legend->entry[entry].title) + 3;
}

/* The widest entry in one column, if the legend has so many columns. */
static double column_width(const plot_layout *l, size_t column, size_t columns)
{
    double widest = 0;
    for (size_t i = column; i < l->legend->entries; i += columns)
        widest = fmax(widest, entry_width(l, i));
    return widest;
}

static double width_of_first(const plot_layout *l, size_t count, size_t columns)
{
    double sum = 0;
    for (size_t column = 0; column < count; column++)
        sum += column_width(l, column, columns);
    return sum;
}

plot_box plot_entry_box(const plot_layout *l, size_t entry)
{
    size_t columns = l->legend_columns, row = entry / columns, column = entry % columns;
    double spare = fmax(0, l->width - width_of_first(l, columns, columns));
    double left = floor(spare / 2) + 1 + width_of_first(l, column, columns);
    double top = l->legend_top + l->entry_height * (double)row;
    return (plot_box){left, left + entry_width(l, entry), top, top + l->entry_height};
}

plot_room plot_room_in(const plot_layout *l, bool horizontal)
{
    plot_box frame = plot_frame(l, 0);
    return (plot_room){horizontal ? frame.right - frame.left : frame.bottom - frame.top, horizontal,
                       is_text(l)};
}

/* On a canvas that is too small, two margins shrink to leave a third of it. */
static void limit(double *a, double *b, double room)
{
    double excess = fmax(1, (*a + *b) / (room * 2 / 3));
    *a /= excess;
    *b /= excess;
}

/* All panels get the same margins, so that their frames line up. In text the label of y stands
 * above the frame. */
static void choose_margins(plot_layout *l, const plot_figure *figure)
{
    bool text = is_text(l), titled = false, labelled = false;
    for (size_t i = 0; i < figure->panels; i++) {
        titled |= *figure->panel[i]->title != '\0';
        labelled |= *figure->panel[i]->y.label != '\0';
    }
    l->margin = text ? (plot_box){0, 4, titled + labelled, 4}
                     : (plot_box){0, 3, titled ? 1.8 : 0.8, figure->columns ? 2.1 : 3.4};
    limit(&l->margin.top, &l->margin.bottom, cell_height(l));
    double widest = 0;
    for (size_t i = 0; i < figure->panels; i++) {
        const plot_panel *panel = figure->panel[i];
        plot_ticks ticks = {0};
        if (panel->categories == 0)
            plot_choose_ticks(&ticks, &panel->y, plot_room_in(l, false));
        widest = fmax(widest, (double)ticks.widest);
        for (size_t k = 0; k < panel->categories; k++)
            widest =
                fmax(widest, fmin(LONGEST_CATEGORY, (double)plot_text_width(panel->category[k])));
    }
    l->margin.left = text ? widest + 2 : 1.1 * widest + (labelled ? 6 : 2);
    limit(&l->margin.left, &l->margin.right, cell_width(l));
}

/* Returns the height of the legend, in the fewest rows that fit. */
static double arrange_legend(plot_layout *l)
{
    size_t entries = l->legend->entries, rows = 0;
    l->sample_width = is_text(l) ? 5 : 6.5;
    l->entry_height = is_text(l) ? 1 : 1.15;
    while (rows < entries) {
        rows++;
        l->legend_columns = (entries + rows - 1) / rows;
        if (width_of_first(l, l->legend_columns, l->legend_columns) <= l->width)
            break;
    }
    return (double)rows * l->entry_height + (rows > 0 && !is_text(l) ? 0.4 : 0);
}

static double usual_panel_height(const plot_layout *l, const plot_figure *figure)
{
    double height = is_text(l) ? 21 : 26;
    if (figure->columns)
        height = is_text(l) ? 13 : 10.5;
    else if (figure->panels > 1)
        height = 19;
    size_t categories = 0;
    for (size_t i = 0; i < figure->panels; i++)
        if (figure->panel[i]->categories > categories)
            categories = figure->panel[i]->categories;
    if (categories == 0)
        return height;
    double needed = 4 + (double)(categories + 1) * (is_text(l) ? 1 : 1.4);
    return figure->panels == 1 ? needed : fmax(height, needed);
}

plot_layout plot_lay_out(const plot_figure *figure, const plot_legend *legend, plot_canvas canvas)
{
    plot_layout l = {.canvas = canvas, .legend = legend, .columns = figure->columns};
    bool text = is_text(&l);
    double across = text ? 1 : CHARACTER_WIDTH, down = text ? 1 : LINE_HEIGHT;
    size_t side_by_side =
        figure->panels == 4 ? 2 : (size_t)fmin(MOST_COLUMNS, (double)figure->panels);
    if (l.columns == 0)
        l.columns = text ? 1 : side_by_side;
    l.rows = (figure->panels + l.columns - 1) / l.columns;
    static const int pixels[] = {800, 1000, 1260};
    if (canvas.width == 0)
        l.canvas.width = text ? TEXT_WIDTH : pixels[l.columns < 3 ? l.columns - 1 : 2];
    l.width = l.canvas.width / across;
    double above = figure->title ? (text ? 1 : 2) : 0, below = arrange_legend(&l);
    /* Of a stack of strips, only the last has a label below it. */
    double footing = figure->columns && !text ? 1.3 : 0;
    below += footing;
    if (canvas.height == 0)
        l.canvas.height =
            (int)ceil((above + usual_panel_height(&l, figure) * (double)l.rows + below) * down);
    l.height = l.canvas.height / down;
    limit(&above, &below, l.height);
    l.grid = (plot_box){0, l.width, above, l.height - below};
    l.legend_top = l.grid.bottom + footing;
    choose_margins(&l, figure);
    return l;
}
