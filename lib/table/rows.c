/* Finds the rows of a table: lines that are no data are passed over, and misshapen rows refused. */
#include "table/rows.h"

/* Between blanks a row of another length is harmless only to the left of a column of text, whose
 * words vary, and for the columns that count from the right. */
static bool keeps_its_places(const ss_rows *r)
{
    const ss_layout *layout = r->layout;
    size_t c = layout->dialect == SS_SIMULATOR_EVENTS;
    while (c < layout->columns && layout->column[c].kind != SS_COLUMN_TEXT)
        c++;
    bool is_log = c < layout->columns;
    return r->choice->last_used == 0 ||
           (is_log && c >= r->choice->last_used && r->row.count >= r->choice->last_used);
}

/* Fails at the current row, and leaves a flaw with the `key` that picks one kind of row. */
static ss_status refuse_mixture(const ss_rows *r, const char *problem, const char *key,
                                ss_error *err)
{
    ss_flaw *flaw = &r->warnings->last_told;
    *flaw = (ss_flaw){.kind = SS_FLAW_MIXED_ROWS, .line = r->source->line};
    ss_append(flaw->key, sizeof flaw->key, "%s", key);
    return SS_FAIL_AT_BECAUSE(r->source, err, SS_CAUSE_MIXED_ROWS, "%s", problem);
}

static ss_status refuse_length(const ss_rows *r, ss_error *err)
{
    const ss_layout *layout = r->layout;
    if (layout->dialect == SS_SIMULATOR_EVENTS && !ss_filter_is_active(&r->filter))
        return refuse_mixture(r, "this event has other fields, as the trace mixes several types",
                              "1=r", err);
    char advice[128] = "";
    if (layout->delimiter == SS_BLANKS && layout->column[0].kind == SS_COLUMN_TEXT)
        ss_append(advice, sizeof advice,
                  r->choice->as_events
                      ? "if the rows end alike, count from the right, as in -%zu; else "
                      : "if the rows end alike, count from the right with `column=-%zu`; else ",
                  layout->columns + 1 - r->choice->last_used);
    return SS_FAIL_AT(r->source, err,
                      "this row has %zu field%s where the others have %zu; %swrite NA for a "
                      "missing value, or see `delimiter`",
                      r->row.count, r->row.count == 1 ? "" : "s", layout->columns, advice);
}

/* A row of another length may have shifted its cells, though between delimiters a short one just
 * lacks some. */
ss_status ss_check_row(const ss_rows *r, ss_error *err)
{
    const ss_layout *layout = r->layout;
    if (r->is_piece || r->row.count > SS_MOST_COLUMNS)
        return SS_FAIL_AT(r->source, err, "a row of a table is at most 1 MiB and %d columns long",
                          SS_MOST_COLUMNS);
    if (r->row.count == layout->columns ||
        (layout->delimiter == SS_BLANKS
             ? keeps_its_places(r)
             : ss_fields_used(&r->row) <= layout->columns || ss_has_spare_words(layout, &r->row)))
        return SS_OK;
    return refuse_length(r, err);
}

/* Octave saves each variable under a comment with its name. */
static void note_variable(ss_rows *r, ss_text_line line)
{
    char name[SS_NAME_SIZE];
    if (!*r->layout->variable || !ss_names_variable(line, name, sizeof name))
        return;
    ss_flaw *flaw = ss_spoil(ss_warn(r->warnings, SS_WARN_VARIABLES, r->source->line,
                                     "the saved variable '%.40s' is joined to '%.40s' above it",
                                     name, r->layout->variable));
    if (flaw)
        flaw->kind = SS_FLAW_NEW_VARIABLE;
    r->blank_line = 0;
}

static bool changes_header(const ss_layout *layout, ss_text_line line)
{
    size_t length = ss_min(line.length, sizeof layout->marked_header - 1);
    return *layout->marked_header && ss_header_mark(line) &&
           (strlen(layout->marked_header) != length ||
            memcmp(layout->marked_header, line.text, length) != 0);
}

static ss_status take_line(ss_rows *r, const ss_text_line *line, ss_error *err)
{
    r->breaks += line->kind == SS_LINE_BLANK || line->kind == SS_LINE_COMMENT;
    if (line->kind == SS_LINE_BLANK && !r->blank_line)
        r->blank_line = r->source->line;
    if (line->kind == SS_LINE_COMMENT && changes_header(r->layout, *line))
        return SS_FAIL_AT_BECAUSE(r->source, err, SS_CAUSE_END_OF_TABLE,
                                  "another table starts here, with other fields");
    if (line->kind == SS_LINE_COMMENT) {
        note_variable(r, *line);
        SS_TRY(ss_take_axis_comment(r->source, *line, &r->layout->axis, true, err));
    }
    if (line->kind != SS_LINE_CONTENT || (r->layout->columns > 1 && ss_is_rule(line)))
        return SS_OK;
    SS_TRY(ss_split(&r->row, line->text, line->length, r->layout->delimiter, err));
    if (ss_filter_is_active(&r->filter) && !ss_filter_takes(&r->filter, &r->row))
        r->row.count = 0;
    for (size_t c = 0; r->layout->has_labels && c < r->layout->columns; c++)
        if (*r->layout->column[c].label && ss_row_place(r, c) < r->row.count)
            ss_remove_label(&r->row.field[ss_row_place(r, c)], r->layout->column[c].label);
    return SS_OK;
}

