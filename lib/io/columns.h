/* What is known of a text as a table. */
#ifndef SS_IO_COLUMNS_H
#define SS_IO_COLUMNS_H

#include "io/cell.h"

enum { SS_NAME_SIZE = 128, SS_HEADERS = 3, SS_MOST_COLUMNS = 4096 };

typedef enum { SS_COLUMN_EMPTY, SS_COLUMN_NUMBERS, SS_COLUMN_TIMES, SS_COLUMN_TEXT } ss_column_kind;

typedef struct {
    ss_column_kind kind;
    char name[SS_HEADERS][SS_NAME_SIZE]; /* from each line that could be the header, last first */
    char example[32];
    bool is_key; /* it tells kinds of row apart; see the setting `keys` */
    ss_number_style style;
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

#endif
