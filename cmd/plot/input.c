#include "plot/input.h"

#include "cli/cli.h"

enum { SAMPLES_A_ROW = 16 };

void plot_open(plot_input *in, plot_figure *figure, const plot_request *request, const char *path)
{
    *in = (plot_input){
        .figure = figure, .request = request, .source = plot_add_source(figure, path ? path : "-")};
    in->reader = cli_open_next_input(path);
    if (request->by)
        in->bys = cli_find_columns(in->reader, request->by, in->by, CLI_MOST_KEYS);
}

/* A report ends where a header line has been passed over, or where its first row comes again. */
static void follow_reports(plot_input *in)
{
    plot_text key = "";
    for (const char *const *name = in->keys; *name; name++)
        plot_join(key, plot_word(in, *name));
    uint64_t breaks = ss_reader_breaks(in->reader);
    bool begins = breaks > in->breaks || (*key && strcmp(key, in->first_key) == 0);
    if (in->rows > 1 && begins)
        in->source = plot_add_source(in->figure, in->figure->source[in->source].path);
    if (in->rows == 1 || begins)
        memcpy(in->first_key, key, sizeof key);
    in->breaks = breaks;
}

bool plot_next_row(plot_input *in)
{
    if (!cli_next_row())
        return false;
    cli_check_held(SAMPLES_A_ROW * ++in->rows);
    if (in->keys && in->bys == 0)
        follow_reports(in);
    return true;
}

size_t plot_column(plot_input *in, const char *name)
{
    size_t column;
    cli_check(ss_reader_find_column(in->reader, name, &column, &cli_error));
    return column;
}

size_t plot_find(const plot_input *in, const char *name)
{
    for (size_t i = 0; i < ss_reader_columns(in->reader); i++)
        if (strcasecmp(ss_reader_column_name(in->reader, i), name) == 0)
            return i;
    return SIZE_MAX;
}

bool plot_has(const plot_input *in, const char *name)
{
    return plot_find(in, name) != SIZE_MAX;
}

/* Of reports that are joined, one may lack the last columns of another. */
double plot_cell(plot_input *in, size_t column)
{
    const char *text = ss_reader_text(in->reader, column);
    double value = strcmp(text, "inf") == 0 ? INFINITY : NAN;
    if (column != SIZE_MAX && strcmp(text, "NA") != 0 && !isinf(value) && (*text || !in->keys))
        cli_check(ss_reader_number(in->reader, column, &value, &cli_error));
    return value;
}

double plot_number(plot_input *in, const char *name)
{
    return plot_cell(in, plot_find(in, name));
}

const char *plot_word(plot_input *in, const char *name)
{
    const char *text = ss_reader_text(in->reader, plot_find(in, name));
    return strcmp(text, "NA") == 0 ? "" : text;
}

static plot_standing standing_of(const char *note)
{
    static const char *const harmless[] = {"", "constant", "precision-reached",
                                           "precision-not-reached", "simulation-only"};
    for (size_t i = 0; i < sizeof harmless / sizeof *harmless; i++)
        if (strcmp(note, harmless[i]) == 0)
            return PLOT_SOUND;
    return strcmp(note, "none-observed") == 0 ? PLOT_NONE_SEEN : PLOT_DOUBTFUL;
}

/* The columns lo and hi bound the estimate that stands before them, or before its se or fit. */
plot_point plot_estimate(plot_input *in, double x, size_t y)
{
    plot_point p = plot_at(x, plot_cell(in, y));
    size_t lo = y + 1 + (plot_find(in, "se") == y + 1 || plot_find(in, "fit") == y + 1);
    if (plot_find(in, "lo") != lo || plot_find(in, "hi") != lo + 1)
        return p;
    p.lo = plot_cell(in, lo);
    p.hi = plot_cell(in, lo + 1);
    p.standing = standing_of(plot_word(in, "note"));
    return p;
}

size_t plot_identity_of(plot_input *in, const char *detail)
{
    plot_text group = "", rest = "";
    for (size_t i = 0; i < in->bys; i++) {
        const char *name = ss_reader_column_name(in->reader, in->by[i]);
        const char *cell = ss_reader_text(in->reader, in->by[i]);
        plot_text part;
        double number;
        bool named = *name && ss_number_parse(cell, &number);
        snprintf(part, sizeof part, "%.100s%s%.100s", named ? name : "", named ? " = " : "", cell);
        plot_join(i == 0 ? group : rest, strcmp(cell, "NA") == 0 ? "" : part);
    }
    plot_join(rest, detail);
    return plot_identity_named(in->figure, in->source, group, rest);
}

plot_time_unit plot_unit_for(double seconds)
{
    static const struct {
        plot_time_unit unit;
        double longest;
    } units[] = {{{"µs", 1e-6}, 1e-3}, {{"ms", 1e-3}, 1},     {{"s", 1}, 1200},
                 {{"min", 60}, 18000}, {{"h", 3600}, 432000}, {{"days", 86400}, INFINITY}};
    size_t i = 0;
    while (i + 1 < sizeof units / sizeof *units && seconds >= units[i].longest)
        i++;
    return isnan(seconds) ? (plot_time_unit){"samples", NAN} : units[i].unit;
}

const char *plot_unit_in_slot(const plot_input *in, plot_text text)
{
    const char *unit = in->request->unit;
    snprintf(text, PLOT_TEXT_SIZE, "%.200s%s", unit, strchr(unit, '/') ? "" : " per slot");
    return text;
}

const char *plot_with_unit(plot_text label, const char *quantity, const char *unit)
{
    bool known = unit && *unit;
    snprintf(label, PLOT_TEXT_SIZE, "%.150s%s%.150s%s", quantity, known ? " (" : "",
             known ? unit : "", known ? ")" : "");
    return label;
}
