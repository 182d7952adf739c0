#include "table/lines.h"

#include <strings.h>

/* A quoted field that follows no blank may hold a newline, if it closes within this many bytes. */
enum { LONGEST_QUOTE = 256, ESCAPE = 0x1b, DOS_END_MARK = 0x1a };

static bool is_separator(char c)
{
    return ss_is_blank(c) || c == ',' || c == ';' || c == '|';
}

bool ss_starts_with(const char *text, size_t length, const char *prefix)
{
    return length >= strlen(prefix) && memcmp(text, prefix, strlen(prefix)) == 0;
}

/* In every language they end as #DIV/0! and #NAME? do, but for those that stand for #N/A. */
bool ss_is_spreadsheet_error(const char *text, size_t length)
{
    static const char *const others[] = {"#NV",    "#YOK",          "#HIÁNYZIK", "#NEDOSTUP",
                                         "#NENÍ_", "#GETTING_DATA", "Err:5"};
    size_t n = 0;
    bool is_capitals = true;
    for (; n < length && !is_separator(text[n]); n++)
        is_capitals &= text[n] < 'a' && !ss_is_digit(text[n]);
    for (size_t i = 0; i < SS_LENGTH(others); i++)
        if (ss_starts_with(text, n, others[i]) && (i > 1 || n == strlen(others[i])))
            return true;
    bool is_too_wide = n < length && text[n] != ' ' && ss_starts_with(text, n, "###");
    return n > 2 && *text == '#' &&
           (is_too_wide || strchr("!?", text[n - 1]) ||
            (is_capitals && n <= 6 && memchr(text, '/', n)));
}

/* Spreadsheets write an empty row as its delimiters alone. */
static ss_line_kind classify(const char *text, size_t length)
{
    size_t i = 0;
    while (i < length && ss_is_blank(text[i]))
        i++;
    if (i < length && (text[i] == '#' || text[i] == '%') &&
        !ss_is_spreadsheet_error(text + i, length - i))
        return SS_LINE_COMMENT;
    while (i < length && (is_separator(text[i]) || text[i] == DOS_END_MARK))
        i++;
    return i == length ? SS_LINE_BLANK : SS_LINE_CONTENT;
}

typedef enum { FOUND, NEED_MORE, NOT_TEXT } scan_result;

/* Finds the end of the line in the first `limit` bytes; `final` says that no more will come. */
static scan_result scan(const char *text, size_t limit, bool final, size_t *end, uint64_t *breaks)
{
    *breaks = 0;
    for (size_t i = 0, quoted_until = 0;
         (i = ss_skip_plain_words(text, i, limit, '"', '"')) < limit; i++) {
        unsigned char c = (unsigned char)text[i];
        if (c > '"')
            continue;
        if (c == '\n' || c == '\r') {
            if (i >= quoted_until) {
                *end = i;
                return FOUND;
            }
            *breaks += c == '\n';
        } else if (c == '"' && i > 0 && i <= quoted_until) {
            continue;
        } else if (c == '"' && (i == 0 || (is_separator(text[i - 1]) && text[i - 1] != ' ')) &&
                   classify(text, i) != SS_LINE_COMMENT) {
            const char *close = memchr(text + i + 1, '"', ss_min(limit - i - 1, LONGEST_QUOTE));
            if (!close && !final && limit - i <= LONGEST_QUOTE)
                return NEED_MORE;
            quoted_until = close ? (size_t)(close - text) : 0;
        } else if (c < ' ' && !ss_is_blank((char)c) && c != ESCAPE && c != DOS_END_MARK) {
            return NOT_TEXT;
        }
    }
    *end = limit;
    return final ? FOUND : NEED_MORE;
}

/* Cuts at the last blank or semicolon or, failing those, comma. */
static ss_status cut_long_line(ss_source *s, const char *text, size_t *end, ss_error *err)
{
    size_t comma = 0;
    for (*end = SS_LONGEST_LINE - 1; *end > SS_LONGEST_LINE - 4096; --*end) {
        if (is_separator(text[*end]) && text[*end] != ',')
            return SS_OK;
        comma = comma || text[*end] != ',' ? comma : *end;
    }
    *end = comma;
    return comma ? SS_OK : SS_FAIL_AT(s, err, "the line is over 1 MiB long and is not a series");
}

