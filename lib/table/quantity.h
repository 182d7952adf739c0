/* Cells with units, as monitoring programs spell them: 315 kB/s, 1.36 MBytes, 12ms. */
#ifndef SS_TABLE_QUANTITY_H
#define SS_TABLE_QUANTITY_H

#include "table/fields.h"

#include <selfsim/stream.h>

enum { SS_UNIT_SIZE = 24 };

/* Whether the text names a time, a size or a rate, even if in a way that is ambiguous. */
bool ss_is_unit(const char *text);

/* Parts a field that starts with a digit or a sign, and ends in something else. */
bool ss_split_quantity(ss_field field, ss_field *number, char unit[SS_UNIT_SIZE]);

/* Turns a value in the unit `from` into the unit `to` or, if `unprefixed`, into the seconds, bits
 * or bytes that `to` is a multiple of. Fails if a unit is unknown or ambiguous, or they do not
 * agree. */
ss_status ss_convert_unit(double *value, const char *from, const char *to, bool unprefixed,
                          ss_error *err);

/* These describe values in a unit, whose prefix has been multiplied out if it `is_in_cells`, and
 * values under a heading. */
ss_series_unit ss_unit_of_values(const char *text, bool is_in_cells);
ss_series_unit ss_unit_in_heading(const char *heading);

#endif