ss_status ss_next_row(ss_rows *r, bool wait, ss_line_kind *kind, ss_error *err)
{
    ss_text_line line;
    r->row.count = 0;
    do {
        SS_TRY(ss_next_line(r->source, wait, &line, err));
        SS_TRY(take_line(r, &line, err));
    } while (line.kind != SS_LINE_STALLED && line.kind != SS_LINE_END && r->row.count == 0);
    *kind = line.kind;
    for (size_t c = 0; line.kind == SS_LINE_END && c < r->layout->columns; c++)
        SS_TRY(ss_thousands_check(&r->layout->column[c].thousands, r->source, true, err));
    if (line.kind != SS_LINE_CONTENT)
        return SS_OK;
    if (r->blank_line && r->layout->columns == 1)
        ss_note_occurrence(&r->blanks, r->blank_line);
    r->blank_line = 0;
    r->text = line.text;
    r->is_piece = line.piece;
    return SS_OK;
}

/* That is how a spreadsheet saves an empty cell of its only column. A few do no harm, and nor do
 * those of a text that is double-spaced. */
void ss_review_blanks(const ss_rows *r, uint64_t samples)
{

    uint64_t count = r->blanks.count;
    ss_flaw *flaw = NULL;
    if (count > 0)
        flaw = ss_warn(r->warnings, SS_WARN_BLANK, r->blanks.line,
                       "blank lines stand between samples; write NA for a missing value");
    if (r->layout->headers > 0 && count > 2 && (double)count > SS_HARMLESS_GAPS * (double)samples &&
        count + 1 < samples)
        ss_spoil(flaw);
}

static ss_bookmark hold_row(ss_rows *r)
{
    r->source->holding = true;
    return (ss_bookmark){.text = (size_t)(r->text - r->source->data), .number = r->source->line};
}

/* These let a caller look at later rows, and then make the current one current again. */
static ss_status return_to_row(ss_rows *r, ss_bookmark place, ss_error *err)
{
    ss_line_kind kind;
    ss_go_back(r->source, place);
    SS_TRY(ss_next_row(r, true, &kind, err));
    r->source->line = place.number;
    r->source->holding = false;
    return SS_OK;
}

/* Some rows are no samples: the totals that close a table, other text, and a header that comes
 * again. Their labels may be in any language, so the lack of a time counts for most. */

/* sar ends with a row of means for each interface. */
enum { MOST_CLOSING_ROWS = 64 };

/* A clock is a time even in a date that cannot be read. */
static bool has_time(const ss_rows *r, size_t c)
{
    const ss_date_style *style = &r->layout->column[c].dates;
    ss_date date;
    char text[SS_LONGEST_DATE];
    ss_field_copy(ss_row_field(r, c), text, sizeof text);
    return ss_has_clock(text) ||
           (style->form ? ss_date_in_row(r->layout, style, &r->row, ss_row_place(r, c), NULL, &date)
                        : ss_is_number_or_time(ss_row_field(r, c)));
}

/* One that starts with digits, as "95th percentile" does, has more letters than a damaged time. */
static bool is_label(ss_field field)
{
    size_t letters = 0;
    for (size_t i = 0; i < field.length; i++)
        letters += field.text[i] >= 'A' || field.text[i] & 0x80;
    return !ss_starts_like_number(field) || 2 * letters > field.length;
}

static bool holds(const ss_rows *r, size_t c, const char *wanted, size_t size)
{
    char text[SS_NAME_SIZE];
    ss_field_copy(ss_row_field(r, c), text, size);
    return strcmp(text, wanted) == 0;
}

/* A row that has only lost its time has no label, and its numbers are no sums of those above. */
static bool may_be_total(const ss_rows *r, size_t time_column)
{
    bool has_sample = false;
    for (size_t c = 0; c < r->layout->columns; c++) {
        const ss_column *column = &r->layout->column[c];
        ss_number_style style = column->style;
        ss_cell cell;
        ss_cell_read(&cell, ss_row_field(r, c), &style);
        bool is_number = cell.kind == SS_CELL_NUMBER;
        if (is_number && ss_is_total_of(&column->totals, cell.value))
            return true;
        if (cell.kind == SS_CELL_TEXT && (c <= time_column || column->kind != SS_COLUMN_TEXT))
            return c == time_column || !holds(r, c, column->example, sizeof column->example);
        has_sample |= is_number && column->is_asked_for;
    }
    return !has_sample;
}

