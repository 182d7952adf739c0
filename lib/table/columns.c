/* Naming the columns of a table, and choosing among them. */
#include "table/layout.h"

#define PLAIN_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.+-/:"

/* Fails with the problem and a list of the columns. */
static ss_status refuse_with_columns(const ss_layout *layout, const ss_source *source,
                                     const char *problem, ss_error *err)
{
    enum { LISTED = 10 };
    char list[320] = "";
    for (size_t c = 0; c < ss_min(layout->columns, LISTED); c++) {
        const ss_column *column = &layout->column[c];
        ss_append(list, sizeof list, *column->name[0] ? "%s%zu '%.24s'" : "%s%zu (%.16s)",
                  c ? ", " : "", c + 1, *column->name[0] ? column->name[0] : column->example);
    }
    ss_set_message(err, SS_CAUSE_OTHER, "%s:%.0f: %s; the columns are %s%s", source->name,
                   (double)source->line + 1, problem, list,
                   layout->columns > LISTED ? ", ..." : "");
    ss_set_setting(err, "column");
    return SS_BAD_DATA;
}

static size_t count_matches(const ss_layout *layout, const char *name, size_t *column)
{
    size_t matches = 0;
    for (int pass = 0; *name && matches == 0 && pass < 2 * SS_HEADERS; pass++) {
        for (size_t c = 0; c < layout->columns; c++) {
            if (ss_same_name(layout->column[c].name[pass / 2], name, pass % 2)) {
                *column = c;
                matches++;
            }
        }
    }
    return matches;
}

ss_status ss_find_column(ss_layout *layout, const ss_source *source, const char *name,
                         size_t *column, ss_error *err)
{
    bool from_right = *name == '-';
    const char *digits = name + from_right;
    size_t number = digits[strspn(digits, "0123456789")] ? 0 : strtoul(digits, NULL, 10);
    if (number >= 1 && number <= layout->columns) {
        *column = from_right ? layout->columns - number : number - 1;
        layout->column[*column].from_right |= from_right;
        return SS_OK;
    }
    size_t matches = count_matches(layout, name, column);
    if (matches == 1)
        return SS_OK;
    char problem[128] = "";
    ss_append(problem, sizeof problem,
              matches ? "several columns are named '%.40s', so give its number"
                      : "there is no column '%.40s'",
              name);
    return refuse_with_columns(layout, source, problem, err);
}

void ss_refer_to_column(const ss_layout *layout, size_t column, char *to, size_t size)
{
    const char *name = layout->column[column].name[0];
    size_t found;
    *to = '\0';
    if (layout->column[column].from_right)
        ss_append(to, size, "-%zu", layout->columns - column);
    else if (*name >= 'A' && strlen(name) <= 32 && !name[strspn(name, PLAIN_LETTERS)] &&
             count_matches(layout, name, &found) == 1)
        ss_append(to, size, "%s", name);
    else
        ss_append(to, size, "%zu", column + 1);
}

ss_status ss_refuse_ambiguous(const ss_source *source, ss_field field, bool maybe_columns,
                              ss_error *err)
{
    char text[48];
    ss_field_copy(field, text, sizeof text);
    bool comma = strchr(text, ',');
    return SS_FAIL_AT(source, err,
                      "'%s' is ambiguous: give `decimal=%s` if the %s is a decimal mark, "
                      "`decimal=%s` if it separates thousands%s",
                      text, comma ? "comma" : "point", comma ? "comma" : "point",
                      comma ? "point" : "comma",
                      maybe_columns ? ", or `delimiter=,` if it separates values" : "");
}

size_t ss_columns_implied(const ss_choice *c)
{
    double number;
    if (!*c->name || strcmp(c->name, "all") == 0)
        return 0;
    return ss_number_parse(c->name, &number) ? (size_t)fmax(1, fmin(fabs(number), SS_MOST_COLUMNS))
                                             : 1;
}

/* A column that is read for itself is not the unit of the one before it. */
static void use_column(ss_choice *c, size_t column)
{
    if (column >= c->layout->columns)
        return;
    c->layout->column[column].is_asked_for = true;
    if (column > 0 && c->layout->column[column - 1].units == SS_UNITS_BESIDE)
        c->layout->column[column - 1].units = SS_NO_UNITS;
}

static void settle_series(ss_choice *c)
{
    use_column(c, c->column);
    c->is_made = true;
    if (c->column >= c->layout->columns)
        return;
    ss_column *column = &c->layout->column[c->column];
    column->is_counter |= c->counting && !c->as_events;
    if (c->whole_rows || c->layout->columns == 1)
        column->style = c->layout->style;
    if (c->whole_rows && c->layout->columns > 1)
        column->units = SS_NO_UNITS;
}

static ss_status choose_only_column(ss_choice *c, ss_error *err)
{
    const ss_layout *layout = c->layout;
    size_t used = 0;
    bool labelled = layout->headers > 0 || layout->first_column_rises;
    for (size_t i = layout->columns; i-- > 0;) {
        const ss_column *column = &layout->column[i];
        if (column->kind == SS_COLUMN_EMPTY && !*column->name[0])
            continue;
        used++;
        labelled |= column->kind != SS_COLUMN_NUMBERS;
        c->column = i;
    }
    size_t times;
    ss_timing timing = ss_find_times(layout, SIZE_MAX, &times);
    labelled |= timing > SS_TIMED_BY_PLACE || (c->as_events && layout->has_packet_lines);
    if (timing != SS_NOT_TIMED && labelled && used > 1) {
        c->is_implied = c->as_events || (!ss_lists_events(layout) &&
                                         ss_count_values(layout, times, &c->column) == 1);
        c->column = c->as_events ? times : c->column;
        if (c->is_implied)
            return SS_OK;
    }
    if (timing == SS_NOT_TIMED && used > 1 && layout->headers > 0 && !c->as_events &&
        ss_count_values(layout, SIZE_MAX, &c->column) == 1)
        return SS_OK;
    if (used > 1 && labelled)
        return refuse_with_columns(layout, c->source,
                                   "this is a table, so choose a column with `column=NUMBER` "
                                   "or `column=NAME`",
                                   err);
    c->whole_rows = used > 1 || layout->delimiter == SS_BLANKS;
    return SS_OK;
}

ss_status ss_choose_series(ss_choice *c, ss_error *err)
{
    if (c->is_made)
        return SS_OK;
    c->whole_rows = strcmp(c->name, "all") == 0;
    if (c->name[0] && !c->whole_rows)
        SS_TRY(ss_find_column(c->layout, c->source, c->name, &c->column, err));
    else if (!c->whole_rows)
        SS_TRY(choose_only_column(c, err));
    settle_series(c);
    return SS_OK;
}

void ss_select_column(ss_choice *c, size_t column)
{
    c->column = column;
    c->whole_rows = false;
    settle_series(c);
}

ss_status ss_choose_column(ss_choice *c, const char *name, size_t *column, ss_error *err)
{
    if (name) {
        SS_TRY(ss_find_column(c->layout, c->source, name, column, err));
        use_column(c, *column);
        return SS_OK;
    }
    SS_TRY(ss_choose_series(c, err));
    if (c->whole_rows && c->layout->columns > 1)
        return refuse_with_columns(c->layout, c->source,
                                   "choose a column with `column=NUMBER` or `column=NAME`", err);
    c->whole_rows = false;
    *column = c->column;
    return SS_OK;
}
