/* Rows that are no samples: the totals that close a table, other text, and a header that comes
 * again. Their labels may be in any language, so the lack of a time counts for most. */
#ifndef SS_TABLE_ENDS_H
#define SS_TABLE_ENDS_H

#include "table/rows.h"

/* For a row that has no time in this column. If it and all that follow are a few such rows, passes
 * over them with a warning, and sets `passed`. */
ss_status ss_pass_closing_rows(ss_rows *r, size_t time_column, bool *passed, ss_error *err);

/* Sets `passed` if the row repeats the header within one table, and fails if it starts another.
 * Only if `is_timed` will the times show whether the rows go on from those above. */
ss_status ss_pass_repeated_header(ss_rows *r, bool is_timed, bool *passed, ss_error *err);

/* Fails if the row is labelled as a total, or starts other text. */
ss_status ss_refuse_end_of_table(const ss_rows *r, ss_error *err);

#endif
