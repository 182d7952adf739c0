/* Works out what separates the fields of a text. */
#ifndef SS_TABLE_DELIMITER_H
#define SS_TABLE_DELIMITER_H

#include "table/cell.h"

/* Gives 0 if commas could either separate fields or lie inside numbers, and then points `doubtful`
 * at such a line. With a decimal mark stated, or several columns needed, there is no such doubt. */
ss_status ss_guess_delimiter(const ss_text_line *lines, size_t n, bool mark_stated,
                             size_t columns_needed, char *delimiter, size_t *doubtful,
                             ss_error *err);

/* Whether values rise steadily, as times or row numbers do; coarse times may all be equal. */
bool ss_rises_steadily(const double *x, size_t n);

enum { SS_SAMPLE_LINES = 200 };

#endif
