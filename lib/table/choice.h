/* Which columns of a table the caller reads. */
#ifndef SS_TABLE_CHOICE_H
#define SS_TABLE_CHOICE_H

#include "table/columns.h"

/* Starts zeroed but for the first four members. */
typedef struct {
    ss_layout *layout;
    const ss_source *source;
    char name[SS_NAME_SIZE]; /* the setting `column` */
    bool counting;           /* the setting `counter` */

    bool as_events;           /* the rows are events, and not a series */
    bool is_made, whole_rows; /* the series is every field in turn ... */
    size_t column;            /* ... or this column */
    size_t last_used;         /* of the columns that count from the left, plus 1 */
} ss_choice;

/* How many columns the setting `column` says that there are at least; 0 if it names none. */
size_t ss_columns_implied(const ss_choice *c);

/* Decides which fields make the series, unless that has been done. */
ss_status ss_choose_series(ss_choice *c, ss_error *err);

/* As ss_reader_select() and ss_reader_find_column(). */
void ss_select_column(ss_choice *c, size_t column);
ss_status ss_choose_column(ss_choice *c, const char *name, size_t *column, ss_error *err);

#endif
