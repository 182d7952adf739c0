#include "cli/cli.h"
#include "plot/gnuplot.h"
#include "plot/sources.h"

#include <stdlib.h>
#include <string.h>

static const char *format, *size, *title, *x_label, *y_label, *log_axes, *x, *y, *by;

static const cli_option options[] = {
    {0, "to", "FORMAT", CLI_TEXT, &format,
     "text, svg, png, pdf or gnuplot; else by the ending of -o"},
    {0, "size", "WxH", CLI_TEXT, &size, "in pixels, or for text in characters"},
    {0, "title", "TEXT", CLI_TEXT, &title, "a title"},
    {0, "xlabel", "TEXT", CLI_TEXT, &x_label, "the label of the x axis"},
    {0, "ylabel", "TEXT", CLI_TEXT, &y_label, "the label of the y axis"},
    {0, "log", "AXES", CLI_TEXT, &log_axes, "the logarithmic axes: x, y, xy or none"},
    {'x', "x-column", "COLUMN", CLI_TEXT, &x, "for any table: the column across (default 1)"},
    {'y', "y-columns", "LIST", CLI_TEXT, &y, "the columns to draw against it (default 2)"},
    {0, "by", "COLUMN", CLI_TEXT, &by, "a curve for each value in this column"},
    {0},
};

static const cli_program program = {
    .name = "ssplot",
    .summary = "Draw a series, a table or another program's report, through gnuplot.",
    .operands = "[file]",
    .example = "ssgen-fgn -n 2^16 -b | sshurst -m wavelet --points | ssplot -o logscale.svg",
    .groups = CLI_READS,
    .options = options,
    .memory_advice = "a table may have a sixteenth as many rows, while -c thins a series",
};

static plot_format choose_format(void)
{
    static const char *const names[][2] = {
        {"text", "txt"}, {"svg", "svg"}, {"png", "png"}, {"pdf", "pdf"}, {"gnuplot", "gp"}};
    const char *dot = cli.output ? strrchr(cli.output, '.') : NULL;
    if (!format && (!dot || strchr(dot, '/')))
        return PLOT_TEXT;
    for (plot_format f = PLOT_TEXT; f <= PLOT_SCRIPT; f++)
        if (strcasecmp(format ? format : dot + 1, names[f][!format]) == 0)
            return f;
    cli_fail(
        CLI_USAGE,
        "-o must end in .svg, .png, .pdf, .txt or .gp, or --to be text, svg, png, pdf or gnuplot");
}

static plot_canvas choose_canvas(void)
{
    plot_canvas canvas = {.format = choose_format()};
    if (!size)
        return canvas;
    char *end;
    long width = strtol(size, &end, 10), height = *end == 'x' ? strtol(end + 1, &end, 10) : 0;
    if (*end || width < 20 || width > 10000 || height < 10 || height > 10000)
        cli_fail(CLI_USAGE, "--size is from 20x10 to 10000x10000, not '%s'", size);
    return (plot_canvas){canvas.format, (int)width, (int)height};
}

static void read_figure(plot_figure *figure)
{
    bool is_table = x || y || by;
    if (is_table) {
        cli_refuse("column", "is not used with -x, -y or --by");
        cli_set(&cli.reader, "columns", 2, NULL);
    }
    ss_reader *reader = cli_open_input();
    size_t column;
    if (is_table) {
        plot_table(figure, reader, x ? x : "1", y ? y : "2", by);
    } else if (cli_given("column") || !plot_report(figure, reader)) {
        const char *name = cli_get(&cli.reader, "column");
        bool named = ss_reader_find_column(reader, name ? name : "1", &column, NULL) == SS_OK &&
                     *ss_reader_column_name(reader, column) && name;
        plot_series(figure, named ? ss_reader_column_name(reader, column) : "value");
    }
}

static void apply_options(plot_figure *figure)
{
    for (plot_panel *p = figure->panel; p < figure->panel + figure->panels; p++) {
        plot_set_text(&p->x_label, x_label);
        plot_set_text(&p->y_label, y_label);
        p->log_x = log_axes ? strchr(log_axes, 'x') && p->categories == 0 : p->log_x;
        p->log_y = log_axes ? strchr(log_axes, 'y') != NULL : p->log_y;
    }
    size_t lost = plot_prune(figure);
    if (figure->panels == 0)
        cli_fail(CLI_FAILURE, "%s: there is nothing to draw%s", cli_input_name(),
                 lost ? " on a logarithmic axis; see --log" : "; a queue needs --buffer or --tail");
    if (lost > 0)
        cli_warn("%zu point%s at or below zero cannot go on a logarithmic axis", lost,
                 lost > 1 ? "s" : "");
    plot_set_text(figure->panels == 1 ? &figure->panel->title : &figure->title, title);
}

int main(int argc, char **argv)
{
    cli_parse(&program, argc, argv);
    if (log_axes && strcmp(log_axes, "none") != 0 &&
        (!*log_axes || log_axes[strspn(log_axes, "xy")]))
        cli_fail(CLI_USAGE, "--log is x, y, xy or none, not '%s'", log_axes);
    plot_canvas canvas = choose_canvas();
    plot_figure figure = {0};
    cli_open_output();
    if (canvas.format == PLOT_PNG || canvas.format == PLOT_PDF)
        cli_expect_writes(true);
    read_figure(&figure);
    apply_options(&figure);
    plot_render(&figure, canvas);
    plot_release(&figure);
    return cli_finish();
}
