/* A text that is being read, row by row or as a series. */
#ifndef SS_TABLE_TABLE_H
#define SS_TABLE_TABLE_H

#include "stream/rules.h"
#include "table/rows.h"
#include "table/watch.h"

/* Starts zeroed but for `rows` and `rules`. */
typedef struct {
    ss_rows rows;
    ss_value_rules *rules;
    ss_watch watch;

    ss_fields pending; /* the fields of the row that belong to the series */
    size_t next_field;
    uint64_t list_line; /* of the last cell that held a whole vector */
} ss_table;

void ss_table_release(ss_table *t);

/* As ss_next_row(), but the row is a sample, and has been checked and watched. */
ss_status ss_table_next_row(ss_table *t, bool wait, ss_line_kind *kind, ss_error *err);

/* As ss_reader_read(), once the series has been chosen. `count` starts at 0. */
ss_status ss_table_read(ss_table *t, double *x, size_t capacity, size_t *count, ss_error *err);

#endif
