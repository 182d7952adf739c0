/* Works out the layout of a text from its first lines, by the guesses of guesses.h. */
#ifndef SS_TABLE_LAYOUT_H
#define SS_TABLE_LAYOUT_H

#include "stream/warnings.h"
#include "table/filter.h"

/* The layout starts with what was stated of its delimiter and style. `columns_needed` is 0 if no
 * column is chosen. Leaves the source at the first row, and the filter bound to its columns. */
ss_status ss_find_layout(ss_source *source, size_t columns_needed, ss_layout *layout,
                         ss_filter *filter, ss_warnings *warnings, ss_error *err);

#endif
