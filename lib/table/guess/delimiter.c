/* Guesses at what separates the fields of a text. */
#include "table/guess/preview.h"

static size_t count_numbers(const ss_fields *row)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++)
        count += ss_is_value(ss_without_label(row->field[i]));
    return count;
}

/* The fields last until the same spare row is used again. */
static const ss_fields *split(ss_preview *p, size_t spare, size_t line, char delimiter)
{
    ss_preview_split(p, &p->spare[spare], p->line[line].text, p->line[line].length, delimiter);
    return &p->spare[spare];
}

/* Tabs only align a line if a cell between them holds several numbers, or ends in a comma.
 * So does one at the end of a line, unless the first line has a name for the empty cell after it.
 */
static bool tabs_only_align(ss_preview *p, const ss_fields *row)
{
    ss_fields *parts = &p->spare[1];
    for (const ss_field *cell = row->field; cell < row->field + row->count; cell++) {
        ss_preview_split(p, parts, cell->text, cell->length, SS_BLANKS);
        if (!cell->quoted && cell->length > 0 &&
            (cell->text[cell->length - 1] == ',' ||
             (parts->count > 1 && count_numbers(parts) == parts->count &&
              !ss_is_number_or_time(*cell))))
            return true;
    }
    return ss_fields_used(row) < 2 && ss_fields_used(split(p, 1, 0, '\t')) != row->count;
}

/* Whether the delimiter parts a number from something else in most lines that have a digit.
 * A tie goes by the last such line, as titles come first. */
static bool is_usual(ss_preview *p, char delimiter)
{
    int lead = 0;
    bool last = false;
    for (size_t i = 0; i < p->n; i++) {
        if (!ss_has_digit(p->line[i]))
            continue;
        const ss_fields *row = split(p, 0, i, delimiter);
        last = row->count > 1 && !(delimiter == '\t' && tabs_only_align(p, row)) &&
               count_numbers(row) > 0;
        lead += last ? 1 : -1;
    }
    return lead > 0 || (lead == 0 && last);
}

typedef struct {
    size_t inside;     /* lines where every comma lies in what could be a number */
    size_t separating; /* lines of numbers where one does not */
    size_t bare;       /* lines of numbers with no comma */
    size_t first_inside, most_words;
    bool all_numbers_separated, only_decimal;
    double leading[SS_SAMPLE_LINES];
} comma_counts;

/* Nobody writes the second of two columns as 05, or the first as -0. */
static bool is_surely_decimal(ss_field word)
{
    const char *comma = memchr(word.text, ',', word.length), *end = word.text + word.length;
    return (end - comma > 2 && comma[1] == '0' && comma[2] != '.') ||
           (comma - word.text == 2 && memcmp(word.text, "-0", 2) == 0);
}

/* Blanks inside a date do not part columns, if the commas leave nothing but values. */
static void survey_line(ss_preview *p, size_t line, comma_counts *counts)
{
    const ss_fields *words = split(p, 0, line, SS_BLANKS), *parts = split(p, 1, line, ',');
    size_t inside = 0, separating = 0;
    bool decimal = false;
    for (size_t i = 0; i < words->count; i++) {
        ss_field word = words->field[i];
        if (word.quoted || !memchr(word.text, ',', word.length))
            continue;
        bool number =
            word.text[0] != ',' && word.text[word.length - 1] != ',' && ss_is_number_or_time(word);
        inside += number;
        separating += !number;
        decimal |= number && is_surely_decimal(word);
    }
    if (separating > 0 ||
        (words->count > 1 && inside > 0 && count_numbers(parts) == parts->count)) {
        size_t numbers = count_numbers(parts);
        counts->separating += numbers > 0;
        counts->all_numbers_separated |= numbers > 0 && numbers == ss_fields_used(parts);
    } else if (inside > 0) {
        counts->first_inside = counts->inside ? counts->first_inside : line;
        counts->only_decimal |= decimal || (words->count > 1 && count_numbers(words) > 1);
        counts->most_words = ss_max(counts->most_words, words->count);
        ss_decimal_parse(words->field[0].text, words->field[0].text + words->field[0].length,
                         &counts->leading[counts->inside++]);
    } else if (words->count > 0) {
        counts->bare += count_numbers(words) == words->count;
    }
}

/* Every comma could be part of a number. The line above the data may settle it. */
static bool weigh_commas(ss_preview *p, const comma_counts *counts)
{
    size_t first = counts->first_inside;
    ss_text_line above = first > 0
                             ? p->line[first - 1]
                             : (ss_text_line){.text = p->comment, .length = strlen(p->comment)};
    ss_preview_split(p, p->spare, above.text, above.length, ',');
    size_t headings = counts->bare == 0 && (first > 0 || p->spare->count > 1) ? p->spare->count : 0;
    if (headings == split(p, 0, first, ',')->count || p->columns_needed > counts->most_words)
        return true;
    if (p->mark_is_stated || counts->only_decimal || counts->bare > 0 ||
        (headings == 1 && !ss_rises_steadily(counts->leading, counts->inside)))
        return false;
    p->source->line = p->place[first].number;
    p->status = ss_refuse_ambiguous(
        p->source, (ss_field){p->line[first].text, p->line[first].length, false}, true, p->err);
    return false;
}

static bool has_commas(ss_preview *p)
{
    comma_counts counts = {0};
    for (size_t i = 0; i < p->n; i++)
        survey_line(p, i, &counts);
    bool separate = counts.all_numbers_separated || counts.separating > counts.inside + counts.bare;
    return !separate && counts.inside > 0 ? weigh_commas(p, &counts) : separate;
}

/* Excel writes semicolons where the comma is the decimal mark, tshark tabs, and ffprobe bars.
 * Commas come late, as they may lie inside numbers. */
void ss_guess_delimiter(ss_preview *p)
{
    for (const char *delimiter = ";\t|"; *delimiter && !p->layout->delimiter; delimiter++)
        if (is_usual(p, *delimiter))
            p->layout->delimiter = *delimiter;
    if (!p->layout->delimiter)
        p->layout->delimiter = has_commas(p) ? ',' : SS_BLANKS;
}
