/* Works out the shape of a text from its first lines: titles, header, columns and decimal mark. */
#ifndef SS_IO_LAYOUT_H
#define SS_IO_LAYOUT_H

#include "io/cell.h"

enum { SS_NAME_SIZE = 128, SS_HEADERS = 3, SS_MOST_COLUMNS = 4096 };

typedef enum { SS_COLUMN_EMPTY, SS_COLUMN_NUMBERS, SS_COLUMN_TIMES, SS_COLUMN_TEXT } ss_column_kind;

typedef struct {
    ss_column_kind kind;
    char name[SS_HEADERS][SS_NAME_SIZE]; /* from each line that could be the header, last first */
    char example[32];
    bool is_key;     /* it tells apart the kinds of row in a report of these programs */
    double previous; /* the last value read, or NaN */
} ss_column;

typedef struct {
    /* Set beforehand, as far as the caller knows. */
    char delimiter;
    ss_number_style style;
    size_t columns_needed; /* 0 if none is chosen */

    size_t columns; /* 0 if there is no data */
    ss_column *column;
    size_t headers;
    bool first_column_rises;
    uint64_t doubtful_title; /* a line left out although it holds a number, or 0 */
} ss_layout;

/* Leaves the source at the first line of data. */
ss_status ss_find_layout(ss_source *source, ss_layout *layout, ss_error *err);

/* Says which flags settle a number such as 1,234. */
ss_status ss_refuse_ambiguous(const ss_source *source, ss_field field, bool maybe_columns,
                              ss_error *err);

#endif
