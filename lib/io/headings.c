#include "io/headings.h"

#include "core/memory.h"

#include <string.h>

static bool starts_like_number(ss_field field)
{
    size_t i = 0;
    while (i < field.length && i < 2 && strchr("+-.", field.text[i]))
        i++;
    return i < field.length && ss_is_digit(field.text[i]);
}

/* Text that is no damaged number. */
static bool is_word(ss_field field)
{
    return !starts_like_number(field) && ss_cell_kind_of(field) == SS_CELL_TEXT;
}

/* pandas heads unnamed columns 0, 1, ... and leaves the corner empty. */
static bool is_numbered_header(const ss_preview *p, size_t i)
{
    const ss_fields *row = &p->row[i];
    return i == 0 && p->n > 1 && row->count > 1 && row->field[0].length == 0 &&
           p->row[1].count > 0 && p->row[1].field[0].length > 0 && row->field[1].length == 1 &&
           row->field[1].text[0] == '0';
}

static bool is_heading(const ss_preview *p, size_t width, const ss_layout *layout, size_t i)
{
    const ss_fields *row = &p->row[i];
    bool text_columns = false;
    for (size_t c = 0; c < layout->columns; c++)
        text_columns |= layout->column[c].kind == SS_COLUMN_TEXT;
    /* In a log the words after the time stamp vary from line to line. */
    if (text_columns && row->count > 0 && layout->column[0].kind != SS_COLUMN_TEXT &&
        ss_is_number_or_time(row->field[0]))
        return false;
    for (size_t c = 0; c < layout->columns; c++) {
        ss_column_kind kind = layout->column[c].kind;
        if (c < row->count && (kind == SS_COLUMN_NUMBERS || kind == SS_COLUMN_TIMES) &&
            is_word(row->field[c]))
            return true;
    }
    if (row->count != width && ss_row_has(row, is_word))
        return !text_columns || !starts_like_number(row->field[0]);
    return is_numbered_header(p, i);
}

/* Under a full header, a full row with a number in it is data, however damaged. */
static bool follows_full_header(const ss_preview *p, size_t width, char delimiter, size_t i)
{
    return i > 0 && width > 1 && p->row[i].count == width &&
           ss_fields_used(&p->row[i - 1]) == width &&
           ss_row_has(&p->row[i], ss_is_number_or_time) && delimiter != SS_BLANKS;
}

/* A line with no number, such as "Title,,", is a heading too if a sure one follows. */
size_t ss_find_first_row(const ss_preview *p, size_t width, ss_layout *layout)
{
    size_t first_row = 0;
    for (size_t i = 0;
         i < p->n && !(first_row == i && follows_full_header(p, width, layout->delimiter, i));
         i++) {
        if (is_heading(p, width, layout, i))
            first_row = i + 1;
        else if (ss_row_has(&p->row[i], ss_is_number_or_time) || !ss_row_has(&p->row[i], is_word))
            break;
    }
    /* With nothing but headings, let the last of them be refused as data. */
    first_row = ss_min(first_row, p->n - 1);
    size_t above = first_row - 1;
    if (first_row > 0 && ss_row_has(&p->row[above], ss_is_number_or_time) &&
        !is_numbered_header(p, above))
        layout->doubtful_title = p->place[above].number;
    return first_row;
}

static ss_status try_header(ss_layout *layout, const char *text, size_t length, ss_fields *names,
                            ss_error *err)
{
    const char ways[] = {layout->delimiter, SS_WIDE_BLANKS, SS_BLANKS};
    for (size_t way = 0; way < sizeof ways && layout->headers < SS_HEADERS; way++) {

        SS_TRY(ss_split(names, text, length, ways[way], err));
        size_t used = ss_fields_used(names);
        /* R gives its column of row names no heading. */
        size_t shift = used + 1 == layout->columns && used == names->count && used > 0 &&
                       names->field[0].quoted && layout->column[0].kind != SS_COLUMN_EMPTY;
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
        status = try_header(layout, p->line[i].text, p->line[i].length, &names, err);
    const char *comment = p->comment + strspn(p->comment, "#% \t");
    if (status == SS_OK)
        status = try_header(layout, comment, strlen(comment), &names, err);
    free(names.field);
    return status;
}