ss_status ss_pass_closing_rows(ss_rows *r, size_t time_column, bool *passed, ss_error *err)
{
    char label[32];
    uint64_t first = r->source->line, count = 0;
    ss_line_kind kind = SS_LINE_CONTENT;
    *passed = false;
    if (!is_label(ss_row_field(r, time_column)) || has_time(r, time_column) ||
        !may_be_total(r, time_column))
        return SS_OK;
    ss_field_copy(ss_row_field(r, time_column), label, sizeof label);
    ss_bookmark here = hold_row(r);
    for (; kind == SS_LINE_CONTENT && count < MOST_CLOSING_ROWS && !has_time(r, time_column);
         count++)
        SS_TRY(ss_next_row(r, true, &kind, err));
    *passed = kind == SS_LINE_END;
    if (!*passed)
        return return_to_row(r, here, err);
    r->source->holding = false;
    char rows[64] = "the last row has no time, and is left out as a total";
    if (count > 1)
        snprintf(rows, sizeof rows, "the last %d rows have no time, and are left out as totals",
                 (int)count);
    ss_warn(r->warnings, SS_WARN_CLOSING, first, *label ? "%s; this one says '%s'" : "%s%s", rows,
            label);
    return SS_OK;
}

/* sar writes the time in its header, so only the names of the numbers are compared. */
static bool repeats_header(const ss_rows *r)
{
    size_t names = 0;
    for (size_t c = 0; c < r->layout->columns; c++) {
        const ss_column *column = &r->layout->column[c];
        if (column->kind != SS_COLUMN_NUMBERS || !*column->name[0])
            continue;
        if (ss_starts_like_number(ss_row_field(r, c)) ||
            !holds(r, c, column->name[0], SS_NAME_SIZE))
            return false;
        names++;
    }
    return names > 0;
}

/* A column that had one value under the first header, and has another now, names the tables. */
ss_status ss_pass_repeated_header(ss_rows *r, bool is_timed, bool *passed, ss_error *err)
{
    ss_line_kind kind;
    *passed = r->layout->columns > 1 && repeats_header(r);
    if (!*passed)
        return SS_OK;
    r->breaks++;
    char key[sizeof r->warnings->last_told.key] = "";
    ss_bookmark here = hold_row(r);
    SS_TRY(ss_next_row(r, true, &kind, err));
    for (size_t c = 0; kind == SS_LINE_CONTENT && c < r->layout->columns && !*key; c++) {
        const ss_column *column = &r->layout->column[c];
        if (!column->is_constant || column->is_asked_for || column->dates.form ||
            !(column->kind == SS_COLUMN_TEXT || ss_names_series(column->name[0])) ||
            holds(r, c, column->example, sizeof column->example))
            continue;
        ss_refer_to_column(r->layout, c, key, sizeof key);
        ss_append(key, sizeof key, "=%s", column->example);
    }
    SS_TRY(return_to_row(r, here, err));
    if (*key)
        return refuse_mixture(r, "the header comes again here, and another table starts", key, err);
    if (!is_timed)
        return SS_FAIL_AT_BECAUSE(r->source, err, SS_CAUSE_END_OF_TABLE,
                                  "the header comes again here, so another table may start");
    return SS_OK;
}

/* Spreadsheets end a table with its totals, which would pass for one more sample. */
static bool is_summary_row(const ss_rows *r)
{
    static const char *const labels[] = {"total", "totals", "grand total",
                                         "sum",   "mean",   "average"};
    const ss_column *first = r->layout->column;
    char text[16];
    if (r->layout->columns < 2 || r->row.field[0].length < 3 || ss_is_digit(*r->row.field[0].text))
        return false;
    ss_field_copy(r->row.field[0], text, sizeof text);
    text[strcspn(text, ":")] = '\0';
    size_t doubted = first->kind == SS_COLUMN_TEXT ? 3 : SS_LENGTH(labels);
    for (size_t i = 0; i < doubted; i++)
        if (ss_same_name(text, labels[i], true))
            return !ss_same_name(first->example, text, true);
    return false;
}

/* Words alone, where a row would start with a number or have other cells, as in "Summary". */
static bool starts_other_text(const ss_rows *r)
{
    const ss_layout *layout = r->layout;
    bool words_belong =
        layout->column[0].kind == SS_COLUMN_TEXT || layout->column[0].kind == SS_COLUMN_EMPTY;
    if (layout->columns < 2 ||
        (words_belong && (layout->delimiter != SS_BLANKS || r->row.count == layout->columns)))
        return false;
    return ss_is_word(r->row.field[0]) && !ss_row_has(&r->row, ss_is_value);
}

ss_status ss_refuse_end_of_table(const ss_rows *r, ss_error *err)
{
    if (is_summary_row(r))
        return SS_FAIL_AT_BECAUSE(r->source, err, SS_CAUSE_ROW_OF_TOTALS,
                                  "this row sums up the others, and is no sample");
    if (starts_other_text(r))
        return SS_FAIL_AT_BECAUSE(
            r->source, err, SS_CAUSE_END_OF_TABLE,
            "the table ends above this line, and '%.*s' starts other text or another table",
            (int)ss_min(r->row.field[0].length, 24), r->row.field[0].text);
    return SS_OK;
}
