/* Lines of text, which end in LF, CRLF, CR or the end of the input, and their fields. */
#pragma once

#include "core/decimal_digits.h"
#include "data/axis.h"
#include "data/source.h"

/* A longer line comes in pieces, cut between values. */
enum { SS_LONGEST_LINE = 1 << 20 };

typedef enum {
    SS_LINE_CONTENT,
    SS_LINE_BLANK,
    SS_LINE_COMMENT,
    SS_LINE_STALLED,
    SS_LINE_END,
} ss_line_kind;

typedef struct {
    ss_line_kind kind;
    const char *text; /* valid until the source is next filled */
    size_t length;
    bool piece; /* of a longer line */
} ss_text_line;

/* Unless `wait`, gives SS_LINE_STALLED where it would have to read. */
ss_status ss_next_line(ss_source *s, bool wait, ss_text_line *line, ss_error *err);

/* Passes over the LF of a CRLF. */
static inline void ss_finish_line_end(ss_source *s)
{
    if (s->after_cr && ss_source_unread(s) > 0) {
        s->start += s->data[s->start] == '\n';
        s->after_cr = false;
    }
}

/* Where a line lies, to come back to it while the source is holding its bytes. */
typedef struct {
    size_t text;
    uint64_t lines_before, number;
    bool inside_line;
} ss_bookmark;

static inline void ss_go_back(ss_source *s, ss_bookmark place)
{
    s->start = place.text;
    s->line = place.lines_before;
    s->inside_line = place.inside_line;
    s->after_cr = false;
}

/* Passes over bytes, eight at a time, that are above `highest` and are not `other`. It may stop
 * early, within eight of the limit. */
static inline size_t ss_skip_plain_words(const char *text, size_t i, size_t limit, char highest,
                                         char other)
{
    for (uint64_t word; i + sizeof word <= limit; i += sizeof word) {
        memcpy(&word, text + i, sizeof word);
        word = ss_little_endian64(word);
        uint64_t unlike = word ^ SS_EACH_BYTE((uint8_t)other);
        uint64_t low = (word - SS_EACH_BYTE((uint8_t)highest + 1U)) & ~word;
        uint64_t stops = (low | ((unlike - SS_EACH_BYTE(1)) & ~unlike)) & SS_EACH_BYTE(0x80);
        if (stops)
            return i + (size_t)__builtin_ctzll(stops) / 8;
    }
    return i;
}

bool ss_starts_with(const char *text, size_t length, const char *prefix);
bool ss_has_digit(ss_text_line line);

/* Whether the text starts with a cell such as #DIV/0!. */
bool ss_is_spreadsheet_error(const char *text, size_t length);

/* A line that only draws a border, such as |------|. */
bool ss_is_rule(const ss_text_line *line);

/* The length of the #fields with which Zeek and the W3C's web logs start a header, or 0. */
size_t ss_header_mark(ss_text_line line);

/* Takes the axis from a comment of our own, or checks it against the one that came before. Any
 * other line is left alone. */
ss_status ss_take_axis_comment(const ss_source *s, ss_text_line line, ss_axis *axis, bool is_joined,
                               ss_error *err);

/* Whether the line is the comment under which Octave saves a variable; if so, copies its name. */
bool ss_names_variable(ss_text_line line, char *name, size_t size);

/* As a delimiter: any run of blanks; or, for aligned headings, a tab or two blanks. */
enum { SS_BLANKS = ' ', SS_WIDE_BLANKS = '_' };

typedef struct {
    const char *text; /* without padding or quotes */
    size_t length;
    bool quoted;
} ss_field;

typedef struct {
    ss_field *field;
    size_t count, capacity;
    size_t words; /* so many of the first fields may be words that start as a comment does */
} ss_fields;

/* Stops at a comment. */
ss_status ss_split(ss_fields *row, const char *text, size_t length, char delimiter, ss_error *err);

/* The count without the empty fields at the end. */
size_t ss_fields_used(const ss_fields *row);

/* Whether any field of a row passes the test. */
bool ss_row_has(const ss_fields *row, bool (*test)(ss_field));

/* The value of a field that is written name=value or name>value; any other field as it is. */
ss_field ss_without_label(ss_field field);

/* Leaves only the value, if the field has this name. */
void ss_remove_label(ss_field *field, const char *name);

/* Copies as much of the field as fits, and cuts it between characters of UTF-8. */
void ss_field_copy(ss_field field, char *to, size_t size);
