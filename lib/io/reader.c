#include "io/reader.h"

#include "core/memory.h"
#include "core/methods.h"
#include "io/signature.h"

#include <math.h>
#include <string.h>

typedef struct {
    int from, decimal, missing;
    ss_text column, delimiter, keys;
    double skip_lines, max_samples, columns;
} reader_settings;

enum { DECIMAL_POINT, DECIMAL_COMMA };

static const ss_option options[] = {
    {"from", SS_CHOICE_AT(reader_settings, from), "text|bin|f64|f32|ns2|ns3", "text",
     "the format; bin is recognised"},
    {"column", SS_TEXT_AT(reader_settings, column), NULL, NULL,
     "the column by number or name, or all"},
    {"delimiter", SS_TEXT_AT(reader_settings, delimiter), NULL, NULL,
     "between columns: a character, tab or space"},
    {"decimal", SS_CHOICE_AT(reader_settings, decimal), "point|comma", NULL,
     "the decimal mark; the other groups thousands"},
    {"missing", SS_CHOICE_AT(reader_settings, missing), "error|skip|zero|previous", "error",
     "what to do with a missing value"},
    {"skip-lines", SS_WHOLE_AT(reader_settings, skip_lines), "[0, 1e15]", "0",
     "lines to pass over at the top"},
    SS_MAX_SAMPLES_OPTION(reader_settings),
    {"columns", SS_WHOLE_AT(reader_settings, columns), "[0, 4096]", "0",
     "how many columns the table is known to have at least"},
    {"keys", SS_TEXT_AT(reader_settings, keys), NULL, NULL,
     "names, between commas, of columns that tell kinds of row apart"},
    {0},
};

static const ss_about about = {.name = "input", .summary = "a series or table", .options = options};

const ss_method *ss_reader_method(void)
{
    return ss_public_method(&about);
}

static ss_status read_delimiter(const char *text, char *delimiter, ss_error *err)
{
    if (strcmp(text, "tab") == 0 || strcmp(text, "\\t") == 0)
        *delimiter = '\t';
    else if (strcmp(text, "space") == 0)
        *delimiter = SS_BLANKS;
    else if (strlen(text) == 1 && strchr(",;:|\t &/", *text))
        *delimiter = *text;
    else
        return SS_FAIL(err, SS_INVALID, "`delimiter` is tab, space or one of , ; : | & /");
    return SS_OK;
}

static size_t columns_implied(const char *column)
{
    double number;
    if (!column || strcmp(column, "all") == 0)
        return 0;
    return ss_number_parse(column, &number) ? (size_t)fmax(1, fmin(number, SS_MOST_COLUMNS)) : 1;
}

static void mark_keys(ss_layout *layout, const char *keys)
{
    for (size_t length; keys && *keys; keys += length + (keys[length] == ',')) {
        length = strcspn(keys, ",");
        for (ss_column *c = layout->column; c < layout->column + layout->columns; c++)
            c->is_key |= strlen(c->name[0]) == length && strncmp(c->name[0], keys, length) == 0;
    }
}

static ss_status open_text(ss_reader *r, const reader_settings *s, ss_error *err)
{
    ss_layout *layout = &r->layout;
    if (s->decimal != SS_NO_CHOICE)
        layout->style =
            (ss_number_style){.mark = s->decimal == DECIMAL_COMMA ? ',' : '.', .grouping = true};
    if (s->column.text)
        ss_append(r->chosen, sizeof r->chosen, "%s", s->column.text);
    layout->columns_needed = ss_max(columns_implied(s->column.text), (size_t)s->columns);
    ss_text_line line = {0};
    while (line.kind != SS_LINE_END &&
           (r->source.line < (uint64_t)s->skip_lines || r->source.inside_line))
        SS_TRY(ss_next_line(&r->source, true, &line, err));
    SS_TRY(ss_find_layout(&r->source, layout, err));
    mark_keys(layout, s->keys.text);
    if (layout->doubtful_title)
        ss_reader_note(
            r, SS_NOTE_TITLE, layout->doubtful_title,
            "this line holds a number but was taken for a title; `skip-lines` confirms it");
    return SS_OK;
}

