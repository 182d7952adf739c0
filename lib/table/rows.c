#include "table/rows.h"

#include "core/memory.h"

#include <string.h>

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

ss_status ss_refuse_mixture(const ss_rows *r, const char *problem, const char *key, ss_error *err)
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
        return ss_refuse_mixture(r, "this event has other fields, as the trace mixes several types",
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
    ss_flaw *flaw = ss_warn(r->warnings, SS_NOTE_VARIABLES, r->source->line,
                            "the saved variable '%.40s' is joined to '%.40s' above it", name,
                            r->layout->variable);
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
    if (line->kind == SS_LINE_BLANK && !r->blank_line)
        r->blank_line = r->source->line;
    if (line->kind == SS_LINE_COMMENT && changes_header(r->layout, *line))
        return SS_FAIL_AT_BECAUSE(r->source, err, SS_CAUSE_END_OF_TABLE,
                                  "another table starts here, with other fields");
    if (line->kind == SS_LINE_COMMENT)
        note_variable(r, *line);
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
    /* That is how a spreadsheet saves an empty cell of its only column. */
    if (r->blank_line && r->layout->columns == 1)
        ss_warn(r->warnings, SS_NOTE_BLANK, r->blank_line,
                "blank lines between samples are passed over; write NA for a missing value");
    r->blank_line = 0;
    r->text = line.text;
    r->is_piece = line.piece;
    return SS_OK;
}

ss_bookmark ss_hold_row(ss_rows *r)
{
    r->source->holding = true;
    return (ss_bookmark){.text = (size_t)(r->text - r->source->data), .number = r->source->line};
}

ss_status ss_return_to_row(ss_rows *r, ss_bookmark place, ss_error *err)
{
    ss_line_kind kind;
    ss_go_back(r->source, place);
    SS_TRY(ss_next_row(r, true, &kind, err));
    r->source->line = place.number;
    r->source->holding = false;
    return SS_OK;
}
