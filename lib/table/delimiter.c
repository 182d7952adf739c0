#include "table/delimiter.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const ss_text_line *lines;
    size_t n;
    ss_fields row, parts;
    ss_error *err;
} guess;

static size_t count_numbers(const ss_fields *row)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++)
        count += ss_is_value(ss_without_label(row->field[i]));
    return count;
}

static ss_status split(guess *g, ss_fields *row, size_t line, char delimiter)
{
    return ss_split(row, g->lines[line].text, g->lines[line].length, delimiter, g->err);
}

/* Tabs only align a line if a cell between them holds several numbers, or ends in a comma. */
static ss_status tabs_only_align(guess *g, bool *align)
{
    *align = ss_fields_used(&g->row) < 2;
    for (size_t i = 0; i < g->row.count && !*align; i++) {
        ss_field cell = g->row.field[i];
        SS_TRY(ss_split(&g->parts, cell.text, cell.length, SS_BLANKS, g->err));
        *align = !cell.quoted && cell.length > 0 &&
                 (cell.text[cell.length - 1] == ',' ||
                  (g->parts.count > 1 && count_numbers(&g->parts) == g->parts.count));
    }
    return SS_OK;
}

/* Whether the delimiter parts a number from something else in most lines that have a digit.
 * A tie goes by the last such line, as titles come first. */
static ss_status is_usual(guess *g, char delimiter, bool *usual)
{
    int lead = 0;
    bool last = false;
    for (size_t i = 0; i < g->n; i++) {
        bool align = false;
        if (!ss_has_digit(g->lines[i]))
            continue;
        SS_TRY(split(g, &g->row, i, delimiter));
        if (delimiter == '\t')
            SS_TRY(tabs_only_align(g, &align));
        last = g->row.count > 1 && !align && count_numbers(&g->row) > 0;
        lead += last ? 1 : -1;
    }
    *usual = lead > 0 || (lead == 0 && last);
    return SS_OK;
}

typedef struct {
    size_t inside;     /* lines where every comma lies in what could be a number */
    size_t separating; /* lines of numbers where one does not */
    size_t bare;       /* lines of numbers with no comma */
    size_t first_inside, most_words;
    bool all_numbers_separated, only_decimal;
    double leading[SS_SAMPLE_LINES];
} comma_census;

/* Nobody writes the second of two columns as 05, or the first as -0. */
static bool is_surely_decimal(ss_field word)
{
    const char *comma = memchr(word.text, ',', word.length), *end = word.text + word.length;
    return (end - comma > 2 && comma[1] == '0' && comma[2] != '.') ||
           (comma - word.text == 2 && memcmp(word.text, "-0", 2) == 0);
}

static ss_status survey_line(guess *g, size_t line, comma_census *census)
{
    SS_TRY(split(g, &g->row, line, SS_BLANKS));
    SS_TRY(split(g, &g->parts, line, ','));
    size_t inside = 0, separating = 0;
    bool decimal = false;
    for (size_t i = 0; i < g->row.count; i++) {
        ss_field word = g->row.field[i];
        if (word.quoted || !memchr(word.text, ',', word.length))
            continue;
        bool number =
            word.text[0] != ',' && word.text[word.length - 1] != ',' && ss_is_number_or_time(word);
        inside += number;
        separating += !number;
        decimal |= number && is_surely_decimal(word);
    }
    if (separating > 0) {
        size_t numbers = count_numbers(&g->parts);
        census->separating += numbers > 0;
        census->all_numbers_separated |= numbers > 0 && numbers == ss_fields_used(&g->parts);
    } else if (inside > 0) {
        census->first_inside = census->inside ? census->first_inside : line;
        census->only_decimal |= decimal || (g->row.count > 1 && count_numbers(&g->row) > 1);
        census->most_words = g->row.count > census->most_words ? g->row.count : census->most_words;
        ss_decimal_parse(g->row.field[0].text, g->row.field[0].text + g->row.field[0].length,
                         &census->leading[census->inside++]);
    } else if (g->row.count > 0) {
        census->bare += count_numbers(&g->row) == g->row.count;
    }
    return SS_OK;
}

/* Every comma could be part of a number. The line above the data may settle it. */
static ss_status weigh_commas(guess *g, const comma_census *census, size_t columns_needed,
                              char *delimiter)
{
    size_t headings = 0;
    if (census->first_inside > 0 && census->bare == 0) {
        SS_TRY(split(g, &g->row, census->first_inside - 1, ','));
        headings = g->row.count;
    }
    SS_TRY(split(g, &g->row, census->first_inside, ','));
    bool decimal = census->only_decimal || census->bare > 0 ||
                   (headings == 1 && !ss_rises_steadily(census->leading, census->inside));
    if (headings == g->row.count || columns_needed > census->most_words)
        *delimiter = ',';
    else
        *delimiter = decimal ? SS_BLANKS : 0;
    return SS_OK;
}

static ss_status choose(guess *g, bool mark_stated, size_t columns_needed, char *delimiter,
                        size_t *doubtful)
{
    for (const char *candidate = ";\t|"; *candidate; candidate++) {
        bool usual;
        SS_TRY(is_usual(g, *candidate, &usual));
        *delimiter = *candidate;
        if (usual)
            return SS_OK;
    }
    comma_census census = {0};
    for (size_t i = 0; i < g->n; i++)
        SS_TRY(survey_line(g, i, &census));
    *doubtful = census.first_inside;
    *delimiter = SS_BLANKS;
    if (census.all_numbers_separated || census.separating > census.inside + census.bare)
        *delimiter = ',';
    else if (census.inside > 0)
        SS_TRY(weigh_commas(g, &census, columns_needed, delimiter));
    if (*delimiter == 0 && mark_stated)
        *delimiter = SS_BLANKS;
    return SS_OK;
}

ss_status ss_guess_delimiter(const ss_text_line *lines, size_t n, bool mark_stated,
                             size_t columns_needed, char *delimiter, size_t *doubtful,
                             ss_error *err)
{
    guess g = {.lines = lines, .n = n, .err = err};
    ss_status status = choose(&g, mark_stated, columns_needed, delimiter, doubtful);
    free(g.row.field);
    free(g.parts.field);
    return status;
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