static ss_status open_reader(ss_reader *r, int fd, const char *name, const ss_setting *settings,
                             ss_error *err)
{
    reader_settings s;
    SS_TRY(ss_read_settings(&about, settings, &s, err));
    if (s.delimiter.text)
        SS_TRY(read_delimiter(s.delimiter.text, &r->layout.delimiter, err));
    r->format = (ss_format)s.from;
    r->missing = (ss_missing)s.missing;
    r->max_samples = (size_t)s.max_samples;
    r->previous = NAN;
    SS_TRY(ss_source_init(&r->source, fd, name, err));
    SS_TRY(ss_recognise(&r->source, &r->format, err));
    if (r->format == SS_FORMAT_TEXT || r->format == SS_NS3)
        return open_text(r, &s, err);
    const char *for_text = s.column.text && strcmp(s.column.text, "1") != 0 ? "column"
                           : s.delimiter.text                               ? "delimiter"
                           : s.decimal != SS_NO_CHOICE                      ? "decimal"
                           : ss_is_given(settings, "skip-lines")            ? "skip-lines"
                                                                            : NULL;
    if (for_text)
        return SS_FAIL(err, SS_INVALID, "%s is binary, so `%s` does not apply", r->source.name,
                       for_text);
    return SS_OK;
}

ss_status ss_reader_new(ss_reader **reader, int fd, const char *name, const ss_setting *settings,
                        ss_error *err)
{
    ss_reader *r;
    SS_ALLOC(r, 1, err);
    SS_RETURN_BUILT(open_reader(r, fd, name, settings, err), reader, r, ss_reader_free);
}

void ss_reader_free(ss_reader *reader)
{
    if (!reader)
        return;
    ss_source_release(&reader->source);
    free(reader->layout.column);
    free(reader->row.field);
    free(reader);
}

ss_status ss_reader_read(ss_reader *reader, double *x, size_t capacity, size_t *count,
                         ss_error *err)
{
    ss_reader *r = reader;
    *count = 0;
    if (r->format == SS_NS2 || r->format == SS_NS3)
        return SS_FAIL_BECAUSE(err, SS_INVALID, SS_CAUSE_PACKET_TRACE,
                               "a packet trace is not a series");
    if (capacity == 0)
        return SS_FAIL(err, SS_INVALID, "there is no room to read into");
    SS_TRY(
        (r->format == SS_FORMAT_TEXT ? ss_read_text : ss_read_binary)(r, x, capacity, count, err));
    r->samples += *count;
    if (r->samples == 0)
        return SS_FAIL(err, SS_BAD_DATA, "%s: there are no samples in the input", r->source.name);
    return SS_OK;
}

static ss_status collect(ss_reader *r, size_t most, double **x, size_t *n, ss_error *err)
{
    enum { STEP = 1 << 15 };
    size_t capacity = 0, count;
    do {
        SS_RESERVE(*x, capacity, *n + 1, err);
        SS_TRY(ss_reader_read(r, *x + *n, ss_min(STEP, ss_min(capacity, most) - *n), &count, err));
        *n += count;
        SS_TRY(ss_check_sample_limit(*n, r->max_samples, err));
    } while (count > 0 && *n < most);
    return SS_OK;
}

ss_status ss_reader_read_all(ss_reader *reader, size_t most, double **x, size_t *n, ss_error *err)
{
    double *series = NULL;
    *n = 0;
    SS_RETURN_BUILT(collect(reader, most ? most : SIZE_MAX, &series, n, err), x, series, free);
}

uint64_t ss_reader_line(const ss_reader *reader)
{
    return reader->source.line;
}
