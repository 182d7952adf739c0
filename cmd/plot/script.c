/* Writes a figure as a script for gnuplot, and runs that. */
#include "cli/cli.h"
#include "plot/gnuplot.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#define PIXELS_AN_INCH 130.0

typedef struct {
    FILE *out;
    const plot_figure *figure;
    plot_legend legend;
    plot_layout layout;
    bool text;
    size_t curves; /* written so far */
} script;

/* gnuplot's screen runs from 0 to 1, upwards. In text it truncates to a character. */
static double screen_x(const script *s, double x)
{
    return s->text ? (floor(x) + 0.25) / (s->layout.width - 1) : x / s->layout.width;
}

static double screen_y(const script *s, double y)
{
    double height = s->layout.height;
    return s->text ? (height - 1 - floor(y) + 0.25) / (height - 1) : 1 - y / height;
}

static void write_terminal(const script *s)
{
    plot_canvas c = s->layout.canvas;
    fputs("set encoding utf8\n", s->out);
    if (s->text)
        fprintf(s->out, "set terminal dumb nofeed noenhanced size %d,%d\n", c.width, c.height);
    else if (c.format == PLOT_SVG)
        fprintf(s->out, "set terminal svg size %d,%d font \"sans-serif,13\" background \"white\"\n",
                c.width, c.height);
    else if (c.format == PLOT_PNG)
        fprintf(s->out, "set terminal pngcairo size %d,%d font \"sans,10\"\n", c.width, c.height);
    else if (c.format == PLOT_PDF)
        fprintf(s->out, "set terminal pdfcairo size %gin,%gin font \"sans,12\" linewidth 1.1\n",
                c.width / PIXELS_AN_INCH, c.height / PIXELS_AN_INCH);
    static const double mark_size[] = {[PLOT_TEXT] = 1.1,
                                       [PLOT_SVG] = 0.8,
                                       [PLOT_PNG] = 1.1,
                                       [PLOT_PDF] = 0.55,
                                       [PLOT_SCRIPT] = 1.1};
    fprintf(s->out, "mark = %g\nset clip two\nset tics nomirror\n", mark_size[c.format]);
    fputs(s->text ? "set border 3 back\nset tics scale 0\nset errorbars 0\nset key samplen 1"
                  : "set tics out scale 0.6,0.3\nset grid back lc rgb \"#e4e4e4\" lt 1\n"
                    "set errorbars 0.7\nset key samplen 4",
          s->out);
    fputs(" Left reverse\n", s->out);
}

static void write_label(const script *s, const char *text, double x, double y, const char *how)
{
    if (!*text)
        return;
    plot_write_text(s->out, "set label ", text);
    fprintf(s->out, " at screen %.5f,%.5f %s\n", screen_x(s, x), screen_y(s, y), how);
}

static void write_range(const script *s, char name, const plot_axis *axis)
{
    fprintf(s->out, "set %crange [%.17g:%.17g]\n", name, axis->from, axis->to);
    if (axis->scale == PLOT_LOG)
        fprintf(s->out, "set logscale %c\n", name);
}

static void write_ticks(const script *s, char name, const plot_axis *axis)
{
    plot_ticks ticks;
    plot_choose_ticks(&ticks, axis, plot_room_in(&s->layout, name == 'x'));
    fprintf(s->out, "set %ctics enhanced (", name);
    for (const plot_tick *t = ticks.tick; t < ticks.tick + ticks.count; t++)
        fprintf(s->out, "%s\"%s\" %.15g%s", t > ticks.tick ? ", " : "", t->label, t->at,
                *t->label ? "" : " 1");
    fputs(")\n", s->out);
}

static void write_categories(const script *s, const plot_panel *panel)
{
    fputs("set ytics noenhanced (", s->out);
    for (size_t i = 0; i < panel->categories; i++) {
        plot_write_quoted(s->out, panel->category[i], true);
        fprintf(s->out, " %zu%s", i, i + 1 < panel->categories ? ", " : ")\n");
    }
}

static void write_frame(const script *s, size_t index)
{
    const plot_panel *panel = s->figure->panel[index];
    plot_box f = plot_frame(&s->layout, index);
    double middle = (f.left + f.right) / 2, edge = f.left - s->layout.margin.left;
    fprintf(s->out,
            "set lmargin at screen %.5f\nset rmargin at screen %.5f\n"
            "set tmargin at screen %.5f\nset bmargin at screen %.5f\n",
            screen_x(s, f.left), screen_x(s, f.right), screen_y(s, f.top), screen_y(s, f.bottom));
    write_label(s, panel->title, middle, f.top - (s->text ? s->layout.margin.top : 0.8), "center");
    write_label(s, panel->x.label, middle, f.bottom + (s->text ? 2 : 2.45), "center");
    if (s->text)
        write_label(s, panel->y.label, edge, f.top - 1, "left");
    else
        write_label(s, panel->y.label, edge + 2.2, (f.top + f.bottom) / 2, "center rotate by 90");
}

static void write_legend(const script *s)
{
    for (size_t i = 0; i < s->legend.entries; i++) {
        const plot_entry *entry = &s->legend.entry[i];
        plot_box box = plot_entry_box(&s->layout, i);
        fputs(", \\\n  keyentry", s->out);
        if (entry->standing == PLOT_SOUND)
            plot_write_sample(s->out, entry->pen);
        else
            plot_write_mark(s->out, entry->pen, entry->standing);
        char title[PLOT_TEXT_SIZE + 1];
        snprintf(title, sizeof title, "%s%s", s->text ? " " : "", entry->title);
        fputs(" title ", s->out);
        plot_write_quoted(s->out, title, false);
        fprintf(s->out, " at screen %.5f,%.5f noenhanced",
                screen_x(s, box.left + s->layout.sample_width - 1),
                screen_y(s, (box.top + box.bottom) / 2));
    }
}