static ss_status take_line(ss_source *s, size_t end, uint64_t breaks, ss_text_line *line,
                           ss_error *err)
{
    const char *text = s->data + s->start;
    bool cut = end == SS_LONGEST_LINE;
    s->line += !s->inside_line + breaks;
    if (cut)
        SS_TRY(cut_long_line(s, text, &end, err));
    s->after_cr = end < ss_source_unread(s) && text[end] == '\r';
    s->start += ss_min(end + 1, ss_source_unread(s));
    size_t mark = ss_starts_with(text, end, "\xef\xbb\xbf") ? 3 : 0;
    *line = (ss_text_line){classify(text + mark, end - mark), text + mark, end - mark,
                           cut || s->inside_line};
    s->inside_line = cut;
    if (cut && memchr(text, '#', end))
        return SS_FAIL_AT(s, err, "a line with a comment is over 1 MiB long");
    return SS_OK;
}

ss_status ss_next_line(ss_source *s, bool wait, ss_text_line *line, ss_error *err)
{
    for (;;) {
        ss_finish_line_end(s);
        size_t limit = ss_min(ss_source_unread(s), SS_LONGEST_LINE), end;
        uint64_t breaks;
        *line = (ss_text_line){.kind = s->ended ? SS_LINE_END : SS_LINE_STALLED};
        if (limit == 0 && s->ended)
            return SS_OK;
        scan_result result =
            scan(s->data + s->start, limit, s->ended || limit == SS_LONGEST_LINE, &end, &breaks);
        if (result == FOUND)
            return take_line(s, end, breaks, line, err);
        if (result == NOT_TEXT) {
            s->line++;
            return SS_FAIL_AT_BECAUSE(s, err, SS_CAUSE_NOT_TEXT,
                                      "this is not UTF-8 text; save it as that or, for bare "
                                      "samples, give `from=f64` or `from=f32`");
        }
        if (!wait)
            return SS_OK;
        SS_TRY(ss_source_fill(s, err));
    }
}

bool ss_has_digit(ss_text_line line)
{
    for (size_t i = 0; i < line.length; i++)
        if (ss_is_digit(line.text[i]))
            return true;
    return false;
}

bool ss_is_rule(const ss_text_line *line)
{
    size_t run = 0, longest = 0;
    for (const char *p = line->text; p < line->text + line->length; p++) {
        run = *p == '-' || *p == '=' ? run + 1 : 0;
        longest = ss_max(longest, run);
        if (run == 0 && *p != '|' && *p != '+' && !ss_is_blank(*p))
            return false;
    }
    return longest >= 5;
}

size_t ss_header_mark(ss_text_line line)
{
    static const char mark[] = "#fields";
    size_t length = strlen(mark);
    bool is_marked = line.length > length && strncasecmp(line.text, mark, length) == 0 &&
                     strchr(":\t ", line.text[length]);
    return is_marked ? length + 1 : 0;
}

bool ss_names_variable(ss_text_line line, char *name, size_t size)
{
    static const char start[] = "# name: ";
    if (!ss_starts_with(line.text, line.length, start))
        return false;
    *name = '\0';
    ss_append(name, size, "%.*s", (int)(line.length - strlen(start)), line.text + strlen(start));
    return true;
}

ss_status ss_take_axis_comment(const ss_source *s, ss_text_line line, ss_axis *axis, bool is_joined,
                               ss_error *err)
{
    size_t mark = strlen(SS_AXIS_COMMENT);
    if (!ss_starts_with(line.text, line.length, SS_AXIS_COMMENT " ") ||
        ss_axis_parse(axis, line.text + mark, line.length - mark, is_joined, err) == SS_OK)
        return SS_OK;
    ss_place_message(s, err);
    return SS_BAD_DATA;
}
