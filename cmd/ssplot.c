/* Draws series, tables and reports; the work is done in plot/. */
#include "cli/cli.h"
#include "plot/gnuplot.h"
#include "plot/input.h"

#include <sys/ioctl.h>

static const char *format, *size, *title, *legend, *log_axes;
static plot_request request;

/* What the options say of one axis. */
static struct {
    const char *label, *range;
    double from, to;
} across, up;

static const cli_option options[] = {
    {0, "to", "FORMAT", CLI_TEXT, &format,
     "text, svg, png, pdf or gnuplot (default: by the ending of -o)"},
    {0, "size", "WxH", CLI_TEXT, &size, "the size in pixels, or for text in characters"},
    {0, "title", "TEXT", CLI_TEXT, &title, "a title"},
    {0, "legend", "LIST", CLI_TEXT, &legend, "names for the files or reports, such as H=0.6,0.8"},
    {0, "xlabel", "TEXT", CLI_TEXT, &across.label, "the label of the x axis"},
    {0, "ylabel", "TEXT", CLI_TEXT, &up.label, "the label of the y axis"},
    {0, "xrange", "LO:HI", CLI_TEXT, &across.range, "the ends of the x axis; either may be empty"},
    {0, "yrange", "LO:HI", CLI_TEXT, &up.range, "the ends of the y axis"},
    {0, "log", "AXES", CLI_TEXT, &log_axes, "the logarithmic axes: x, y, xy or none"},
    {0, "unit", "TEXT", CLI_TEXT, &request.unit, "what the traffic is counted in, such as bytes"},
    {0, "scales", NULL, CLI_FLAG, &request.scales,
     "draw a series at several time scales, beside a shuffled copy"},
    {'x', "x-column", "COLUMN", CLI_TEXT, &request.x, "the column of a table for x (default 1)"},
    {'y', "y-columns", "LIST", CLI_TEXT, &request.y, "the columns to draw against it (default 2)"},
    {0, "by", "COLUMNS", CLI_TEXT, &request.by, "a curve for each set of values in these columns"},
    {0},
};

static const cli_program program = {
    .name = "ssplot",
    .summary = "Draw series, tables or the reports of the other programs, through gnuplot.",
    .operands = "[file ...]",
    .example = "ssgen-fgn -n 2^16 -b | sshurst -m wavelet --points | ssplot -o logscale.svg",
    .most_used = "output scales x-column y-columns by log",
    .groups = CLI_SHOWS_FLAWS | CLI_READS | CLI_BINS | CLI_SEEDED,
    .options = options,
    .memory_advice = "a row of a table counts as 16 samples; a series without --scales streams",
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

/* The last column of a terminal is left empty, since writing there may start a new line. */
static void fit_terminal(plot_canvas *canvas, int fd)
{
    struct winsize window;
    if (canvas->format == PLOT_TEXT && canvas->width == 0 && ioctl(fd, TIOCGWINSZ, &window) == 0 &&
        window.ws_col > 20)
        canvas->width = window.ws_col - 1;
}

/* An end that is not given is NaN. */
static void read_range(const char *option, const char *text, double *from, double *to)
{
    char first[SS_NUMBER_SIZE];
    *from = *to = NAN;
    if (!text)
        return;
    size_t length = strcspn(text, ":");
    snprintf(first, sizeof first, "%.*s", (int)length, text);
    if (!text[length] || length >= sizeof first || (*first && !ss_number_parse(first, from)) ||
        (text[length + 1] && !ss_number_parse(text + length + 1, to)) ||
        *to - *from <= 1e-12 * fabs(*to))
        cli_fail(CLI_USAGE, "%s is two rising numbers, such as 1:100, 1: or :100, not '%s'", option,
                 text);
}

static void read_request(void)
{
    if (log_axes && strcmp(log_axes, "none") != 0 &&
        (!*log_axes || log_axes[strspn(log_axes, "xy")]))
        cli_fail(CLI_USAGE, "--log is x, y, xy or none, not '%s'", log_axes);
    read_range("--xrange", across.range, &across.from, &across.to);
    read_range("--yrange", up.range, &up.from, &up.to);
    request.from = across.from;
    request.to = across.to;
    if (request.scales)
        cli_refuse("x-column y-columns by xrange log", "is not used with --scales");
    else
        cli_refuse("seed stream", "needs --scales");
    if (request.x || request.y || request.by) {
        cli_refuse("column", "is not used with -x, -y or --by");
        cli_set(&cli.reader, "columns", 2, NULL);
    }
}

static void read_figure(plot_figure *figure)
{
    const char *path = cli_operand();
    if (request.scales)
        cli_end_operands();
    const char *next = cli_operand();
    request.has_one_input = !next;
    do {
        static plot_input in;
        plot_open(&in, figure, &request, path);
        plot_draw(&in);
        path = next;
        next = cli_operand();
    } while (path);
    plot_name_sources(figure, legend);
}

static void adjust(plot_axis *axis, const char *label, double from, double to, const char *letters)
{
    plot_set_text(axis->label, label);
    axis->from = isnan(from) && !(to <= axis->from) ? axis->from : from;
    axis->to = isnan(to) && !(from >= axis->to) ? axis->to : to;
    if (log_axes)
        axis->scale = strpbrk(log_axes, letters) ? PLOT_LOG : PLOT_LINEAR;
}

static const char *why_empty(size_t lost_points)
{
    if (lost_points > 0)
        return " on a logarithmic axis; see --log";
    if (cli_given("where"))
        return " in the rows that --where chooses";
    return across.range ? " in the range of --xrange" : "; a queue needs --buffer or --tail";
}

/* A panel of categories has one axis of numbers, which answers to the options of either. */
static void apply_options(plot_figure *figure)
{
    for (size_t i = 0; i < figure->panels; i++) {
        plot_panel *p = figure->panel[i];
        adjust(p->categories > 0 ? &p->x : &p->y, up.label, up.from, up.to, "y");
        adjust(&p->x, across.label, across.from, across.to, p->categories > 0 ? "xy" : "x");
    }
    size_t lost = plot_settle_scales(figure);
    if (figure->panels == 0)
        cli_fail(CLI_FAILURE, "there is nothing to draw%s", why_empty(lost));
    if (lost > 0)
        cli_warn("%zu point%s at or below zero cannot go on a logarithmic axis", lost,
                 lost > 1 ? "s" : "");
    plot_settle_ranges(figure);
    if (figure->panels == 1)
        plot_set_text(figure->panel[0]->title, title);
    else
        figure->title = title;
}

int main(int argc, char **argv)
{
    cli_parse(&program, argc, argv);
    read_request();
    plot_canvas canvas = choose_canvas();
    fit_terminal(&canvas, cli_open_output());
    if (canvas.format == PLOT_PNG || canvas.format == PLOT_PDF)
        cli_expect_writes(true);
    int usual_width = canvas.format == PLOT_TEXT ? 79 : 800;
    size_t width = (size_t)(canvas.width > 0 ? canvas.width : usual_width);
    request.detail = canvas.format == PLOT_TEXT ? width : width / 2;

    plot_figure figure = {0};
    read_figure(&figure);
    apply_options(&figure);
    plot_render(&figure, canvas);
    plot_release(&figure);
    return cli_finish();
}
