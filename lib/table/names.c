/* Guesses at the names of a table's columns. */
#include "core/memory.h"
#include "table/preview.h"

#include <string.h>
#include <strings.h>

/* Between blanks, rows of another width have other columns. */
ss_claim ss_guess_earlier_names(ss_preview *p)
{
    ss_layout *layout = p->layout;
    if (!p->earlier || (layout->delimiter == SS_BLANKS && layout->columns != p->earlier_columns))
        return SS_NOT_MINE;
    for (size_t c = 0; c < ss_min(layout->columns, p->earlier_columns); c++)
        memcpy(layout->column[c].name, p->earlier[c].name, sizeof p->earlier->name);
    return SS_MINE;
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
        ss_warn(p->warnings, SS_NOTE_NAMES, p->place[p->first_row].number,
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

ss_claim ss_guess_header_lines(ss_preview *p)
{
    bool found = false;
    for (size_t i = p->first_row; i-- > 0;)
        found |= !ss_is_rule(&p->line[i]) && try_header(p, p->line[i].text, p->line[i].length);
    return ss_mine_if(found);
}

ss_claim ss_guess_header_comment(ss_preview *p)
{
    const char *comment = p->comment + strspn(p->comment, "#% \t");
    return ss_mine_if(!p->is_picked && try_header(p, comment, strlen(comment)));
}

ss_claim ss_guess_label_names(ss_preview *p)
{
    ss_layout *layout = p->layout;
    for (ss_column *column = layout->column; column < layout->column + layout->columns; column++)
        if (*column->label && !*column->name[0])
            ss_append(column->name[0], SS_NAME_SIZE, "%s", column->label);
    layout->headers = ss_max(layout->headers, layout->has_labels);
    return ss_mine_if(layout->has_labels);
}

/* The number of the event is optional. */
ss_claim ss_guess_vector_names(ss_preview *p)
{
    static const char *const names[] = {"vector", "event", "time", "value"};
    ss_layout *layout = p->layout;
    if (layout->dialect != SS_OMNET_VECTORS)
        return SS_NOT_MINE;
    size_t columns = layout->columns;
    for (size_t c = 0; (columns == 3 || columns == 4) && c < columns; c++) {
        *layout->column[c].name[0] = '\0';
        ss_append(layout->column[c].name[0], SS_NAME_SIZE, "%s", names[c + (c && columns == 3)]);
    }
    layout->headers = 1;
    return SS_MINE;
}
