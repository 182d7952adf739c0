#include "table/lines.h"

typedef struct {
    const char *start, *at, *end;
    char delimiter;
    bool wants_word;
} splitter;

static bool by_blanks(const splitter *s)
{
    return s->delimiter == SS_BLANKS || s->delimiter == SS_WIDE_BLANKS;
}

static inline void skip_padding(splitter *s)
{
    while (s->at < s->end && ss_is_blank(*s->at) && (by_blanks(s) || *s->at != s->delimiter))
        s->at++;
}

/* The blank in "2024-01-31 12:00" is part of the time. */
static bool inside_time(const char *first, const char *p, const char *end)
{
    return p - first == 10 && first[4] == '-' && first[7] == '-' && end - p > 3 && *p == ' ' &&
           p[3] == ':';
}

static bool ends_field(const splitter *s, const char *first, const char *p)
{
    if (s->delimiter == SS_WIDE_BLANKS)
        return *p == '\t' || (*p == ' ' && p + 1 < s->end && ss_is_blank(p[1]));
    if (s->delimiter == SS_BLANKS)
        return ss_is_blank(*p) && !inside_time(first, p, s->end);
    return *p == s->delimiter;
}

/* A cell such as "port #3" or %idle is text, so a comment follows a number or stands apart. */
static bool starts_comment(const splitter *s, const char *first, const char *p)
{
    if (p == s->start || (*p != '#' && (*p != '%' || (p > first && !ss_is_blank(p[-1])))))
        return false;
    if (p == first && (!by_blanks(s) || p + 1 == s->end || ss_is_blank(p[1])))
        return by_blanks(s);
    if (p == first && (s->wants_word || ss_is_spreadsheet_error(p, (size_t)(s->end - p))))
        return false;
    const char *before = p;
    while (before > s->start && ss_is_blank(before[-1]))
        before--;
    return before > s->start && ss_is_digit(before[-1]) &&
           (p == first || strchr("+-0123456789", *first));
}

/* A quote within the field is doubled or, as in web logs, has a backslash. */
static bool take_quoted(splitter *s, ss_field *field, bool has_escapes)
{
    for (const char *p = s->at + 1; p < s->end; p++) {
        if (p + 1 < s->end && ((*p == '"' && p[1] == '"') || (*p == '\\' && has_escapes))) {
            p++;
            continue;
        }
        if (*p != '"')
            continue;
        splitter after = {s->start, p + 1, s->end, s->delimiter, false};
        skip_padding(&after);
        if (after.at < s->end && (by_blanks(s) ? after.at == p + 1 : *after.at != s->delimiter))
            return false;
        *field = (ss_field){s->at + 1, (size_t)(p - s->at - 1), true};
        *s = after;
        return true;
    }
    return false;
}

static ss_field take_field(splitter *s)
{
    ss_field field;
    if (s->at < s->end && *s->at == '"' &&
        (take_quoted(s, &field, true) || take_quoted(s, &field, false)))
        return field;
    const char *first = s->at, *p = first;
    p += ss_skip_plain_words(p, 0, (size_t)(s->end - p), '%', s->delimiter);
    for (; p < s->end; p++) {
        if (*p > '%' && *p != s->delimiter) /* no blank, and no mark of a comment */
            continue;
        if (ends_field(s, first, p))
            break;
        if (starts_comment(s, first, p)) {
            s->end = p;
            break;
        }
    }
    s->at = p;
    while (p > first && ss_is_blank(p[-1]))
        p--;
    return (ss_field){first, (size_t)(p - first), false};
}

ss_status ss_split(ss_fields *row, const char *text, size_t length, char delimiter, ss_error *err)
{
    splitter s = {text, text, text + length, delimiter, false};
    for (row->count = 0;; s.at += !by_blanks(&s)) {
        skip_padding(&s);
        s.wants_word = row->count < row->words;
        ss_field field = take_field(&s);
        if (field.length > 0 || field.quoted || !by_blanks(&s)) {
            if (row->count == row->capacity)
                SS_RESERVE(row->field, row->capacity, row->count + 8, err);
            row->field[row->count++] = field;
        }
        if (s.at == s.end)
            return SS_OK;
    }
}

size_t ss_fields_used(const ss_fields *row)
{
    size_t used = row->count;
    while (used > 0 && row->field[used - 1].length == 0)
        used--;
    return used;
}

bool ss_row_has(const ss_fields *row, bool (*test)(ss_field))
{
    for (size_t i = 0; i < row->count; i++)
        if (test(row->field[i]))
            return true;
    return false;
}

static bool may_name(char c, bool first)
{
    return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || (!first && strchr("0123456789_.-", c));
}

ss_field ss_without_label(ss_field field)
{
    size_t n = 0;
    while (n < field.length && may_name(field.text[n], n == 0))
        n++;
    if (n == 0 || n == field.length || (field.text[n] != '=' && field.text[n] != '>'))
        return field;
    return (ss_field){field.text + n + 1, field.length - n - 1, field.quoted};
}

void ss_remove_label(ss_field *field, const char *name)
{
    ss_field value = ss_without_label(*field);
    if (field->length - value.length == strlen(name) + 1 &&
        memcmp(field->text, name, strlen(name)) == 0)
        *field = value;
}

/* An apostrophe keeps a spreadsheet from taking text for a formula, and is no part of it. */
void ss_field_copy(ss_field field, char *to, size_t size)
{
    const char *text = field.text;
    size_t n = 0, i = field.length > 2 && *text == '\'' && strchr("=+-@", text[1]);
    for (; i < field.length && n + 1 < size; i++) {
        i += field.quoted && i + 1 < field.length && text[i + 1] == '"' && strchr("\"\\", text[i]);
        to[n++] = text[i];
    }
    for (; n > 0 && i < field.length && (text[i] & 0xc0) == 0x80; i--)
        n--;
    to[n] = '\0';
}
