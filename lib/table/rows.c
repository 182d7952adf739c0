/* Finds the rows of a table: lines that are no data are passed over, and misshapen rows refused. */
#include "table/rows.h"

#include <ctype.h>

/* What a cell looks like: a number, a date, or text by the kind of its first character. */
static int look_of(ss_field field)
{
    int first = field.length > 0 ? (unsigned char)*field.text : 0;
    if (ss_is_value(field))
        return ss_is_date(field) ? 'D' : 'N';
    if (isalpha(first) || first >= 0x80)
        return 'a';
    return isdigit(first) ? '0' : first;
}

static int misfits(const ss_rows *r, size_t c, size_t place)
{
    const ss_column *column = &r->layout->column[c];
    ss_field example = {column->example, strlen(column->example), false};
    int usual = column->kind == SS_COLUMN_NUMBERS && !column->is_constant ? 'N' : look_of(example);
    return look_of(ss_without_label(r->row.field[place])) != usual;
}

/* A row of another length has gained or lost cells at some place k. The cells before it are in
 * their columns, and the rest count from the right. The place is where the fewest cells misfit, and
 * the row is misshapen if that leaves doubt about a column that is read. */
static void align(ss_rows *r)
{
    const ss_layout *layout = r->layout;
    size_t columns = layout->columns, count = r->row.count, lost = columns - ss_min(count, columns);
    /* A log starts with its time, and a simulator's trace has that second. */
    size_t fixed = layout->column->kind == SS_COLUMN_TIMES || layout->first_column_rises;
    fixed = ss_min(layout->dialect == SS_SIMULATOR_EVENTS ? 2 : fixed, columns - lost);
    size_t least = fixed, most = fixed;
    int cost = 0;
    for (size_t k = least; k + lost < columns; k++) {
        cost += misfits(r, k, k) - misfits(r, k + lost, k + lost + count - columns);
        least = cost < 0 ? k + 1 : least;
        most = cost <= 0 ? k + 1 : most;
        cost = cost < 0 ? 0 : cost;
    }
    /* Among numbers alone, a cell in between is damage. */
    least = layout->words == 0 && least < columns ? fixed : least;
    r->shifted = most;
    for (size_t c = most + lost; c-- > least;) {
        bool is_read = layout->column[c].is_asked_for;
        r->is_misshapen |= is_read && !layout->column[c].from_right;
        r->shifted = is_read ? least : r->shifted;
    }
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

/* A unit that stands apart in some rows would be lost from its number. */
ss_status ss_check_row(const ss_rows *r, ss_error *err)
{
    const ss_layout *layout = r->layout;
    if (r->is_piece || r->row.count > SS_MOST_COLUMNS)
        return SS_FAIL_AT(r->source, err, "a row of a table is at most 1 MiB and %d columns long",
                          SS_MOST_COLUMNS);
    for (size_t c = 0; r->row.count > layout->columns && c < layout->columns; c++)
        if (layout->column[c].is_asked_for && layout->column[c].kind == SS_COLUMN_NUMBERS &&
            layout->column[c].units == SS_NO_UNITS &&
            ss_is_unit_field(ss_row_field_at(r, ss_row_place(r, c) + 1)))
            return SS_FAIL_AT_BECAUSE(
                r->source, err, SS_CAUSE_SCALED_NUMBER,
                "a number here has a unit after it, and the others have none");
    if (!r->is_misshapen)
        return SS_OK;
    if (layout->dialect == SS_SIMULATOR_EVENTS && !ss_filter_is_active(&r->filter))
        return refuse_mixture(r, "this event has other fields, as the trace mixes several types",
                              "1=r", err);
    return SS_FAIL_AT(
        r->source, err,
        "this row has %zu field%s where the others have %zu, so its columns are in doubt; "
        "write NA for a missing value, put quotes round a cell of several words, or see "
        "`delimiter`",
        r->row.count, r->row.count == 1 ? "" : "s", layout->columns);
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

static ss_status take_comment(ss_rows *r, ss_text_line line, ss_error *err)
{
    if (changes_header(r->layout, line))
        return SS_FAIL_AT_BECAUSE(r->source, err, SS_CAUSE_END_OF_TABLE,
                                  "another table starts here, with other fields");
    note_variable(r, line);
    return ss_take_axis_comment(r->source, line, &r->layout->axis, true, err);
}

/* Between delimiters a short row just lacks its last cells. */
static ss_status take_line(ss_rows *r, ss_text_line *line, ss_error *err)
{
    const ss_layout *layout = r->layout;
    size_t columns = layout->columns;
    if (line->kind == SS_LINE_STALLED || line->kind == SS_LINE_END ||
        (columns > 1 && ss_is_rule(line)))
        return SS_OK;
    r->row.words = layout->words;
    SS_TRY(ss_split(&r->row, line->text, line->length, layout->delimiter, err));
    if (line->kind == SS_LINE_COMMENT && ss_takes_marked_row(layout, &r->row))
        line->kind = SS_LINE_CONTENT;
    if (line->kind == SS_LINE_COMMENT)
        SS_TRY(take_comment(r, *line, err));
    else if (line->kind == SS_LINE_BLANK || (columns > 1 && ss_fields_used(&r->row) == 0))
        r->blank_line = r->blank_line ? r->blank_line : r->source->line;
    bool is_row = line->kind == SS_LINE_CONTENT && (columns == 1 || ss_fields_used(&r->row) > 0);
    r->breaks += !is_row;
    if (!is_row || (ss_filter_is_active(&r->filter) && !ss_filter_takes(&r->filter, &r->row)))
        r->row.count = 0;
    r->shifted = SIZE_MAX;
    r->is_misshapen = false;
    if (r->row.count > 0 && !r->choice->whole_rows &&
        (layout->delimiter == SS_BLANKS ? r->row.count != columns
                                        : ss_fields_used(&r->row) > columns))
        align(r);
    for (size_t c = 0; layout->has_labels && c < columns; c++)
        if (*layout->column[c].label && ss_row_place(r, c) < r->row.count)
            ss_remove_label(&r->row.field[ss_row_place(r, c)], layout->column[c].label);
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

/* This and the next let a caller look at later rows, and then come back. */
static ss_bookmark hold_row(ss_rows *r)
{
    r->source->holding = true;
    return (ss_bookmark){.text = (size_t)(r->text - r->source->data), .number = r->source->line};
}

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
    const ss_column *first = r->layout->column;
    char text[16];
    if (r->layout->columns < 2 || r->row.field[0].length < 3 || ss_is_digit(*r->row.field[0].text))
        return false;
    ss_field_copy(r->row.field[0], text, sizeof text);
    text[strcspn(text, ":")] = '\0';
    const char *labels = first->kind == SS_COLUMN_TEXT
                             ? "total|totals|grand total"
                             : "total|totals|grand total|sum|mean|average";
    return ss_is_among(text, labels) && !ss_same_name(first->example, text, true);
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
    if (*r->text == '[' && holds(r, 0, "[SUM]", SS_NAME_SIZE) && !ss_filter_is_active(&r->filter))
        return refuse_mixture(r, "this row adds up the streams above it", "1=[SUM]", err);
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
