/* Text as rows and columns. */
#include "core/memory.h"
#include "io/reader.h"

#include <math.h>
#include <string.h>

size_t ss_reader_columns(const ss_reader *reader)
{
    return reader->layout.columns;
}

const char *ss_reader_column_name(const ss_reader *reader, size_t column)
{
    return column < reader->layout.columns ? reader->layout.column[column].name[0] : "";
}

/* Lower case for ASCII, and for the Latin-1 letters, whose first byte in UTF-8 is 0xc3. */
static int fold(const char *text, size_t i)
{
    unsigned char c = (unsigned char)text[i];
    bool latin = i > 0 && text[i - 1] == '\xc3' && c >= 0x80 && c <= 0x9e;
    return (c >= 'A' && c <= 'Z') || latin ? c + 0x20 : c;
}

static bool same_name(const char *a, const char *b, bool any_case)
{
    size_t i = 0;
    while (a[i] && (any_case ? fold(a, i) == fold(b, i) : a[i] == b[i]))
        i++;
    return a[i] == b[i];
}

static ss_status refuse_with_columns(const ss_reader *r, const char *problem, ss_error *err)
{
    enum { LISTED = 10 };
    char list[320] = "";
    for (size_t c = 0; c < ss_min(r->layout.columns, LISTED); c++) {
        const ss_column *column = &r->layout.column[c];
        ss_append(list, sizeof list, *column->name[0] ? "%s%zu '%.24s'" : "%s%zu (%.16s)",
                  c ? ", " : "", c + 1, *column->name[0] ? column->name[0] : column->example);
    }
    ss_set_message(err, SS_CAUSE_OTHER, "%s:%.0f: %s; the columns are %s%s", r->source.name,
                   (double)r->source.line + 1, problem, list,
                   r->layout.columns > LISTED ? ", ..." : "");
    ss_set_setting(err, "column");
    return SS_BAD_DATA;
}

static ss_status find_named(ss_reader *r, const char *name, size_t *column, ss_error *err)
{
    const ss_layout *layout = &r->layout;
    ss_error problem;
    if (*name && strspn(name, "0123456789") == strlen(name)) {
        *column = strtoul(name, NULL, 10) - 1;
        if (*column < layout->columns)
            return SS_OK;
    }
    for (int pass = 0; pass < 2 * SS_HEADERS; pass++) {
        size_t matches = 0;
        for (size_t c = 0; *name && c < layout->columns; c++) {
            if (same_name(layout->column[c].name[pass / 2], name, pass % 2)) {
                *column = c;
                matches++;
            }
        }
        if (matches == 1)
            return SS_OK;
        if (matches > 1) {
            ss_set_message(&problem, SS_CAUSE_OTHER,
                           "several columns are named '%.40s', so give its number", name);
            return refuse_with_columns(r, problem.message, err);
        }
    }
    ss_set_message(&problem, SS_CAUSE_OTHER, "there is no column '%.40s'", name);
    return refuse_with_columns(r, problem.message, err);
}

ss_status ss_table_select(ss_reader *r, ss_error *err)
{
    const ss_layout *layout = &r->layout;
    if (r->selected)
        return SS_OK;
    r->whole_rows = strcmp(r->chosen, "all") == 0;
    if (r->chosen[0] && !r->whole_rows) {
        SS_TRY(find_named(r, r->chosen, &r->column, err));
    } else if (!r->whole_rows) {
        size_t used = 0;
        bool labelled = layout->headers > 0 || layout->first_column_rises;
        for (size_t c = layout->columns; c-- > 0;) {
            const ss_column *column = &layout->column[c];
            if (column->kind == SS_COLUMN_EMPTY && !*column->name[0])
                continue;
            used++;
            labelled |= column->kind != SS_COLUMN_NUMBERS;
            r->column = c;
        }
        if (used > 1 && labelled)
            return refuse_with_columns(r,
                                       "this is a table, so choose a column with `column=NUMBER` "
                                       "or `column=NAME` (or `column=all`)",
                                       err);
        r->whole_rows = used > 1 || layout->delimiter == SS_BLANKS;
    }
    r->last_column_used = ss_max(r->last_column_used, r->column);
    r->selected = true;
    return SS_OK;
}

void ss_reader_select(ss_reader *reader, size_t column)
{
    reader->column = column;
    reader->last_column_used = ss_max(reader->last_column_used, column);
    reader->whole_rows = false;
    reader->selected = true;
}

ss_status ss_reader_find_column(ss_reader *reader, const char *name, size_t *column, ss_error *err)
{
    ss_reader *r = reader;
    if (r->layout.columns == 0)
        return SS_FAIL(err, SS_BAD_DATA, "%s: %s", r->source.name,
                       r->format == SS_FORMAT_TEXT || r->format == SS_NS3
                           ? "there are no samples in the input"
                           : "binary input has no columns");
    if (name) {
        SS_TRY(find_named(r, name, column, err));
        r->last_column_used = ss_max(r->last_column_used, *column);
        return SS_OK;
    }
    SS_TRY(ss_table_select(r, err));
    if (r->whole_rows && r->layout.columns > 1)
        return refuse_with_columns(r, "choose a column with `column=NUMBER` or `column=NAME`", err);
    r->whole_rows = false;
    *column = r->column;
    return SS_OK;
}

