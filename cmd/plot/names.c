/* What the legend calls each file or report. */
#include "cli/cli.h"
#include "plot/figure.h"

/* "H=0.6" is written "H = 0.6", and a bare number after it is taken to be an H too. */
static void spell_out(plot_text name, plot_text quantity)
{
    char *equals = strchr(name, '='), value[SS_NUMBER_SIZE];
    double number;
    snprintf(value, sizeof value, "%.40s", equals ? equals + 1 + strspn(equals + 1, " ") : name);
    if (!ss_number_parse(value, &number))
        return;
    if (equals) {
        int length = (int)(equals - name) - (equals > name && equals[-1] == ' ');
        snprintf(quantity, PLOT_TEXT_SIZE, "%.*s", length, name);
    }
    if (*quantity)
        snprintf(name, PLOT_TEXT_SIZE, "%.200s = %s", quantity, value);
}

static void name_from_list(plot_figure *figure, const char *list)
{
    plot_text name, quantity = "";
    size_t count = 0;
    for (const char *at = list; at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL, count++) {
        at += strspn(at, " ");
        snprintf(name, sizeof name, "%.*s", (int)strcspn(at, ","), at);
        spell_out(name, quantity);
        if (count < figure->sources)
            plot_set_text(figure->source[count].name, name);
    }
    if (count != figure->sources)
        cli_fail(CLI_USAGE, "--legend has %zu name%s, but the files and reports number %zu", count,
                 count == 1 ? "" : "s", figure->sources);
}

/* Without the folder, or an ending that is a word. A pipe has no name worth showing. */
static void shorten(const char *path, plot_text name)
{
    bool piped =
        strcmp(path, "-") == 0 || strncmp(path, "/dev/", 5) == 0 || strncmp(path, "/proc/", 6) == 0;
    const char *slash = strrchr(path, '/');
    const char *base = slash ? slash + 1 : path;
    snprintf(name, PLOT_TEXT_SIZE, "%s", piped ? "" : base);
    char *dot = strrchr(name, '.');
    if (dot && dot > name && (dot[1] < '0' || dot[1] > '9'))
        *dot = '\0';
    spell_out(name, (plot_text){""});
}

static bool are_overlaid(const plot_figure *figure)
{
    for (size_t i = 0; i < figure->panels; i++) {
        const plot_curve *curve = figure->panel[i]->curve;
        for (size_t k = 1; k < figure->panel[i]->curves; k++)
            if (figure->identity[curve[k].identity].source !=
                figure->identity[curve->identity].source)
                return true;
    }
    return false;
}

static void name_from_path(const plot_figure *figure, size_t index, plot_text name)
{
    const char *path = figure->source[index].path;
    plot_text other;
    size_t reports = 0, place = 0;
    bool ambiguous = false;
    shorten(path, name);
    for (size_t i = 0; i < figure->sources; i++) {
        bool same = strcmp(figure->source[i].path, path) == 0;
        shorten(figure->source[i].path, other);
        ambiguous |= !same && *name && strcmp(name, other) == 0;
        reports += same;
        place += same && i <= index;
    }
    if (ambiguous)
        snprintf(name, PLOT_TEXT_SIZE, "%s", path);
    if (reports == figure->sources)
        *name = '\0';
    snprintf(other, sizeof other, "report %zu", *name ? place : index + 1);
    if (are_overlaid(figure) && (reports > 1 || !*name))
        plot_join(name, other);
}

void plot_name_sources(plot_figure *figure, const char *legend)
{
    if (legend)
        name_from_list(figure, legend);
    else
        for (size_t i = 0; i < figure->sources; i++)
            name_from_path(figure, i, figure->source[i].name);
}
