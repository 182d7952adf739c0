#include "table/layout.h"

#include "core/memory.h"
#include "table/habits.h"
#include "table/headings.h"

#include <math.h>
#include <string.h>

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

static ss_status find_delimiter(const ss_preview *p, ss_source *source, ss_layout *layout,
                                ss_error *err)
{
    size_t doubtful = 0;
    if (!layout->delimiter)
        SS_TRY(ss_guess_delimiter(p->line, p->n, layout->style.mark != 0, layout->columns_needed,
                                  &layout->delimiter, &doubtful, err));
    if (!layout->delimiter) {
        source->line = p->place[doubtful].number;
        ss_field whole = {p->line[doubtful].text, p->line[doubtful].length, false};
        return ss_refuse_ambiguous(source, whole, true, err);
    }
    return SS_OK;
}

static bool is_labelled_value(ss_field field)
{
    return ss_is_value(ss_without_label(field));
}

/* The commonest count among rows with a number; a tie goes to the later. */
static size_t find_width(const ss_preview *p)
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

/* Judged by the later rows, which titles and headers do not reach. */
static ss_column_kind kind_of_column(const ss_preview *p, size_t width, size_t column)
{
    size_t numbers = 0, times = 0, words = 0, rows = 0;
    for (size_t i = p->n; i-- > 0 && (i >= p->n / 2 || rows == 0);) {
        if (p->row[i].count != width || !ss_row_has(&p->row[i], ss_is_value))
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

/* A number with a decimal comma settles the mark for those that could be read either way. */
static void study_values(const ss_preview *p, size_t first_row, ss_layout *layout)
{
    double first_column[SS_SAMPLE_LINES];
    size_t count = 0;
    layout->style.wary = layout->delimiter == ';';
    ss_number_style known = layout->style;
    for (size_t i = first_row; i < p->n; i++) {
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
            if (i == first_row)
                ss_field_copy(p->row[i].field[c], column->example, sizeof column->example);
        }
    }
    layout->first_column_rises = ss_rises_steadily(first_column, count);
}

/* The other columns settle only what a column leaves open: they may hold something else, such as
 * the "1," of "ack 1, win 100". */
static void settle_mark(const ss_preview *p, size_t first_row, size_t c, ss_layout *layout)
{
    ss_number_style *style = &layout->column[c].style;
    for (size_t i = first_row; i < p->n; i++) {
        ss_number_style own = {.wary = true};
        ss_cell cell;
        if (c < p->row[i].count)
            ss_cell_read(&cell, p->row[i].field[c], &own);
        if (!own.mark)
            continue;
        style->grouping &= own.mark == style->mark;
        style->mark = own.mark;
        return;
    }
}

/* Sets up the columns afresh from the lines of the preview. */
static ss_status find_columns(ss_preview *p, size_t *width, ss_layout *layout, ss_error *err)
{
    SS_TRY(ss_preview_split(p, layout->delimiter, err));
    *width = find_width(p);
    SS_ALLOC(layout->column, ss_min(*width, SS_MOST_COLUMNS), err);
    layout->columns = ss_min(*width, SS_MOST_COLUMNS);
    ss_find_labels(p, layout);
    for (size_t c = 0; c < layout->columns; c++) {
        layout->column[c].kind = kind_of_column(p, *width, c);
        layout->column[c].previous = NAN;
    }
    return SS_OK;
}

static void study_data(const ss_preview *p, size_t first_row, ss_layout *layout)
{
    bool mark_stated = layout->style.mark != 0;
    study_values(p, first_row, layout);
    for (size_t c = 0; c < layout->columns; c++) {
        layout->column[c].style = layout->style;
        if (!mark_stated)
            settle_mark(p, first_row, c, layout);
    }
    ss_find_habits(p, first_row, layout);
}

static ss_status study_top(ss_preview *p, size_t *first_row, ss_source *source, ss_layout *layout,
                           ss_error *err)
{
    size_t width;
    SS_TRY(find_delimiter(p, source, layout, err));
    SS_TRY(find_columns(p, &width, layout, err));
    if (layout->delimiter == SS_BLANKS && ss_lists_simulator_events(p))
        layout->dialect = SS_SIMULATOR_EVENTS;
    *first_row = ss_find_first_row(p, width, layout);
    study_data(p, *first_row, layout);
    SS_TRY(ss_find_names(p, *first_row, layout, err));
    ss_name_by_labels(layout);
    return SS_OK;
}

/* Starts again with only the rows that the filter takes, all of which are data. The columns keep
 * their names. */
static ss_status study_taken(ss_preview *p, ss_source *source, ss_layout *layout,
                             ss_number_style stated, const ss_filter *filter, ss_error *err)
{
    SS_AUTO ss_column *old = layout->column;
    size_t old_columns = layout->columns, width;
    layout->column = NULL;
    layout->columns = layout->doubtful_title = 0;
    layout->style = stated;
    ss_preview_rewind(p, 0, source);
    SS_TRY(ss_preview_gather(p, source, layout, filter, err));
    if (p->n == 0)
        return SS_OK;
    SS_TRY(find_columns(p, &width, layout, err));
    study_data(p, 0, layout);
    bool same_columns = layout->delimiter != SS_BLANKS || layout->columns == old_columns;
    for (size_t c = 0; same_columns && c < ss_min(layout->columns, old_columns); c++)
        memcpy(layout->column[c].name, old[c].name, sizeof old->name);
    ss_name_by_labels(layout);
    if (layout->dialect == SS_OMNET_VECTORS)
        ss_name_vector_columns(layout);
    return SS_OK;
}

static ss_status apply_rules(ss_preview *p, ss_source *source, ss_layout *layout, ss_filter *filter,
                             ss_error *err)
{
    ss_number_style stated = layout->style;
    size_t first_row = 0;
    SS_TRY(ss_preview_gather(p, source, layout, filter, err));
    if (p->n > 0 && ss_lists_vectors(p, filter)) {
        layout->dialect = SS_OMNET_VECTORS;
        layout->delimiter = SS_BLANKS;
        filter->numbered_rows = true;
        SS_TRY(study_taken(p, source, layout, stated, filter, err));
    } else if (p->n > 0) {
        SS_TRY(study_top(p, &first_row, source, layout, err));
    }
    if (p->n == 0)
        return SS_OK;
    ss_preview_rewind(p, first_row, source);
    layout->last_title = source->line;
    if (filter->count == 0)
        return SS_OK;
    SS_TRY(ss_filter_bind(filter, layout, source, err));
    SS_TRY(study_taken(p, source, layout, stated, filter, err));
    if (p->n == 0)
        return SS_FAIL(err, SS_BAD_DATA,
                       "%s: no row has '%.40s' in column %.40s%s, as `where` asks", source->name,
                       filter->condition->value, filter->condition->name,
                       filter->count > 1 ? " and meets the other conditions" : "");
    ss_preview_rewind(p, 0, source);
    return SS_OK;
}

ss_status ss_find_layout(ss_source *source, ss_layout *layout, ss_filter *filter, ss_error *err)
{
    SS_AUTO ss_preview *preview = NULL;
    SS_ALLOC(preview, 1, err);
    ss_status status = apply_rules(preview, source, layout, filter, err);
    source->holding = false;
    ss_preview_release(preview);
    return status;
}
