/* The first lines of a text, held so that the guesses of guesses.h can study them. */
#pragma once

#include "table/layout.h"

enum { SS_SAMPLE_LINES = 200, SS_LONGEST_COMMENT = 4096 };

typedef enum { SS_NO_ROLE, SS_TITLE, SS_DATA } ss_line_role;

typedef struct {
    ss_source *source;
    ss_warnings *warnings;
    ss_layout *layout;
    ss_filter *filter;
    size_t columns_needed; /* 0 if none is chosen */
    ss_status status;      /* of the first failure, after which no guess is made */
    ss_error *err;

    size_t n;
    ss_text_line line[SS_SAMPLE_LINES];
    ss_bookmark place[SS_SAMPLE_LINES];
    char comment[SS_LONGEST_COMMENT]; /* of those above all content, the likeliest header */
    ss_fields spare[2];               /* for any guess to split into */

    /* These are known once they have been guessed. */
    ss_fields row[SS_SAMPLE_LINES];
    ss_line_role role[SS_SAMPLE_LINES];
    size_t width, first_row;

    /* Whether the filter has picked the lines, which are then all data, and the earlier columns. */
    bool is_picked;
    ss_column *earlier;
    size_t earlier_columns;
    bool mark_is_stated;
} ss_preview;

#define GUESS(function) void function(ss_preview *p);
#define LINE_GUESS(role, function) bool function(const ss_preview *p, size_t i);
#include "table/guess/guesses.h"
#undef GUESS
#undef LINE_GUESS

/* Holds the next lines that the filter takes: up to 40 with a digit, or only the first if it is
 * plain numbers. An active filter needs the layout's delimiter. */
ss_status ss_preview_gather(ss_preview *p);

/* Starts again from the first line, with only those that the filter takes. */
ss_status ss_preview_pick(ss_preview *p);

/* As ss_split(), but a failure is left in `status`. */
void ss_preview_split(ss_preview *p, ss_fields *row, const char *text, size_t length,
                      char delimiter);

/* How many of a column's cells in the full rows of data pass a test. */
size_t ss_count_cells(const ss_preview *p, size_t c, bool (*test)(ss_field));

/* Whether values rise steadily, as times or row numbers do; coarse times may all be equal. */
bool ss_rises_steadily(const double *x, size_t n);
