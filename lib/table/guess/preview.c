#include "table/guess/preview.h"

enum { ENOUGH_ROWS = 40 };

/* One plain number, or a row of them with a column chosen, needs no look ahead: a slow writer is
 * not kept waiting. */
static ss_status first_line_is_plain(ss_preview *p, bool *plain)
{
    ss_text_line line = p->line[0];
    SS_TRY(ss_split(&p->row[0], line.text, line.length, SS_BLANKS, p->err));
    size_t count = p->row[0].count;
    *plain = p->columns_needed ? count >= p->columns_needed : count == 1;
    for (size_t i = 0; i < count; i++)
        *plain &= ss_cell_kind_of(p->row[0].field[i]) == SS_CELL_NUMBER;
    *plain &= !memchr(line.text, ',', line.length);
    return SS_OK;
}

/* A header that is marked as one comes before other comments. Else it is the last. */
static void keep_comment(ss_preview *p, ss_text_line line)
{
    ss_layout *layout = p->layout;
    size_t skipped = ss_header_mark(line);
    ss_names_variable(line, layout->variable, sizeof layout->variable);
    if (line.length >= SS_LONGEST_COMMENT || (*layout->marked_header && !skipped))
        return;
    memcpy(p->comment, line.text + skipped, line.length - skipped);
    p->comment[line.length - skipped] = '\0';
    if (skipped)
        snprintf(layout->marked_header, sizeof layout->marked_header, "%.*s", (int)line.length,
                 line.text);
}

/* Whether a line that starts as a comment does has the shape of the line above it. */
static bool continues_table(ss_preview *p, ss_text_line line)
{
    const ss_text_line *above = &p->line[p->n - 1];
    for (const char *delimiter = ",;\t| "; *delimiter; delimiter++) {
        ss_preview_split(p, &p->spare[0], p->source->data + p->place[p->n - 1].text, above->length,
                         *delimiter);
        ss_preview_split(p, &p->spare[1], line.text, line.length, *delimiter);
        if (ss_is_marked_row(&p->spare[1], p->spare[0].count, *delimiter) &&
            !ss_is_value(*p->spare[0].field))
            return true;
    }
    return false;
}

ss_status ss_preview_gather(ss_preview *p)
{
    ss_source *in = p->source;
    bool plain = false;
    p->n = 0;
    in->holding = false;
    for (size_t with_digits = 0; !plain && with_digits < ENOUGH_ROWS && p->n < SS_SAMPLE_LINES;) {
        ss_bookmark place = {.lines_before = in->line, .inside_line = in->inside_line};
        ss_text_line line;
        SS_TRY(ss_next_line(in, true, &line, p->err));
        if (line.kind == SS_LINE_END)
            break;
        if (line.kind == SS_LINE_COMMENT && p->n == 0) {
            SS_TRY(ss_take_axis_comment(in, line, &p->layout->axis, false, p->err));
            if (!*p->layout->axis.unit)
                keep_comment(p, line);
        }
        bool wanted = line.kind == SS_LINE_CONTENT;
        if (line.kind == SS_LINE_COMMENT && p->is_picked)
            wanted = p->filter->is_bound;
        else if (line.kind == SS_LINE_COMMENT && p->n > 0)
            wanted = continues_table(p, line);
        if (wanted && ss_filter_is_active(p->filter)) {
            ss_fields *row = &p->row[p->n];
            SS_TRY(ss_split(row, line.text, line.length, p->layout->delimiter, p->err));
            wanted = ss_filter_takes(p->filter, row) &&
                     (line.kind == SS_LINE_CONTENT || ss_takes_marked_row(p->layout, row));
        }
        if (wanted) {
            in->holding = true;
            place.text = (size_t)(line.text - in->data);
            place.number = in->line;
            p->place[p->n] = place;
            p->line[p->n++] = line;
            with_digits += ss_has_digit(line);
            if (p->n == 1)
                SS_TRY(first_line_is_plain(p, &plain));
        }
        if (p->n > 0 && in->start - p->place[0].text > SS_LONGEST_LINE / 2)
            break;
    }
    for (size_t i = 0; i < p->n; i++)
        p->line[i].text = in->data + p->place[i].text;
    return SS_OK;
}

ss_status ss_preview_pick(ss_preview *p)
{
    p->is_picked = true;
    p->first_row = 0;
    ss_go_back(p->source, p->place[0]);
    return ss_preview_gather(p);
}

void ss_preview_split(ss_preview *p, ss_fields *row, const char *text, size_t length,
                      char delimiter)
{
    row->count = 0;
    if (p->status == SS_OK)
        p->status = ss_split(row, text, length, delimiter, p->err);
}

size_t ss_count_cells(const ss_preview *p, size_t c, bool (*test)(ss_field))
{
    size_t count = 0;
    for (size_t i = p->first_row; i < p->n; i++)
        count += p->row[i].count == p->layout->columns && test(p->row[i].field[c]);
    return count;
}

bool ss_rises_steadily(const double *x, size_t n)
{
    size_t rises = 0, falls = 0;
    for (size_t i = 1; i < n; i++) {
        rises += x[i] > x[i - 1];
        falls += x[i] < x[i - 1];
    }
    return (n >= 3 && x[n - 1] > x[0] && 10 * falls < rises) || (n >= 20 && falls == 0);
}
