/* Where the panels and the legend go. Lengths are in characters across and in lines down. */
#ifndef PLOT_LAYOUT_H
#define PLOT_LAYOUT_H

#include "plot/gnuplot.h"
#include "plot/legend.h"
#include "plot/ticks.h"

typedef struct {
    double left, right, top, bottom;
} plot_box;

typedef struct {
    plot_canvas canvas; /* with its size settled */
    double width, height;
    size_t rows, columns;
    plot_box grid;   /* all the panels, with their labels */
    plot_box margin; /* round the frame of each */
    const plot_legend *legend;
    size_t legend_columns;
    double legend_top, sample_width, entry_height;
} plot_layout;

plot_layout plot_lay_out(const plot_figure *figure, const plot_legend *legend, plot_canvas canvas);

/* The frame of a panel, and the place of an entry of the legend. */
plot_box plot_frame(const plot_layout *layout, size_t panel);
plot_box plot_entry_box(const plot_layout *layout, size_t entry);

plot_room plot_room_in(const plot_layout *layout, bool horizontal);

#endif
