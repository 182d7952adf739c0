/* Guesses at which lines above the data are titles or headers, and at the names of the columns. */
#include "table/guess/preview.h"

#include <strings.h>

/* A lone U is a missing value in a table, but more likely a name at its top. */
static bool is_name(ss_field field)
{
    return ss_is_word(field) || (field.length == 1 && *field.text == 'U');
}

static bool are_same(ss_field a, ss_field b)
{
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

static bool holds_values(const ss_column *column)
{
    return column->kind == SS_COLUMN_NUMBERS || column->kind == SS_COLUMN_TIMES;
}

/* Whether the row has values in most of the columns that hold them, when moved by `shift` places.
 * It must have them all if it is moved, as a title may well end in a number. */
static bool has_shape_of_data(const ss_fields *row, const ss_layout *layout, size_t shift)
{
    size_t expected = 0, found = 0;
    for (size_t c = 0; c < layout->columns; c++) {
        expected += holds_values(&layout->column[c]);
        found += holds_values(&layout->column[c]) && c + shift < row->count &&
                 ss_is_value(row->field[c + shift]);
    }
    return shift ? found == expected && found > 1 : 2 * found > expected;
}

static bool suits(const ss_column *column, ss_field field)
{
    if (column->kind == SS_COLUMN_TIMES)
        return ss_is_date(field);
    return column->kind != SS_COLUMN_TEXT && ss_is_number_or_time(field);
}

/* Whether the row starts with a time, or with a number that the next two rows go on from. */
static bool leads_on(const ss_preview *p, size_t i)
{
    const ss_layout *layout = p->layout;
    double x[3];
    if (layout->column[0].kind == SS_COLUMN_TIMES)
        return suits(layout->column, p->row[i].field[0]);
    for (size_t k = 0; k < SS_LENGTH(x); k++) {
        ss_field first =
            i + k < p->n && p->row[i + k].count ? *p->row[i + k].field : (ss_field){.text = ""};
        if (ss_decimal_parse(first.text, first.text + first.length, &x[k]) !=
            first.text + first.length)
            return false;
    }
    return x[1] > x[0] && x[1] - x[0] <= 2 * (x[2] - x[1]);
}

bool ss_line_is_border(const ss_preview *p, size_t i)
{
    return ss_is_rule(&p->line[i]);
}

/* It has a time, and different words above two columns of numbers or more. */
bool ss_line_is_timed_header(const ss_preview *p, size_t i)
{
    const ss_fields *row = &p->row[i];
    const ss_field *last = NULL;
    size_t names = 0;
    if (row->count != p->width || p->layout->column[0].kind != SS_COLUMN_TIMES)
        return false;
    for (size_t c = 1; c < p->layout->columns; c++) {
        const ss_field *field = &row->field[c];
        if (p->layout->column[c].kind != SS_COLUMN_NUMBERS)
            continue;
        if (!is_name(*field) || (last && are_same(*last, *field)))
            return false;
        last = field;
        names++;
    }
    return names > 1;
}

/* A time where it belongs, in a table with a column of words. */
bool ss_line_is_log_entry(const ss_preview *p, size_t i)
{
    const ss_layout *layout = p->layout;
    size_t time = layout->dialect == SS_SIMULATOR_EVENTS;
    return layout->words > 0 && ss_min(p->row[i].count, layout->columns) > time &&
           suits(&layout->column[time], p->row[i].field[time]);
}

/* It starts as the later rows do, and has their values if one counts from either end. */
bool ss_line_is_shifted_row(const ss_preview *p, size_t i)
{
    const ss_fields *row = &p->row[i], *later = &p->row[p->n / 2];
    if (row->count == p->width || p->layout->column[0].kind != SS_COLUMN_TEXT ||
        *p->line[i].text != *p->line[p->n / 2].text)
        return false;
    return has_shape_of_data(row, p->layout, row->count - p->width) ||
           (i < p->n / 2 && are_same(*row->field, *later->field) && ss_row_has(row, ss_is_value));
}

bool ss_line_is_full_row(const ss_preview *p, size_t i)
{
    const ss_fields *row = &p->row[i];
    return row->count == p->width && p->width > 1 && !ss_line_is_numbered_header(p, i) &&
           (!ss_is_word(row->field[0]) || p->line[i].kind == SS_LINE_COMMENT) &&
           (has_shape_of_data(row, p->layout, 0) || leads_on(p, i));
}

bool ss_line_names_values(const ss_preview *p, size_t i)
{
    for (size_t c = 0; c < ss_min(p->layout->columns, p->row[i].count); c++)
        if (holds_values(&p->layout->column[c]) && is_name(p->row[i].field[c]))
            return true;
    return false;
}

bool ss_line_is_prose(const ss_preview *p, size_t i)
{
    const ss_fields *row = &p->row[i];
    return row->count != p->width && ss_row_has(row, ss_is_word) &&
           (p->layout->words == 0 || !ss_starts_like_number(row->field[0]));
}

/* Its corner is empty. */
bool ss_line_is_numbered_header(const ss_preview *p, size_t i)
{
    const ss_fields *row = &p->row[i];
    return i == 0 && p->n > 1 && row->count > 1 && row->field[0].length == 0 &&
           p->row[1].count > 0 && p->row[1].field[0].length > 0 && row->field[1].length == 1 &&
           row->field[1].text[0] == '0';
}

/* Under a full header, a full row with a number in it is data, however damaged. A title may well
 * have a date, so one counts only in its own column. */
static bool follows_full_header(const ss_preview *p, size_t i)
{
    const ss_fields *row = &p->row[i];
    if (i == 0 || p->width < 2 || row->count != p->width || p->layout->delimiter == SS_BLANKS ||
        ss_fields_used(&p->row[i - 1]) != p->width)
        return false;
    for (size_t c = 0; c < p->layout->columns; c++)
        if (ss_is_number_or_time(row->field[c]) &&
            (p->layout->column[c].kind == SS_COLUMN_TIMES || !ss_is_date(row->field[c])))
            return true;
    return false;
}

static bool fills_its_columns(const ss_fields *row, const ss_layout *layout)
{
    for (size_t c = 0; c < layout->columns; c++)
        if (row->field[c].length == 0 && layout->column[c].kind != SS_COLUMN_EMPTY)
            return false;
    return true;
}

/* A header with a rule under it, or with an empty line above it, ends the titles, unless a full row
 * of data stands above. */
static size_t below_sure_header(const ss_preview *p)
{
    size_t below = 0;
    for (size_t i = 0; i + 2 < p->n; i++) {
        if (p->row[i].count != p->width || ss_is_rule(&p->line[i]))
            continue;
        bool heading = p->role[i] == SS_TITLE, has_values = ss_row_has(&p->row[i], ss_is_value);
        if (heading && ss_is_rule(&p->line[i + 1]))
            return i + 2;
        if (!heading && has_values && fills_its_columns(&p->row[i], p->layout))
            break;
        if (heading && !has_values && i > 0 &&
            (ss_fields_used(&p->row[i - 1]) == 0 ||
             p->place[i - 1].number < p->place[i].lines_before))
            below = i + 1;
    }
    return below;
}

/* Numbers in the lines right above the data may be samples. */
static void doubt_titles(const ss_preview *p)
{
    size_t top = p->first_row;
    while (top > 0 && ss_row_has(&p->row[top - 1], ss_is_number_or_time) &&
           !ss_line_is_numbered_header(p, top - 1) && !ss_line_is_timed_header(p, top - 1))
        top--;
    if (top == p->first_row)
        return;
    uint64_t first = p->place[top].number, last = p->place[p->first_row - 1].number;
    char lines[80] = "this line holds a number but was taken for a title";
    if (last > first)
        snprintf(lines, sizeof lines, "lines %.0f to %.0f hold numbers but were taken for titles",
                 (double)first, (double)last);
    ss_warn(p->warnings, SS_WARN_TITLE, first, "%s; `skip-lines=%.0f` confirms it", lines,
            (double)last);
}

/* A line with no number, such as "Title,,", is a heading too if a sure one follows. So is a line of
 * another length, if a heading without numbers follows it. */
void ss_guess_first_row(ss_preview *p)
{
    if (p->is_picked)
        return;
    size_t first_row = below_sure_header(p);
    bool passed_values = false, has_units = ss_row_has(&p->row[p->n - 1], ss_is_quantity);
    for (size_t i = first_row; i < p->n && !(first_row == i && follows_full_header(p, i)); i++) {
        bool has_values = ss_row_has(&p->row[i], ss_is_number_or_time);
        if (p->role[i] == SS_TITLE && !(passed_values && has_values)) {
            first_row = i + 1;
            passed_values = false;
        } else if (has_values && p->row[i].count != p->width && ss_is_word(p->row[i].field[0]) &&
                   p->layout->dialect == SS_ANY_TABLE) {
            passed_values = true;
        } else if (has_values ||
                   (!ss_row_has(&p->row[i], ss_is_word) &&
                    (p->width == 1 || ss_fields_used(&p->row[i]) > 0)) ||
                   (has_units && ss_row_has(&p->row[i], ss_is_quantity))) {
            break;
        }
    }
    /* With nothing but headings, let the last of them be refused as data. */
    p->first_row = ss_min(first_row, p->n - 1);
    if (p->filter->count == 0)
        doubt_titles(p);
}

/* Between blanks, rows of another width have other columns. */
void ss_guess_earlier_names(ss_preview *p)
{
    ss_layout *layout = p->layout;
    if (!p->earlier || (layout->delimiter == SS_BLANKS && layout->columns != p->earlier_columns))
        return;
    for (size_t c = 0; c < ss_min(layout->columns, p->earlier_columns); c++)
        memcpy(layout->column[c].name, p->earlier[c].name, sizeof p->earlier->name);
}

/* R quotes the names of its rows, and not its numbers. */
static bool has_row_names(const ss_preview *p)
{
    const ss_fields *row = &p->row[p->first_row];
    for (size_t c = 1; c < ss_min(row->count, p->layout->columns); c++)
        if (row->field[c].quoted && p->layout->column[c].kind == SS_COLUMN_NUMBERS)
            return false;
    return row->count > 0 && row->field[0].quoted;
}

/* Rows that end in a delimiter have empty columns, which need no names. */
static bool only_empty_from(const ss_layout *layout, size_t c)
{
    while (c < layout->columns && layout->column[c].kind == SS_COLUMN_EMPTY)
        c++;
    return c == layout->columns;
}

/* R gives its column of row names no heading, and RRDtool leaves a blank above its times. In any
 * other table the name that is lacking may be any. */
static bool lacks_first_name(ss_preview *p, const char *text, const ss_fields *names)
{
    const ss_layout *layout = p->layout;
    if (names->count + 1 != layout->columns || names->count != ss_fields_used(names))
        return false;
    if (!names->field[0].quoted)
        return *text == ' ' && layout->column[0].kind == SS_COLUMN_TIMES &&
               !only_empty_from(layout, names->count);
    if (has_row_names(p))
        return true;
    if (layout->column[0].kind == SS_COLUMN_EMPTY || only_empty_from(layout, names->count))
        return false;
    if (layout->headers == 0)
        ss_warn(p->warnings, SS_WARN_NAMES, p->place[p->first_row].number,
                "the header has one name fewer than this row has cells, and the first column is "
                "taken to have none; if that is wrong, choose columns by their numbers");
    return true;
}

/* Between blanks a date and its time are one cell, but may have a name each. The second is kept. */
static void drop_name_of_date(const ss_layout *layout, ss_fields *names)
{
    for (size_t c = 0; c < layout->columns && names->count == layout->columns + 1; c++)
        if (layout->column[c].kind == SS_COLUMN_TIMES && strchr(layout->column[c].example, ' ') &&
            names->field[c].length == strlen("date") &&
            strncasecmp(names->field[c].text, "date", strlen("date")) == 0)
            memmove(names->field + c, names->field + c + 1,
                    (--names->count - c) * sizeof *names->field);
}

/* Takes the text for a header if, split in some way, it has a name for each column. */
static bool try_header(ss_preview *p, const char *text, size_t length)
{
    ss_layout *layout = p->layout;
    ss_fields *names = p->spare;
    const char ways[] = {layout->delimiter, SS_WIDE_BLANKS, SS_BLANKS};
    for (size_t way = 0; way < sizeof ways && layout->headers < SS_HEADERS; way++) {
        ss_preview_split(p, names, text, length, ways[way]);
        if (layout->delimiter == SS_BLANKS)
            drop_name_of_date(layout, names);
        size_t used = ss_fields_used(names);
        if (used == 0 || (names->field[0].length > 1 && memcmp(names->field[0].text, "--", 2) == 0))
            continue;
        size_t shift = lacks_first_name(p, text, names);
        used = ss_min(used, SS_MOST_COLUMNS);
        if (!only_empty_from(layout, used + shift))
            continue;
        for (size_t c = 0; c < used; c++)
            ss_field_copy(names->field[c], layout->column[c + shift].name[layout->headers],
                          SS_NAME_SIZE);
        layout->headers++;
        return true;
    }
    return false;
}

void ss_guess_header_lines(ss_preview *p)
{
    for (size_t i = p->first_row; i-- > 0;)
        if (!ss_is_rule(&p->line[i]))
            try_header(p, p->line[i].text, p->line[i].length);
}

/* The mark may be part of the first name, as in %cpu, or of the first row. */
void ss_guess_header_comment(ss_preview *p)
{
    const char *comment = p->comment + strspn(p->comment, "#% \t");
    if (p->is_picked || !*comment)
        return;
    ss_preview_split(p, p->spare, p->comment, strlen(p->comment), p->layout->delimiter);
    if (p->first_row == 0 && ss_takes_marked_row(p->layout, p->spare))
        p->status = SS_FAIL(p->err, SS_BAD_DATA,
                            "%s:%.0f: this line may be a comment or the first row; put a header "
                            "above it, or pass over it with `skip-lines`",
                            p->source->name, (double)p->place->number - 1);
    if (try_header(p, comment, strlen(comment)) && comment == p->comment + 1)
        try_header(p, p->comment, strlen(p->comment));
}

void ss_guess_label_names(ss_preview *p)
{
    ss_layout *layout = p->layout;
    for (ss_column *column = layout->column; column < layout->column + layout->columns; column++)
        if (*column->label && !*column->name[0])
            ss_append(column->name[0], SS_NAME_SIZE, "%s", column->label);
    layout->headers = ss_max(layout->headers, layout->has_labels);
}

/* The number of the event is optional. */
void ss_guess_vector_names(ss_preview *p)
{
    static const char names[][SS_NAME_SIZE] = {"vector", "event", "time", "value"};
    size_t columns = p->layout->columns;
    if (p->layout->dialect != SS_OMNET_VECTORS)
        return;
    for (size_t c = 0; (columns == 3 || columns == 4) && c < columns; c++)
        memcpy(p->layout->column[c].name[0], names[c + (c && columns == 3)], SS_NAME_SIZE);
    p->layout->headers = 1;
}

/* Only where no heading names a unit, since a title may then be about another column. */
void ss_guess_title_unit(ss_preview *p)
{
    ss_layout *layout = p->layout;
    for (size_t i = p->first_row; i-- > 0 && !*layout->title_unit.name;) {
        char title[256];
        ss_field_copy((ss_field){p->line[i].text, p->line[i].length, false}, title, sizeof title);
        layout->title_unit = ss_unit_in_heading(title);
    }
    for (size_t c = 0; p->first_row > 0 && c < layout->columns; c++) {
        ss_series_unit own = ss_unit_in_heading(layout->column[c].name[0]);
        if (*own.name || own.rate != 0 || !*layout->title_unit.name)
            layout->title_unit = (ss_series_unit){0};
    }
}
