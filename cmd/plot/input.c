#include "plot/input.h"

#include "cli/cli.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { SAMPLES_A_ROW = 16 };

static void read_conditions(plot_input *in, const char *list)
{
    for (const char *at = list; at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL) {
        plot_text name;
        snprintf(name, sizeof name, "%.*s", (int)strcspn(at, ","), at);
        char *equals = strchr(name, '=');
        if (!equals || in->conditions == CLI_MOST_KEYS)
            cli_fail(CLI_USAGE, "--where takes up to %d of COLUMN=VALUE, between commas, not '%s'",
                     CLI_MOST_KEYS, list);
        *equals = '\0';
        plot_condition *condition = &in->where[in->conditions++];
        condition->column = plot_column(in, name);
        plot_join(condition->value, equals + 1);
    }
}

void plot_open(plot_input *in, plot_figure *figure, const plot_request *request, const char *path)
{
    *in = (plot_input){
        .figure = figure, .request = request, .source = plot_add_source(figure, path ? path : "-")};
    /* The reader picks the rows of a series. Those of a report are picked here, where the gaps that
     * they leave can be told from headers. */
    bool is_series = request->scales || cli_given("column");
    if (is_series && request->where)
        cli_set(&cli.reader, "where", 0, request->where);
    in->reader = cli_open_next_input(path);
    if (request->by)
        in->bys = cli_find_columns(in->reader, request->by, in->by, CLI_MOST_KEYS);
    if (!is_series)
        read_conditions(in, request->where);
}

/* A report ends where a header line has been passed over, or where its first row comes again. */
static void follow_reports(plot_input *in)
{
    plot_text key = "";
    for (const char *const *name = in->keys; *name; name++)
        plot_join(key, plot_word(in, *name));
    uint64_t line = ss_reader_line(in->reader);
    bool begins = line > in->line + 1 || (*key && strcmp(key, in->first_key) == 0);
    if (in->line > 0 && begins)
        in->source = plot_add_source(in->figure, in->figure->source[in->source].path);
    if (in->line == 0 || begins)
        memcpy(in->first_key, key, sizeof key);
    in->line = line;
}

static bool holds(plot_input *in, const plot_condition *condition)
{
    const char *text = ss_reader_text(in->reader, condition->column);
    double a, b;
    return strcmp(text, condition->value) == 0 ||
           (ss_number_parse(text, &a) && ss_number_parse(condition->value, &b) && a == b);
}

/* Conditions on one column are alternatives. */
static bool is_wanted(plot_input *in)
{
    for (size_t i = 0; i < in->conditions; i++) {
        bool met = false;
        for (size_t k = 0; k < in->conditions; k++)
            met |= in->where[k].column == in->where[i].column && holds(in, &in->where[k]);
        if (!met)
            return false;
    }
    return true;
}

bool plot_next_row(plot_input *in)
{
    while (cli_next_row()) {
        cli_check_held(SAMPLES_A_ROW * ++in->rows);
        if (in->keys && in->bys == 0)
            follow_reports(in);
        if (is_wanted(in))
            return true;
    }
    return false;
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

size_t plot_subject_of(plot_input *in, const char *detail)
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
    return plot_subject_named(in->figure, in->source, group, rest);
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