/* Spreadsheets end a table with its totals, which would pass for one more sample. */
static bool is_summary_row(const ss_reader *r)
{
    static const char *const labels[] = {"total", "totals", "grand total",
                                         "sum",   "mean",   "average"};
    const ss_column *first = r->layout.column;
    char text[16];
    if (r->layout.columns < 2 || r->row.field[0].length == 0 || ss_is_digit(*r->row.field[0].text))
        return false;
    ss_field_copy(r->row.field[0], text, sizeof text);
    text[strcspn(text, ":")] = '\0';
    size_t doubted = first->kind == SS_COLUMN_TEXT ? 3 : SS_LENGTH(labels);
    for (size_t i = 0; i < doubted; i++)
        if (same_name(text, labels[i], true))
            return !same_name(first->example, text, true);
    return false;
}

/* A row of another length may have shifted its cells. Between blanks that is harmless only to
 * the left of a text column, whose words vary; between delimiters a short row just lacks cells. */
static ss_status check_row(const ss_reader *r, const ss_text_line *line, ss_error *err)
{
    const ss_layout *layout = &r->layout;
    size_t count = r->row.count;
    if (r->whole_rows)
        return SS_OK;
    if (is_summary_row(r))
        return SS_FAIL_AT_BECAUSE(&r->source, err, SS_CAUSE_ROW_OF_TOTALS,
                                  "this row sums up the others, and is no sample");
    if (line->piece || count > SS_MOST_COLUMNS)
        return SS_FAIL_AT(&r->source, err, "a row of a table is at most 1 MiB and %d columns long",
                          SS_MOST_COLUMNS);
    if (count == layout->columns ||
        (layout->delimiter != SS_BLANKS && ss_fields_used(&r->row) <= layout->columns))
        return SS_OK;
    for (size_t c = 0; layout->delimiter == SS_BLANKS && c < layout->columns; c++)
        if (layout->column[c].kind == SS_COLUMN_TEXT) {
            if (c > r->last_column_used && count > r->last_column_used)
                return SS_OK;
            break;
        }
    return SS_FAIL_AT(&r->source, err,
                      "this row has %zu field%s where the others have %zu; write NA for a missing "
                      "value, or see `delimiter`",
                      count, count == 1 ? "" : "s", layout->columns);
}

ss_status ss_table_next_row(ss_reader *r, bool wait, ss_line_kind *kind, ss_error *err)
{
    ss_text_line line;
    r->row.count = r->next_field = 0;
    do {
        SS_TRY(ss_next_line(&r->source, wait, &line, err));
        if (line.kind == SS_LINE_BLANK && !r->blank_line && !r->noted[SS_NOTE_BLANK])
            r->blank_line = r->source.line;
        if (line.kind == SS_LINE_CONTENT)
            SS_TRY(ss_split(&r->row, line.text, line.length, r->layout.delimiter, err));
    } while (line.kind != SS_LINE_STALLED && line.kind != SS_LINE_END && r->row.count == 0);
    *kind = line.kind;
    if (line.kind != SS_LINE_CONTENT)
        return SS_OK;
    /* That is how a spreadsheet saves an empty cell of its only column. */
    if (r->blank_line && r->layout.columns == 1)
        ss_reader_note(r, SS_NOTE_BLANK, r->blank_line,
                       "blank lines between samples are passed over; write NA for a missing value");
    r->blank_line = 0;
    return check_row(r, &line, err);
}

ss_status ss_reader_next_row(ss_reader *reader, bool *found, ss_error *err)
{
    ss_line_kind kind = SS_LINE_END;
    if (reader->layout.columns > 0)
        SS_TRY(ss_table_next_row(reader, true, &kind, err));
    *found = kind == SS_LINE_CONTENT;
    return SS_OK;
}

ss_field ss_table_field(const ss_reader *r, size_t column)
{
    return column < r->row.count ? r->row.field[column] : (ss_field){"", 0, false};
}

static ss_status refuse_cell(const ss_reader *r, ss_field field, ss_cell_kind kind, char mark,
                             ss_error *err)
{
    char text[48];
    ss_field_copy(field, text, sizeof text);
    if (kind == SS_CELL_AMBIGUOUS)
        return ss_refuse_ambiguous(&r->source, field, false, err);
    if (kind == SS_CELL_MIXED)
        return SS_FAIL_AT(&r->source, err,
                          "'%s' does not have a decimal %s as the rest do; see `decimal` and "
                          "`delimiter`",
                          text, mark == ',' ? "comma" : "point");
    return SS_FAIL_AT(&r->source, err, "'%s' is not a %snumber", text,
                      kind == SS_CELL_INFINITE ? "finite " : "");
}

ss_status ss_table_value(ss_reader *r, ss_field field, ss_cell *cell, ss_number_style *style,
                         double *previous, ss_error *err)
{

    ss_cell_read(cell, field, style);
    if (cell->kind != SS_CELL_NUMBER && cell->kind != SS_CELL_MISSING)
        return refuse_cell(r, field, cell->kind, style->mark, err);
    if (cell->kind == SS_CELL_MISSING &&
        ss_reader_replace_missing(r, *previous, &cell->value, err) != SS_OK) {
        ss_prefix_message(err, "%s:%.0f", r->source.name, (double)r->source.line);
        return SS_BAD_DATA;
    }
    *previous = isnan(cell->value) ? *previous : cell->value;
    return SS_OK;
}

ss_status ss_reader_number(ss_reader *reader, size_t column, double *value, ss_error *err)
{
    if (column >= reader->layout.columns)
        return SS_FAIL(err, SS_INVALID, "there is no column %zu", column + 1);
    ss_cell cell;
    SS_TRY(ss_table_value(reader, ss_table_field(reader, column), &cell,
                          &reader->layout.column[column].style,
                          &reader->layout.column[column].previous, err));
    *value = cell.value;
    return SS_OK;
}

const char *ss_reader_text(ss_reader *reader, size_t column)
{
    ss_field_copy(ss_table_field(reader, column), reader->text, sizeof reader->text);
    return reader->text;
}
