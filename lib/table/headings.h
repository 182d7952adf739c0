/* The lines above the data: titles, and the header that names the columns. */
#ifndef SS_TABLE_HEADINGS_H
#define SS_TABLE_HEADINGS_H

#include "table/columns.h"
#include "table/preview.h"

/* The first line of the preview that is data, in a table whose rows have `width` fields. The kinds
 * of the columns must be known. */
size_t ss_find_first_row(const ss_preview *p, size_t width, ss_layout *layout);

/* Names the columns from the lines above `first_row`, or from a comment above those. */
ss_status ss_find_names(const ss_preview *p, size_t first_row, ss_layout *layout, ss_error *err);

#endif