/* Areas are drawn first and lines next, so that neither hides the data. */
static void write_curves(const script *s, const plot_panel *panel)
{
    for (int layer = 0; layer < 3; layer++) {
        for (size_t i = 0; i < panel->curves; i++) {
            const plot_curve *c = &panel->curve[i];
            bool area = c->style == PLOT_ENVELOPE || c->style == PLOT_SHADE;
            bool aid = c->style >= PLOT_ENVELOPE, over = aid && c->points > 100 && !s->text;
            int above_areas = aid && !over ? 1 : 2;
            if (layer == (area ? 0 : above_areas))
                plot_write_clauses(s->out, panel, c, s->curves + i,
                                   plot_pen_for(s->figure, c, s->text));
        }
    }
}

static void write_panel(script *s, size_t index)
{
    const plot_panel *panel = s->figure->panel[index];
    fputs("\nunset label\nunset logscale\n", s->out);
    for (size_t i = 0; i < panel->curves; i++)
        plot_write_data(s->out, panel, &panel->curve[i], s->curves + i);
    if (index == 0 && s->figure->title)
        write_label(s, s->figure->title, s->layout.width / 2, s->layout.grid.top / 2, "center");
    write_frame(s, index);
    write_range(s, 'x', &panel->x);
    write_range(s, 'y', &panel->y);
    write_ticks(s, 'x', &panel->x);
    if (panel->categories > 0)
        write_categories(s, panel);
    else
        write_ticks(s, 'y', &panel->y);
    fprintf(s->out, "bottom = %.17g\ntop = %.17g\nplot NaN notitle", panel->y.from, panel->y.to);
    write_curves(s, panel);
    if (index + 1 == s->figure->panels)
        write_legend(s);
    fputc('\n', s->out);
    s->curves += panel->curves;
}

static void write_script(FILE *out, const plot_figure *figure, plot_canvas canvas)
{
    script s = {.out = out, .figure = figure, .text = canvas.format == PLOT_TEXT};
    s.legend = plot_make_legend(figure, s.text);
    s.layout = plot_lay_out(figure, &s.legend, canvas);
    write_terminal(&s);
    fputs("# The columns of a curve are x, y, lo, hi and the kind of its mark.\n", out);
    if (figure->panels > 1)
        fputs("set multiplot\n", out);
    for (size_t i = 0; i < figure->panels; i++)
        write_panel(&s, i);
    if (figure->panels > 1)
        fputs("unset multiplot\n", out);
    free(s.legend.entry);
}

/* gnuplot's output comes back through a pipe, so that every write is checked and -o stays whole. */

// NOLINTNEXTLINE(readability-redundant-declaration): POSIX puts it in no header
extern char **environ;

static _Noreturn void fail(const char *what, int cause)
{
    cli_fail(CLI_FAILURE, "%s: %s", what, strerror(cause));
}

static FILE *store_script(const plot_figure *figure, plot_canvas canvas)
{
    FILE *commands = tmpfile();
    if (commands)
        write_script(commands, figure, canvas);
    if (!commands || fflush(commands) != 0 || ferror(commands) || fseek(commands, 0, SEEK_SET) != 0)
        fail("cannot write a temporary file", errno);
    return commands;
}

static void copy_to_output(int fd)
{
    char block[1 << 16];
    for (ssize_t count; (count = read(fd, block, sizeof block)) != 0;) {
        if (count < 0)
            fail("cannot read the picture", errno);
        cli_write_bytes(block, (size_t)count);
    }
}

static pid_t start_gnuplot(int input, int output)
{
    char name[] = "gnuplot", no_startup_files[] = "--default-settings";
    posix_spawn_file_actions_t actions;
    pid_t child = 0;
    /* The script is UTF-8, which gnuplot complains of in a locale that is not. */
    int cause =
        setenv("LC_ALL", "C.UTF-8", 1) == 0 ? posix_spawn_file_actions_init(&actions) : errno;
    cause = cause ? cause : posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    cause = cause ? cause : posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    cause = cause ? cause
                  : posix_spawnp(&child, name, &actions, NULL,
                                 (char *[]){name, no_startup_files, NULL}, environ);
    if (cause)
        fail("install gnuplot, or give --to gnuplot for the script; it cannot be run", cause);
    posix_spawn_file_actions_destroy(&actions);
    return child;
}

static void run_gnuplot(int commands)
{
    int ends[2], status;
    /* If this is ignored, as a parent may have left it, gnuplot's exit status is thrown away. */
    signal(SIGCHLD, SIG_DFL);
    if (pipe(ends) != 0 || fcntl(ends[0], F_SETFD, FD_CLOEXEC) != 0 ||
        fcntl(ends[1], F_SETFD, FD_CLOEXEC) != 0)
        fail("cannot make a pipe", errno);
    pid_t child = start_gnuplot(commands, ends[1]);
    close(ends[1]);
    copy_to_output(ends[0]);
    close(ends[0]);
    if (waitpid(child, &status, 0) < 0 || !WIFEXITED(status) || WEXITSTATUS(status) != 0)
        cli_fail(CLI_FAILURE, "gnuplot failed; --to gnuplot shows the script");
}

void plot_render(const plot_figure *figure, plot_canvas canvas)
{
    FILE *commands = store_script(figure, canvas);
    (canvas.format == PLOT_SCRIPT ? copy_to_output : run_gnuplot)(fileno(commands));
    fclose(commands);
    if (canvas.format == PLOT_TEXT)
        cli_write_bytes("\n", 1);
}
