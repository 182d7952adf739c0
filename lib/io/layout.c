#include "io/layout.h"

#include "core/memory.h"
#include "io/delimiter.h"

#include <math.h>
#include <string.h>

enum { ENOUGH_ROWS = 40, LONGEST_COMMENT = 4096 };

/* Where a line lies, to come back to it. */
typedef struct {
    size_t text;
    uint64_t lines_before, number;
    bool inside_line;
} bookmark;

typedef struct {
    ss_source *source;
    ss_layout *layout;
    ss_error *err;
    size_t n, first_row, usual_count;
    ss_text_line line[SS_SAMPLE_LINES];
    bookmark place[SS_SAMPLE_LINES];
    ss_fields row[SS_SAMPLE_LINES], scratch;
    char comment[LONGEST_COMMENT]; /* the last one above all content */
} sample;

static bool starts_like_number(ss_field field)
{
    size_t i = 0;
    while (i < field.length && i < 2 && strchr("+-.", field.text[i]))
        i++;
    return i < field.length && ss_is_digit(field.text[i]);
}

/* Text that is no damaged number. */
static bool is_word(ss_field field)
{
    return !starts_like_number(field) && ss_cell_kind_of(field) == SS_CELL_TEXT;
}

static bool has(const ss_fields *row, bool (*test)(ss_field))
{
    for (size_t i = 0; i < row->count; i++)
        if (test(row->field[i]))
            return true;
    return false;
}

/* One plain number, or a row of them with a column chosen, needs no look ahead: a slow writer is
 * not kept waiting. */
static ss_status speaks_for_itself(sample *s, ss_text_line line, bool *plain)
{
    SS_TRY(ss_split(&s->scratch, line.text, line.length, SS_BLANKS, s->err));
    size_t count = s->scratch.count, needed = s->layout->columns_needed;
    *plain = needed ? count >= needed : count == 1;
    for (size_t i = 0; i < count; i++)
        *plain &= ss_cell_kind_of(s->scratch.field[i]) == SS_CELL_NUMBER;
    *plain &= !memchr(line.text, ',', line.length);
    return SS_OK;
}

static ss_status gather(sample *s)
{
    ss_source *in = s->source;
    bool plain = false;
    for (size_t with_digits = 0; !plain && with_digits < ENOUGH_ROWS && s->n < SS_SAMPLE_LINES;) {
        bookmark place = {.lines_before = in->line, .inside_line = in->inside_line};
        ss_text_line line;
        SS_TRY(ss_next_line(in, true, &line, s->err));
        if (line.kind == SS_LINE_END)
            break;
        if (line.kind == SS_LINE_COMMENT && s->n == 0 && line.length < LONGEST_COMMENT) {
            memcpy(s->comment, line.text, line.length);
            s->comment[line.length] = '\0';
        }
        if (line.kind == SS_LINE_CONTENT) {
            in->holding = true;
            place.text = (size_t)(line.text - in->data);
            place.number = in->line;
            s->place[s->n] = place;
            s->line[s->n++] = line;
            with_digits += ss_has_digit(line);
            if (s->n == 1)
                SS_TRY(speaks_for_itself(s, line, &plain));
        }
        if (s->n > 0 && in->start - s->place[0].text > SS_LONGEST_LINE / 2)
            break;
    }
    for (size_t i = 0; i < s->n; i++)
        s->line[i].text = in->data + s->place[i].text;
    return SS_OK;
}

ss_status ss_refuse_ambiguous(const ss_source *source, ss_field field, bool maybe_columns,
                              ss_error *err)
{
    char text[48];
    ss_field_copy(field, text, sizeof text);
    bool comma = strchr(text, ',');
    return SS_FAIL_AT(source, err,
                      "'%s' is ambiguous: give --decimal %s if the %s is a decimal mark, "
                      "--decimal %s if it separates thousands%s",
                      text, comma ? "comma" : "point", comma ? "comma" : "point",
                      comma ? "point" : "comma",
                      maybe_columns ? ", or --delimiter , if it separates values" : "");
}

static ss_status split_rows(sample *s)
{
    ss_layout *layout = s->layout;
    size_t doubtful = 0;
    if (!layout->delimiter)
        SS_TRY(ss_guess_delimiter(s->line, s->n, layout->style.mark != 0, layout->columns_needed,
                                  &layout->delimiter, &doubtful, s->err));
    if (!layout->delimiter) {
        s->source->line = s->place[doubtful].number;
        ss_field whole = {s->line[doubtful].text, s->line[doubtful].length, false};
        return ss_refuse_ambiguous(s->source, whole, true, s->err);
    }
    for (size_t i = 0; i < s->n; i++)
        SS_TRY(ss_split(&s->row[i], s->line[i].text, s->line[i].length, layout->delimiter, s->err));
    return SS_OK;
}

