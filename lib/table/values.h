/* The number in a cell, after its unit, the counter and the rule for missing values are applied. */
#ifndef SS_TABLE_VALUES_H
#define SS_TABLE_VALUES_H

#include "stream/rules.h"
#include "table/rows.h"

/* Reads a field of this column of the current row. The value is NaN if it is to be skipped. */
ss_status ss_read_value(const ss_rows *r, ss_value_rules *rules, size_t c, ss_field field,
                        ss_cell *cell, ss_error *err);

#endif
