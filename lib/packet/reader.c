/* Opening a reader: its settings, and the kind of input that it has. */
#include "packet/reader.h"

#include "core/memory.h"
#include "core/methods.h"
#include "stream/npy.h"
#include "stream/signature.h"
#include "table/layout.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    int from, decimal, missing;
    ss_text column, delimiter, keys, where;
    bool counter;
    double skip_lines, max_samples, columns;
} reader_settings;

enum { DECIMAL_POINT, DECIMAL_COMMA };

static const ss_option options[] = {
    {"from", SS_CHOICE_AT(reader_settings, from), "text|bin|f64|f32|ns2|ns3", "text",
     "the format; bin, .npy and captures are recognised"},
    {"column", SS_TEXT_AT(reader_settings, column), NULL, NULL,
     "the column by number or name, or all"},
    {"where", SS_TEXT_AT(reader_settings, where), NULL, NULL,
     "COLUMN=VALUE: read only the rows that have it"},
    {"counter", SS_FLAG_AT(reader_settings, counter), NULL, NULL,
     "the values are a counter's readings; read its increments"},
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

static const ss_about about = {
    .name = "input", .summary = "a series or table", SS_OPTIONS(options)};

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
    return ss_number_parse(column, &number) ? (size_t)fmax(1, fmin(fabs(number), SS_MOST_COLUMNS))
                                            : 1;
}

static void mark_keys(ss_layout *layout, const char *keys)
{
    for (size_t length; keys && *keys; keys += length + (keys[length] == ',')) {
        length = strcspn(keys, ",");
        for (ss_column *c = layout->column; c < layout->column + layout->columns; c++)
            c->is_key |= strlen(c->name[0]) == length && strncmp(c->name[0], keys, length) == 0;
    }
}

/* Every setting `where` holds, not only the last. */
static ss_status read_filter(ss_reader *r, const ss_setting *given, ss_error *err)
{
    for (; given && given->name; given++)
        if (strcmp(given->name, "where") == 0)
            SS_TRY(ss_filter_add(&r->filter, given->text ? given->text : "", err));
    return SS_OK;
}

/* A warning that suggests another way to read the input must repeat these. */
static void remember_settings(ss_reader *r, const ss_setting *given)
{
    static const char *const names[] = {"where", "delimiter", "decimal", "missing", "skip-lines"};
    for (; given && given->name; given++)
        for (size_t i = 0; i < SS_LENGTH(names); i++)
            if (given->text && strcmp(given->name, names[i]) == 0)
                ss_append_setting(r->given, sizeof r->given, given->name, given->text);
    if (r->counting)
        ss_append(r->given, sizeof r->given, " `counter`");
}

static void note_titles(ss_reader *r)
{
    const ss_layout *layout = &r->layout;
    char lines[80] = "this line holds a number but was taken for a title";
    if (layout->last_doubtful_title > layout->doubtful_title)
        snprintf(lines, sizeof lines, "lines %.0f to %.0f hold numbers but were taken for titles",
                 (double)layout->doubtful_title, (double)layout->last_doubtful_title);
    if (layout->doubtful_title)
        ss_reader_note(r, SS_NOTE_TITLE, layout->doubtful_title,
                       "%s; `skip-lines=%.0f` confirms it", lines,
                       (double)layout->last_doubtful_title);
}

static ss_status open_text(ss_reader *r, const reader_settings *s, ss_error *err)
{
    ss_layout *layout = &r->layout;
    if (s->decimal != SS_NO_CHOICE)
        layout->style =
            (ss_number_style){.mark = s->decimal == DECIMAL_COMMA ? ',' : '.', .grouping = true};
    if (r->format == SS_NS3 && !layout->delimiter)
        layout->delimiter = SS_BLANKS;
    layout->columns_needed = ss_max(columns_implied(s->column.text), (size_t)s->columns);
    ss_text_line line = {0};
    while (line.kind != SS_LINE_END &&
           (r->source.line < (uint64_t)s->skip_lines || r->source.inside_line))
        SS_TRY(ss_next_line(&r->source, true, &line, err));
    SS_TRY(ss_find_layout(&r->source, layout, &r->filter, err));
    mark_keys(layout, s->keys.text);
    note_titles(r);
    return SS_OK;
}

static ss_status open_capture(ss_reader *r, ss_error *err)
{
    SS_ALLOC(r->layout.column, SS_CAPTURE_COLUMNS, err);
    r->layout.columns = SS_CAPTURE_COLUMNS;
    ss_append(r->layout.column[SS_CAPTURE_TIME].name[0], SS_NAME_SIZE, "time");
    ss_append(r->layout.column[SS_CAPTURE_SIZE].name[0], SS_NAME_SIZE, "size");
    return ss_capture_open(&r->capture, &r->source, err);
}

static ss_status open_binary(ss_reader *r, const ss_setting *given, ss_error *err)
{
    static const char *const for_text[] = {"where", "delimiter", "decimal", "skip-lines"};
    bool is_capture = r->format == SS_PCAP;
    const char *unused = !is_capture && r->chosen[0] && strcmp(r->chosen, "1") != 0 ? "column"
                         : is_capture && r->counting                                ? "counter"
                                                                                    : NULL;
    for (size_t i = 0; i < SS_LENGTH(for_text); i++)
        unused = ss_is_given(given, for_text[i]) ? for_text[i] : unused;
    if (unused)
        return SS_FAIL(err, SS_INVALID, "%s is %s, so `%s` does not apply%s", r->source.name,
                       is_capture ? "a capture" : "binary", unused,
                       is_capture ? "; pick packets with tcpdump -r FILE -w - FILTER" : "");
    r->type = (ss_sample_type){'f', r->format == SS_F32 ? sizeof(float) : sizeof(double), false};
    if (r->format == SS_NPY)
        return ss_npy_open(&r->source, &r->type, &r->samples_left, err);
    return is_capture ? open_capture(r, err) : SS_OK;
}

static ss_status open_reader(ss_reader *r, int fd, const char *name, const ss_setting *settings,
                             ss_error *err)
{
    reader_settings s;
    SS_TRY(ss_read_settings(&about, settings, &s, err));
    SS_TRY(read_filter(r, settings, err));
    if (s.delimiter.text)
        SS_TRY(read_delimiter(s.delimiter.text, &r->layout.delimiter, err));
    if (s.column.text)
        ss_append(r->chosen, sizeof r->chosen, "%s", s.column.text);
    r->format = (ss_format)s.from;
    r->missing = (ss_missing)s.missing;
    r->counting = s.counter;
    r->max_samples = (size_t)s.max_samples;
    r->previous = NAN;
    remember_settings(r, settings);
    SS_TRY(ss_source_init(&r->source, fd, name, err));
    SS_TRY(ss_recognise(&r->source, &r->format, err));
    return r->format == SS_FORMAT_TEXT || r->format == SS_NS3 ? open_text(r, &s, err)
                                                              : open_binary(r, settings, err);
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
    free(reader->pending.field);
    ss_capture_release(&reader->capture);
    free(reader);
}