/* The commonest count among rows with a number; a tie goes to the later. */
static void find_usual_count(sample *s)
{
    bool numeric[SS_SAMPLE_LINES];
    for (size_t i = 0; i < s->n; i++)
        numeric[i] = has(&s->row[i], ss_is_number_or_time);
    s->usual_count = ss_max(1, s->row[s->n - 1].count);
    for (size_t i = 0, most = 1; i < s->n; i++) {
        size_t votes = 0;
        for (size_t j = 0; numeric[i] && j < s->n; j++)
            votes += numeric[j] && s->row[j].count == s->row[i].count;
        if (votes >= most) {
            most = votes;
            s->usual_count = s->row[i].count;
        }
    }
}

/* Judged by the later rows, which titles and headers do not reach. */
static ss_column_kind kind_of_column(const sample *s, size_t column)
{
    size_t numbers = 0, times = 0, words = 0, rows = 0;
    for (size_t i = s->n; i-- > 0 && (i >= s->n / 2 || rows == 0);) {
        if (s->row[i].count != s->usual_count || !has(&s->row[i], ss_is_number_or_time))
            continue;
        ss_field field = s->row[i].field[column];
        ss_cell_kind kind = ss_cell_kind_of(field);
        bool text = kind == SS_CELL_TEXT;
        rows++;
        numbers += !text && kind != SS_CELL_MISSING;
        times += text && ss_is_number_or_time(field);
        words += text;
    }
    if (rows == 0 || (numbers > 0 && numbers >= words))
        return SS_COLUMN_NUMBERS;
    return words == 0 ? SS_COLUMN_EMPTY : 2 * times > words ? SS_COLUMN_TIMES : SS_COLUMN_TEXT;
}

/* pandas heads unnamed columns 0, 1, ... and leaves the corner empty. */
static bool is_numbered_header(const sample *s, size_t i)
{
    const ss_fields *row = &s->row[i];
    return i == 0 && s->n > 1 && row->count > 1 && row->field[0].length == 0 &&
           s->row[1].count > 0 && s->row[1].field[0].length > 0 && row->field[1].length == 1 &&
           row->field[1].text[0] == '0';
}

static bool is_heading(const sample *s, size_t i)
{
    const ss_fields *row = &s->row[i];
    bool text_columns = false;
    for (size_t c = 0; c < s->layout->columns; c++) {
        ss_column_kind kind = s->layout->column[c].kind;
        text_columns |= kind == SS_COLUMN_TEXT;
        if (c < row->count && (kind == SS_COLUMN_NUMBERS || kind == SS_COLUMN_TIMES) &&
            is_word(row->field[c]))
            return true;
    }
    if (row->count != s->usual_count && has(row, is_word))
        return !text_columns || !starts_like_number(row->field[0]);
    return is_numbered_header(s, i);
}

/* Under a full header, a full row with a number in it is data, however damaged. */
static bool follows_header(const sample *s, size_t i)
{
    return i > 0 && s->first_row == i && s->usual_count > 1 && s->row[i].count == s->usual_count &&
           ss_fields_used(&s->row[i - 1]) == s->usual_count &&
           has(&s->row[i], ss_is_number_or_time) && s->layout->delimiter != SS_BLANKS;
}

/* A line with no number, such as "Title,,", is a heading too if a sure one follows. */
static void find_first_row(sample *s)
{
    for (size_t i = 0; i < s->n && !follows_header(s, i); i++) {
        if (is_heading(s, i))
            s->first_row = i + 1;
        else if (has(&s->row[i], ss_is_number_or_time) || !has(&s->row[i], is_word))
            break;
    }
    /* With nothing but headings, let the last of them be refused as data. */
    s->first_row = ss_min(s->first_row, s->n - 1);
    size_t above = s->first_row - 1;
    if (s->first_row > 0 && has(&s->row[above], ss_is_number_or_time) &&
        !is_numbered_header(s, above))
        s->layout->doubtful_title = s->place[above].number;
}

