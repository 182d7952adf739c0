#include "table/headings.h"

#include "core/memory.h"
#include "table/clock.h"

#include <string.h>

/* A lone U is a missing value in a table, but more likely a name at its top. */
static bool is_name(ss_field field)
{
    return ss_is_word(field) || (field.length == 1 && *field.text == 'U');
}

/* pandas heads unnamed columns 0, 1, ... and leaves the corner empty. */
static bool is_numbered_header(const ss_preview *p, size_t i)
{
    const ss_fields *row = &p->row[i];
    return i == 0 && p->n > 1 && row->count > 1 && row->field[0].length == 0 &&
           p->row[1].count > 0 && p->row[1].field[0].length > 0 && row->field[1].length == 1 &&
           row->field[1].text[0] == '0';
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
    ss_ticks time;
    if (column->kind == SS_COLUMN_TIMES)
        return ss_ticks_from_date(field.text, field.length, &time);
    return column->kind != SS_COLUMN_TEXT && ss_is_number_or_time(field);
}

/* Whether the row starts with a time, or with a number that the next two rows go on from. */
static bool leads_on(const ss_preview *p, const ss_layout *layout, size_t i)
{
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

/* A row that is surely data, whatever words it has. In a log they vary after the time stamp. */
static bool is_data(const ss_preview *p, size_t width, const ss_layout *layout, size_t i)
{
    const ss_fields *row = &p->row[i];
    size_t time = layout->dialect == SS_SIMULATOR_EVENTS;
    if (ss_has_text_column(layout) && ss_min(row->count, layout->columns) > time &&
        suits(&layout->column[time], row->field[time]))
        return true;
    if (row->count != width)
        return layout->column[0].kind == SS_COLUMN_TEXT &&
               *p->line[i].text == *p->line[p->n / 2].text &&
               has_shape_of_data(row, layout, row->count - width);
    return width > 1 && !is_numbered_header(p, i) && !ss_is_word(row->field[0]) &&
           (has_shape_of_data(row, layout, 0) || leads_on(p, layout, i));
}

static bool is_heading(const ss_preview *p, size_t width, const ss_layout *layout, size_t i)
{
    const ss_fields *row = &p->row[i];
    if (ss_is_rule(p->line[i]))
        return true;
    if (is_data(p, width, layout, i))
        return false;
    for (size_t c = 0; c < ss_min(layout->columns, row->count); c++)
        if (holds_values(&layout->column[c]) && is_name(row->field[c]))
            return true;
    if (row->count != width && ss_row_has(row, ss_is_word))
        return !ss_has_text_column(layout) || !ss_starts_like_number(row->field[0]);
    return is_numbered_header(p, i);
}

/* Under a full header, a full row with a number in it is data, however damaged. */
static bool follows_full_header(const ss_preview *p, size_t width, char delimiter, size_t i)
{
    return i > 0 && width > 1 && p->row[i].count == width &&
           ss_fields_used(&p->row[i - 1]) == width &&
           ss_row_has(&p->row[i], ss_is_number_or_time) && delimiter != SS_BLANKS;
}

static bool fills_its_columns(const ss_fields *row, const ss_layout *layout)
{
    for (size_t c = 0; c < layout->columns; c++)
        if (row->field[c].length == 0 && layout->column[c].kind != SS_COLUMN_EMPTY)
            return false;
    return true;
}

/* A header with a rule under it ends the titles, unless a full row of data stands above. */
static size_t below_ruled_header(const ss_preview *p, size_t width, const ss_layout *layout)
{
    for (size_t i = 0; i + 2 < p->n; i++) {
        if (p->row[i].count != width || ss_is_rule(p->line[i]))
            continue;
        bool heading = is_heading(p, width, layout, i);
        if (heading && ss_is_rule(p->line[i + 1]))
            return i + 2;
        if (!heading && ss_row_has(&p->row[i], ss_is_value) &&
            fills_its_columns(&p->row[i], layout))
            break;
    }
    return 0;
}

/* Numbers in the lines right above the data may be samples. */
static void doubt_titles(const ss_preview *p, size_t first_row, ss_layout *layout)
{
    for (size_t i = first_row;
         i-- > 0 && ss_row_has(&p->row[i], ss_is_number_or_time) && !is_numbered_header(p, i);) {
        layout->doubtful_title = p->place[i].number;
        layout->last_doubtful_title = p->place[first_row - 1].number;
    }
}

/* A line with no number, such as "Title,,", is a heading too if a sure one follows. So is a line of
 * another length, if a heading without numbers follows it. */
size_t ss_find_first_row(const ss_preview *p, size_t width, ss_layout *layout)
{
    size_t first_row = below_ruled_header(p, width, layout);
    bool passed_values = false, has_units = ss_row_has(&p->row[p->n - 1], ss_is_quantity);
    for (size_t i = first_row;
         i < p->n && !(first_row == i && follows_full_header(p, width, layout->delimiter, i));
         i++) {
        bool has_values = ss_row_has(&p->row[i], ss_is_number_or_time);
        if (is_heading(p, width, layout, i) && !(passed_values && has_values)) {
            first_row = i + 1;
            passed_values = false;
        } else if (has_values && p->row[i].count != width && ss_is_word(p->row[i].field[0]) &&
                   layout->dialect == SS_ANY_TABLE) {
            passed_values = true;
        } else if (has_values || !ss_row_has(&p->row[i], ss_is_word) ||
                   (has_units && ss_row_has(&p->row[i], ss_is_quantity))) {
            break;
        }
    }
    /* With nothing but headings, let the last of them be refused as data. */
    first_row = ss_min(first_row, p->n - 1);
    doubt_titles(p, first_row, layout);
    return first_row;
}

static ss_status try_header(ss_layout *layout, const char *text, size_t length, ss_fields *names,
                            ss_error *err)
{
    const char ways[] = {layout->delimiter, SS_WIDE_BLANKS, SS_BLANKS};
    for (size_t way = 0; way < sizeof ways && layout->headers < SS_HEADERS; way++) {
        SS_TRY(ss_split(names, text, length, ways[way], err));
        size_t used = ss_fields_used(names);
        /* R gives its column of row names no heading, and RRDtool gives its times none. */
        size_t shift =
            used + 1 == layout->columns && used == names->count && used > 0 &&
            (names->field[0].quoted ? layout->column[0].kind != SS_COLUMN_EMPTY
                                    : *text == ' ' && layout->column[0].kind == SS_COLUMN_TIMES);
        bool fits = used + shift == layout->columns ||
                    (used + 1 == layout->columns && layout->column[used].kind == SS_COLUMN_EMPTY);
        if (!fits || used == 0 ||
            (names->field[0].length > 1 && names->field[0].text[1] == '-' &&
             names->field[0].text[0] == '-'))
            continue;
        for (size_t c = 0; c < used; c++)
            ss_field_copy(names->field[c], layout->column[c + shift].name[layout->headers],
                          SS_NAME_SIZE);
        layout->headers++;
        break;
    }
    return SS_OK;
}

ss_status ss_find_names(const ss_preview *p, size_t first_row, ss_layout *layout, ss_error *err)
{
    ss_fields names = {0};
    ss_status status = SS_OK;
    for (size_t i = first_row; status == SS_OK && i-- > 0;)
        if (!ss_is_rule(p->line[i]))
            status = try_header(layout, p->line[i].text, p->line[i].length, &names, err);
    const char *comment = p->comment + strspn(p->comment, "#% \t");
    if (status == SS_OK)
        status = try_header(layout, comment, strlen(comment), &names, err);
    free(names.field);
    return status;
}
