#include "packet/marks.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

ss_status ss_choose_marks(ss_mark_queue *q, ss_reader *reader, const char *names, ss_error *err)
{
    for (const char *next; names; names = next ? next + 1 : NULL) {
        char name[256] = "";
        size_t m = q->marks.count;
        next = strchr(names, ',');
        if (m == SS_MOST_MARKS)
            return SS_FAIL(err, SS_INVALID, "`marks` takes at most %d columns", SS_MOST_MARKS);
        ss_append(name, sizeof name, "%.*s", (int)ss_min(strcspn(names, ","), sizeof name), names);
        SS_TRY(ss_reader_find_column(reader, name, &q->column[m], err));
        const char *heading = ss_reader_column_name(reader, q->column[m]);
        ss_make_word(q->marks.mark[q->marks.count++].name, *heading ? heading : name);
    }
    return SS_OK;
}

static ss_status read_word(ss_mark *mark, const char *text, double *place, ss_error *err)
{
    char word[SS_WORD_SIZE];
    size_t i = 0;
    if (strlen(text) >= sizeof word)
        return SS_FAIL(err, SS_BAD_DATA, "a word of the mark %s has more than %zu bytes",
                       mark->name, sizeof word - 1);
    ss_make_word(word, text);
    while (i < mark->words && strcmp(mark->word[i], word) != 0)
        i++;
    if (i == SS_MOST_WORDS)
        return SS_FAIL(err, SS_BAD_DATA,
                       "the mark %s has more than %d different words; group them, or leave it out",
                       mark->name, SS_MOST_WORDS);
    if (i == mark->words)
        memcpy(mark->word[mark->words++], word, sizeof word);
    *place = (double)i;
    return SS_OK;
}

ss_status ss_hold_marks(ss_mark_queue *q, ss_reader *reader, const char *name, bool *known,
                        ss_error *err)
{
    ss_marked_row row = {.line = ss_reader_line(reader)};
    for (size_t m = 0; m < q->marks.count; m++) {
        if (!q->is_word[m]) {
            SS_TRY(ss_reader_number(reader, q->column[m], &row.mark[m], err));
        } else if (read_word(&q->marks.mark[m], ss_reader_text(reader, q->column[m]), &row.mark[m],
                             err) != SS_OK) {
            ss_prefix_message(err, "%s:%.0f", name, (double)row.line);
            return SS_BAD_DATA;
        }
        *known &= !isnan(row.mark[m]);
    }
    if (q->first > q->end / 2) {
        memmove(q->row, q->row + q->first, (q->end - q->first) * sizeof *q->row);
        q->end -= q->first;
        q->first = 0;
    }
    SS_RESERVE(q->row, q->capacity, q->end + 1, err);
    q->row[q->end] = row;
    q->end += *known;
    return SS_OK;
}

void ss_take_marks(ss_mark_queue *q, uint64_t line, double *mark)
{
    ss_marked_row *row = q->row + q->first;
    while (row->line != line)
        row++;
    memcpy(mark, row->mark, sizeof row->mark);
    row->line = 0;
    while (q->first < q->end && q->row[q->first].line == 0)
        q->first++;
}