static ss_status try_header(sample *s, const char *text, size_t length)
{
    ss_layout *layout = s->layout;
    const char ways[] = {layout->delimiter, SS_WIDE_BLANKS, SS_BLANKS};
    for (size_t way = 0; way < sizeof ways && layout->headers < SS_HEADERS; way++) {
        ss_fields *names = &s->scratch;
        SS_TRY(ss_split(names, text, length, ways[way], s->err));
        size_t used = ss_fields_used(names);
        /* R gives its column of row names no heading. */
        size_t shift = used + 1 == layout->columns && used == names->count && used > 0 &&
                       names->field[0].quoted && layout->column[0].kind != SS_COLUMN_EMPTY;
        bool fits = used + shift == layout->columns ||
                    (used + 1 == layout->columns && layout->column[used].kind == SS_COLUMN_EMPTY);
        if (!fits || used == 0 ||
            (names->field[0].length > 1 && names->field[0].text[1] == '-' &&
             names->field[0].text[0] == '-'))
            continue;
        for (size_t c = 0; c < used; c++)
            ss_field_copy(names->field[c], layout->column[c + shift].name[layout->headers],
                          SS_NAME_SIZE);
        layout->headers++;
        break;
    }
    return SS_OK;
}

static ss_status find_names(sample *s)
{
    for (size_t i = s->first_row; i-- > 0;)
        SS_TRY(try_header(s, s->line[i].text, s->line[i].length));
    const char *comment = s->comment + strspn(s->comment, "#% \t");
    return try_header(s, comment, strlen(comment));
}

/* A number with a decimal comma settles the mark for those that could be read either way. */
static void study_values(sample *s)
{
    ss_layout *layout = s->layout;
    double first_column[SS_SAMPLE_LINES];
    size_t count = 0;
    layout->style.wary = layout->delimiter == ';';
    ss_number_style known = layout->style;
    for (size_t i = s->first_row; i < s->n; i++) {
        for (size_t c = 0; c < ss_min(s->row[i].count, layout->columns); c++) {
            ss_column *column = &layout->column[c];
            ss_number_style style = known;
            ss_cell cell;
            ss_cell_read(&cell, s->row[i].field[c], &style);
            if (column->kind == SS_COLUMN_EMPTY && s->row[i].field[c].length > 0)
                column->kind = cell.kind == SS_CELL_TEXT ? SS_COLUMN_TEXT : SS_COLUMN_NUMBERS;
            if (column->kind == SS_COLUMN_NUMBERS && style.mark &&
                (!layout->style.mark || (style.mark == ',' && layout->style.mark == '.')))
                layout->style = style;
            layout->style.grouping |= style.grouping;
            if (c == 0 && cell.kind == SS_CELL_NUMBER)
                first_column[count++] = cell.value;
            if (i == s->first_row)
                ss_field_copy(s->row[i].field[c], column->example, sizeof column->example);
        }
    }
    layout->first_column_rises = ss_rises_steadily(first_column, count);
}

static void mark_keys(ss_layout *layout)
{
    static const char *const keys[] = {"metric", "method", "buffer", "statistic"};
    for (ss_column *c = layout->column; c < layout->column + layout->columns; c++)
        for (size_t k = 0; k < SS_LENGTH(keys); k++)
            c->is_key |= strcmp(c->name[0], keys[k]) == 0;
}

static ss_status study(sample *s)
{
    ss_layout *layout = s->layout;
    SS_TRY(gather(s));
    if (s->n == 0)
        return SS_OK;
    SS_TRY(split_rows(s));
    find_usual_count(s);
    layout->columns = ss_min(s->usual_count, SS_MOST_COLUMNS);
    SS_ALLOC(layout->column, layout->columns, s->err);
    for (size_t c = 0; c < layout->columns; c++) {
        layout->column[c].kind = kind_of_column(s, c);
        layout->column[c].previous = NAN;
    }
    find_first_row(s);
    study_values(s);
    SS_TRY(find_names(s));
    mark_keys(layout);

    const bookmark *first = &s->place[s->first_row];
    s->source->start = first->text;
    s->source->line = first->lines_before;
    s->source->inside_line = first->inside_line;
    s->source->after_cr = false;
    return SS_OK;
}

ss_status ss_find_layout(ss_source *source, ss_layout *layout, ss_error *err)
{
    SS_AUTO sample *s = NULL;
    SS_ALLOC(s, 1, err);
    s->source = source;
    s->layout = layout;
    s->err = err;
    ss_status status = study(s);
    source->holding = false;
    for (size_t i = 0; i < s->n; i++)
        free(s->row[i].field);
    free(s->scratch.field);
    return status;
}
