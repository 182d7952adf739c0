/* Works out the shape of a text from its first lines. The rules apply in this order:
 *
 * 1. Up to 40 lines with a digit are previewed, or only the first if it is plain numbers.
 * 2. The delimiter is the one stated, or else the one that most lines agree on (delimiter.c).
 * 3. The width of the table is the commonest number of fields among rows with a number.
 * 4. A column holds numbers, times or text, as most of its later rows do.
 * 5. Lines with words where numbers belong are titles, and the data starts below them (headings.c).
 * 6. A column's decimal mark is that of its first number that can be read one way only, or else
 *    that of the other columns.
 * 7. Titles, or a comment, with a word for each column name the columns (headings.c).
 * 8. Cells may have labels or units, and two layouts of simulators are known (habits.c).
 * 9. If a filter picks rows, rules 3, 4, 6 and 8 are applied again to those rows alone.
 */
#ifndef SS_TABLE_LAYOUT_H
#define SS_TABLE_LAYOUT_H

#include "table/filter.h"

/* Leaves the source at the first line of data, and the filter bound to its columns. */
ss_status ss_find_layout(ss_source *source, ss_layout *layout, ss_filter *filter, ss_error *err);

/* Says which settings settle a number such as 1,234. */
ss_status ss_refuse_ambiguous(const ss_source *source, ss_field field, bool maybe_columns,
                              ss_error *err);

#endif
