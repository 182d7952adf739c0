#include "table/preview.h"

#include <stdlib.h>
#include <string.h>

enum { ENOUGH_ROWS = 40 };

bool ss_row_has(const ss_fields *row, bool (*test)(ss_field))
{
    for (size_t i = 0; i < row->count; i++)
        if (test(row->field[i]))
            return true;
    return false;
}

/* One plain number, or a row of them with a column chosen, needs no look ahead: a slow writer is
 * not kept waiting. */
static ss_status first_line_is_plain(ss_preview *p, size_t needed, bool *plain, ss_error *err)
{
    ss_text_line line = p->line[0];
    SS_TRY(ss_split(&p->row[0], line.text, line.length, SS_BLANKS, err));
    size_t count = p->row[0].count;
    *plain = needed ? count >= needed : count == 1;
    for (size_t i = 0; i < count; i++)
        *plain &= ss_cell_kind_of(p->row[0].field[i]) == SS_CELL_NUMBER;
    *plain &= !memchr(line.text, ',', line.length);
    return SS_OK;
}

static void keep_comment(ss_preview *p, ss_text_line line, ss_layout *layout)
{
    ss_names_variable(line, layout->variable, sizeof layout->variable);
    if (line.length < SS_LONGEST_COMMENT) {
        memcpy(p->comment, line.text, line.length);
        p->comment[line.length] = '\0';
    }
}

ss_status ss_preview_gather(ss_preview *p, ss_source *source, ss_layout *layout,
                            const ss_filter *filter, ss_error *err)
{
    ss_source *in = source;
    bool plain = false;
    p->n = 0;
    in->holding = false;
    for (size_t with_digits = 0; !plain && with_digits < ENOUGH_ROWS && p->n < SS_SAMPLE_LINES;) {
        ss_bookmark place = {.lines_before = in->line, .inside_line = in->inside_line};
        ss_text_line line;
        SS_TRY(ss_next_line(in, true, &line, err));
        if (line.kind == SS_LINE_END)
            break;
        if (line.kind == SS_LINE_COMMENT && p->n == 0)
            keep_comment(p, line, layout);
        bool wanted = line.kind == SS_LINE_CONTENT;
        if (wanted && ss_filter_is_active(filter)) {
            SS_TRY(ss_split(&p->row[p->n], line.text, line.length, layout->delimiter, err));
            wanted = ss_filter_takes(filter, &p->row[p->n]);
        }
        if (wanted) {
            in->holding = true;
            place.text = (size_t)(line.text - in->data);
            place.number = in->line;
            p->place[p->n] = place;
            p->line[p->n++] = line;
            with_digits += ss_has_digit(line);
            if (p->n == 1)
                SS_TRY(first_line_is_plain(p, layout->columns_needed, &plain, err));
        }
        if (p->n > 0 && in->start - p->place[0].text > SS_LONGEST_LINE / 2)
            break;
    }
    for (size_t i = 0; i < p->n; i++)
        p->line[i].text = in->data + p->place[i].text;
    return SS_OK;
}

ss_status ss_preview_split(ss_preview *p, char delimiter, ss_error *err)
{
    for (size_t i = 0; i < p->n; i++)
        SS_TRY(ss_split(&p->row[i], p->line[i].text, p->line[i].length, delimiter, err));
    return SS_OK;
}

void ss_preview_rewind(const ss_preview *p, size_t line, ss_source *source)
{
    const ss_bookmark *place = &p->place[line];
    source->start = place->text;
    source->line = place->lines_before;
    source->inside_line = place->inside_line;
    source->after_cr = false;
}

void ss_preview_release(ss_preview *p)
{
    for (size_t i = 0; i < SS_SAMPLE_LINES; i++)
        free(p->row[i].field);
}
