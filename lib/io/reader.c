#include "io/reader.h"

#include "core/memory.h"
#include "core/settings.h"
#include "io/signature.h"

#include <math.h>
#include <string.h>

enum { FROM, COLUMN, DELIMITER, DECIMAL, MISSING, SKIP_LINES, MAX_SAMPLES, COLUMNS };

static const ss_param params[] = {
    {"from", SS_CHOICE, "text|bin|f64|f32|ns2|ns3", "text", "the format; bin is recognised"},
    {"column", SS_TEXT, NULL, NULL, "the column by number or name, or all"},
    {"delimiter", SS_TEXT, NULL, NULL, "between columns: a character, tab or space"},
    {"decimal", SS_CHOICE, "point|comma", NULL, "the decimal mark; the other groups thousands"},
    {"missing", SS_CHOICE, "error|skip|zero|previous", "error", "what to do with a missing value"},
    {"skip-lines", SS_WHOLE, "[0, 1e15]", "0", "lines to pass over at the top"},
    SS_MAX_SAMPLES_PARAM,
    {"columns", SS_WHOLE, "[0, 4096]", "0", "how many columns the table is known to have at least"},
    {0},
};

const ss_method *ss_reader_method(void)
{
    static const ss_method method = {
        .name = "input", .summary = "a series or table", .params = params};
    return &method;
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
        return SS_FAIL(err, SS_INVALID, "--delimiter is tab, space or one of , ; : | & /");
    return SS_OK;
}

static size_t columns_implied(const char *column)
{
    double number;
    if (!column || strcmp(column, "all") == 0)
        return 0;
    return ss_number_parse(column, &number) ? (size_t)fmax(1, fmin(number, SS_MOST_COLUMNS)) : 1;
}

static ss_status open_text(ss_reader *r, const ss_values *v, ss_error *err)
{
    ss_layout *layout = &r->layout;
    if (v->given[DECIMAL])
        layout->style =
            (ss_number_style){.mark = v->value[DECIMAL] != 0 ? ',' : '.', .grouping = true};
    if (v->given[COLUMN])
        ss_append(r->chosen, sizeof r->chosen, "%s", v->text[COLUMN]);
    layout->columns_needed = ss_max(columns_implied(v->text[COLUMN]), (size_t)v->value[COLUMNS]);
    ss_text_line line = {0};
    while (line.kind != SS_LINE_END &&
           (r->source.line < (uint64_t)v->value[SKIP_LINES] || r->source.inside_line))
        SS_TRY(ss_next_line(&r->source, true, &line, err));
    SS_TRY(ss_find_layout(&r->source, layout, err));
    if (layout->doubtful_title)
        ss_reader_note(
            r, SS_NOTE_TITLE, layout->doubtful_title,
            "this line holds a number but was taken for a title; --skip-lines confirms it");
    return SS_OK;
}

static ss_status open_reader(ss_reader *r, int fd, const char *name, const ss_setting *settings,
                             ss_error *err)
{
    ss_values v;
    SS_TRY(ss_resolve(ss_reader_method(), settings, SS_AS_OPTION, &v, err));
    if (v.given[DELIMITER])
        SS_TRY(read_delimiter(v.text[DELIMITER], &r->layout.delimiter, err));
    r->format = (ss_format)v.value[FROM];
    r->missing = (ss_missing)v.value[MISSING];
    r->max_samples = (size_t)v.value[MAX_SAMPLES];
    r->previous = NAN;
    SS_TRY(ss_source_init(&r->source, fd, name, err));
    SS_TRY(ss_recognise(&r->source, &r->format, err));
    if (r->format == SS_FORMAT_TEXT || r->format == SS_NS3)
        return open_text(r, &v, err);
    for (int i = COLUMN; i <= SKIP_LINES; i++)
        if (v.given[i] && i != MISSING && (i != COLUMN || strcmp(v.text[i], "1") != 0))
            return SS_FAIL(err, SS_INVALID, "%s is binary, so --%s does not apply", r->source.name,
                           params[i].name);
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
        return SS_FAIL(err, SS_INVALID, "a packet trace is not a series; pass it through ssbin");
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

ss_status ss_reader_replace_missing(ss_reader *r, double previous, double *value, ss_error *err)
{
    if (r->missing == SS_MISSING_ERROR)
        return SS_FAIL(
            err, SS_BAD_DATA,
            "a value is missing or NaN; --missing skip, zero or previous says what to do");
    if (r->missing == SS_MISSING_PREVIOUS && isnan(previous))
        return SS_FAIL(err, SS_BAD_DATA, "the first value is missing, so there is no previous one");
    r->missing_count++;
    *value = r->missing == SS_MISSING_SKIP ? NAN : r->missing == SS_MISSING_ZERO ? 0 : previous;
    return SS_OK;
}

void ss_reader_note(ss_reader *r, ss_note kind, uint64_t line, const char *text)
{
    if (!r->noted[kind])
        ss_set_message(&r->note[kind], "%s:%.0f: %s", r->source.name, (double)line, text);
    r->noted[kind] = true;
}

const char *ss_reader_warning(ss_reader *reader)
{
    static const char *const done[] = {"", "skipped, which shifts the lags across them",
                                       "set to zero", "set to the previous value"};
    ss_reader *r = reader;
    /* Once at the first, as the end may never be reached, and once with the total. */
    bool ended = r->source.ended && ss_source_unread(&r->source) == 0;
    if (r->missing_count > r->missing_told && (ended || r->missing_told == 0)) {
        r->missing_told = r->missing_count;
        r->noted[SS_NOTE_MISSING] = true;
        r->told[SS_NOTE_MISSING] = false;
        ss_set_message(&r->note[SS_NOTE_MISSING], "%s: %.0f missing value%s %s %s", r->source.name,
                       (double)r->missing_count, r->missing_count > 1 ? "s" : "",
                       ended ? "in all" : "so far", done[r->missing]);
    }
    for (int kind = 0; kind < SS_NOTES; kind++) {
        if (r->noted[kind] && !r->told[kind]) {
            r->told[kind] = true;
            return r->note[kind].message;
        }
    }
    return NULL;
}

uint64_t ss_reader_line(const ss_reader *reader)
{
    return reader->source.line;
}
