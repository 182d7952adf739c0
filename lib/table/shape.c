/* Guesses at how many columns a table has, what each of them holds, and how numbers are written. */
#include "core/memory.h"
#include "table/preview.h"

#include <math.h>
#include <string.h>

static bool is_labelled_value(ss_field field)
{
    return ss_is_value(ss_without_label(field));
}

/* The commonest count among rows with a number; a tie goes to the later. */
static size_t commonest_width(const ss_preview *p)
{
    bool numeric[SS_SAMPLE_LINES];
    for (size_t i = 0; i < p->n; i++)
        numeric[i] = ss_row_has(&p->row[i], is_labelled_value);
    size_t width = ss_max(1, p->row[p->n - 1].count);
    for (size_t i = 0, most = 1; i < p->n; i++) {
        size_t votes = 0;
        for (size_t j = 0; numeric[i] && j < p->n; j++)
            votes += numeric[j] && p->row[j].count == p->row[i].count;
        if (votes >= most) {
            most = votes;
            width = p->row[i].count;
        }
    }
    return width;
}

/* Splits the lines, and sets up the columns afresh. */
ss_claim ss_guess_width(ss_preview *p)
{
    ss_layout *layout = p->layout;
    for (size_t i = 0; i < p->n; i++)
        ss_preview_split(p, &p->row[i], p->line[i].text, p->line[i].length, layout->delimiter);
    p->width = commonest_width(p);
    free(p->earlier);
    p->earlier = layout->column;
    p->earlier_columns = layout->columns;
    layout->columns = ss_min(p->width, SS_MOST_COLUMNS);
    layout->column = ss_alloc(layout->columns, sizeof *layout->column, p->err);
    p->status = layout->column ? p->status : SS_NO_MEMORY;
    return SS_MINE;
}

/* Judged by the later rows, which titles and headers do not reach. */
static ss_column_kind kind_of_column(const ss_preview *p, size_t column)
{
    size_t numbers = 0, times = 0, words = 0, rows = 0;
    for (size_t i = p->n; i-- > 0 && (i >= p->n / 2 || rows == 0);) {
        if (p->row[i].count != p->width || !ss_row_has(&p->row[i], ss_is_value))
            continue;
        ss_field field = p->row[i].field[column];
        ss_cell_kind kind = ss_cell_kind_of(field);
        bool text = kind == SS_CELL_TEXT && !ss_is_quantity(field) && !ss_is_list(field);
        rows++;
        numbers += !text && kind != SS_CELL_MISSING;
        times += text && ss_is_number_or_time(field);
        words += text;
    }
    if (rows == 0 || (numbers > 0 && numbers >= words))
        return SS_COLUMN_NUMBERS;
    return words == 0 ? SS_COLUMN_EMPTY : 2 * times > words ? SS_COLUMN_TIMES : SS_COLUMN_TEXT;
}

ss_claim ss_guess_kinds(ss_preview *p)
{
    for (size_t c = 0; c < p->layout->columns; c++) {
        p->layout->column[c].kind = kind_of_column(p, c);
        p->layout->column[c].previous = NAN;
    }
    return SS_MINE;
}

static void note_example(ss_column *column, ss_field field, bool is_first)
{
    char text[sizeof column->example];
    ss_field_copy(field, is_first ? column->example : text, sizeof text);
    column->is_constant = is_first || (column->is_constant && strcmp(text, column->example) == 0);
}

/* A number with a decimal comma settles the mark for those that could be read either way. */
ss_claim ss_guess_shared_style(ss_preview *p)
{
    ss_layout *layout = p->layout;
    double first_column[SS_SAMPLE_LINES];
    size_t count = 0;
    layout->style.wary = layout->delimiter == ';';
    ss_number_style known = layout->style;
    for (size_t i = p->first_row; i < p->n; i++) {
        for (size_t c = 0; c < ss_min(p->row[i].count, layout->columns); c++) {
            ss_column *column = &layout->column[c];
            ss_number_style style = known;
            ss_cell cell;
            ss_cell_read(&cell, p->row[i].field[c], &style);
            if (column->kind == SS_COLUMN_EMPTY && p->row[i].field[c].length > 0)
                column->kind = cell.kind == SS_CELL_TEXT ? SS_COLUMN_TEXT : SS_COLUMN_NUMBERS;
            if (column->kind == SS_COLUMN_NUMBERS && style.mark &&
                (!layout->style.mark || (style.mark == ',' && layout->style.mark == '.')))
                layout->style = style;
            layout->style.grouping |= style.grouping;
            if (c == 0 && cell.kind == SS_CELL_NUMBER)
                first_column[count++] = cell.value;
            note_example(column, p->row[i].field[c], i == p->first_row);
        }
    }
    layout->first_column_rises = ss_rises_steadily(first_column, count);
    return ss_mine_if(layout->style.mark);
}

/* The mark of the column's first number that can be read one way only, or 0. */
static char own_mark(const ss_preview *p, size_t c)
{
    ss_number_style own = {.wary = true};
    ss_cell cell;
    for (size_t i = p->first_row; i < p->n && !own.mark; i++)
        if (c < p->row[i].count)
            ss_cell_read(&cell, p->row[i].field[c], &own);
    return own.mark;
}

/* The other columns settle only what a column leaves open, as they may hold something else. */
ss_claim ss_guess_own_marks(ss_preview *p)
{
    for (size_t c = 0; c < p->layout->columns; c++) {
        ss_number_style *style = &p->layout->column[c].style;
        char mark = own_mark(p, c);
        *style = p->layout->style;
        if (mark && mark != style->mark && !p->mark_is_stated)
            *style = (ss_number_style){.mark = mark, .wary = style->wary};
    }
    return ss_mine_if(!p->mark_is_stated);
}
