/* The first lines of a text, held so that its layout can be studied before any of it is used. */
#ifndef SS_TABLE_PREVIEW_H
#define SS_TABLE_PREVIEW_H

#include "table/delimiter.h"
#include "table/filter.h"

enum { SS_LONGEST_COMMENT = 4096 };

/* Where a line lies, to come back to it. */
typedef struct {
    size_t text;
    uint64_t lines_before, number;
    bool inside_line;
} ss_bookmark;

/* Starts zeroed. */
typedef struct {
    size_t n;
    ss_text_line line[SS_SAMPLE_LINES];
    ss_bookmark place[SS_SAMPLE_LINES];
    ss_fields row[SS_SAMPLE_LINES];   /* once the lines have been split */
    char comment[SS_LONGEST_COMMENT]; /* the last one above all content */
} ss_preview;

/* Holds the next lines that the filter takes, in place of any held before. An active filter needs
 * the layout's delimiter. */
ss_status ss_preview_gather(ss_preview *p, ss_source *source, ss_layout *layout,
                            const ss_filter *filter, ss_error *err);
ss_status ss_preview_split(ss_preview *p, char delimiter, ss_error *err);

/* Puts the source back at the start of one of the lines. */
void ss_preview_rewind(const ss_preview *p, size_t line, ss_source *source);
void ss_preview_release(ss_preview *p);

/* Whether any field of a row passes the test. */
bool ss_row_has(const ss_fields *row, bool (*test)(ss_field));

#endif
