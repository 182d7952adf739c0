/* Samples from text. */
#include "core/memory.h"
#include "io/reader.h"

#include <math.h>
#include <string.h>

static ss_number_style *style_of_series(ss_reader *r)
{
    return r->whole_rows || r->layout.columns == 1 ? &r->layout.style
                                                   : &r->layout.column[r->column].style;
}

/* Takes lines that hold one plain number and nothing else, for as long as they come. */
static size_t read_plain_lines(ss_reader *r, double *x, size_t capacity)
{
    ss_source *s = &r->source;
    const char *first = s->data + s->start, *end = s->data + s->end, *p = first;
    if (s->after_cr && p < end && *p == '\n')
        p++;
    size_t n = ss_decimal_parse_lines(&p, end, x, capacity);
    if (n == 0)
        return 0;
    if (!r->layout.style.mark && memchr(first, '.', (size_t)(p - first)))
        r->layout.style.mark = '.';
    s->start += (size_t)(p - first);
    s->line += n;
    s->after_cr = false;
    r->previous = x[n - 1];
    return n;
}

static bool expects_plain_lines(const ss_reader *r)
{
    return r->layout.columns == 1 && r->layout.style.mark != ',' && !r->layout.style.wary &&
           !r->source.inside_line && !r->blank_line;
}

/* A report may hold different quantities in one column. */
static void note_mixed_rows(ss_reader *r)
{
    for (size_t c = 0; c < ss_min(ss_min(2, r->column), r->row.count); c++) {
        const ss_column *key = &r->layout.column[c];
        if (key->is_key && strcmp(ss_reader_text(r, c), key->example) != 0)
            ss_reader_note(r, SS_NOTE_MIXED, r->source.line,
                           "rows of different metrics, methods or buffers are read as one series");
    }
}

/* Sets the fields of the new row that belong to the series: [next_field, row.count). */
static void start_row(ss_reader *r)
{
    r->next_field = 0;
    if (!r->whole_rows) {
        note_mixed_rows(r);
        r->row.field[0] = ss_table_field(r, r->column);
        r->row.count = 1;
        return;
    }
    /* A delimiter may end a row. */
    if (r->row.count > 1 && r->row.field[r->row.count - 1].length == 0 &&
        (r->row.count != r->layout.columns ||
         r->layout.column[r->row.count - 1].kind == SS_COLUMN_EMPTY))
        r->row.count--;
    if (r->row.count > 1 && !r->chosen[0])
        ss_reader_note(
            r, SS_NOTE_ROWS, r->source.line,
            "several numbers on a line are read in order, as one series; `column=N` picks a "
            "column, and `column=all` confirms this");
}

ss_status ss_read_text(ss_reader *r, double *x, size_t capacity, size_t *count, ss_error *err)
{
    if (r->layout.columns == 0)
        return SS_OK;
    SS_TRY(ss_table_select(r, err));
    while (*count < capacity) {
        if (r->next_field < r->row.count) {
            ss_cell cell;
            SS_TRY(ss_table_value(r, r->row.field[r->next_field++], &cell, style_of_series(r),
                                  &r->previous, err));
            if (!isnan(cell.value))
                x[(*count)++] = cell.value;
            continue;
        }
        if (expects_plain_lines(r))
            *count += read_plain_lines(r, x + *count, capacity - *count);
        if (*count == capacity)
            break;
        ss_line_kind kind;
        SS_TRY(ss_table_next_row(r, *count == 0, &kind, err));
        if (kind != SS_LINE_CONTENT)
            break;
        start_row(r);
    }
    return SS_OK;
}
