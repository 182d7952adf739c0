#include "table/values.h"

#include <math.h>
#include <string.h>

static ss_status refuse_cell(const ss_rows *r, const ss_column *column, ss_field field,
                             ss_cell_kind kind, ss_error *err)
{
    char text[48], unit[SS_UNIT_SIZE];
    ss_field number;
    ss_field_copy(field, text, sizeof text);
    if (kind == SS_CELL_AMBIGUOUS)
        return ss_refuse_ambiguous(r->source, field, false, err);
    if (kind == SS_CELL_MIXED)
        return SS_FAIL_AT(r->source, err,
                          "'%s' does not have a decimal %s as the rest do; see `decimal` and "
                          "`delimiter`",
                          text, column->style.mark == ',' ? "comma" : "point");
    if (ss_is_list(field))
        return SS_FAIL_AT(r->source, err,
                          "this cell holds a whole vector; pick its row with `where`, and read "
                          "its column as a series");
    if (ss_is_quantity(field))
        return SS_FAIL_AT(r->source, err,
                          "'%s' has a unit, and the first rows have none; export the numbers "
                          "unformatted",
                          text);
    bool has_unit = column->kind == SS_COLUMN_TEXT && ss_split_quantity(field, &number, unit) &&
                    ss_cell_kind_of(number) == SS_CELL_NUMBER;
    return SS_FAIL_AT(r->source, err, "'%s' is not a %snumber%s", text,
                      kind == SS_CELL_INFINITE ? "finite " : "",
                      has_unit ? ", and its unit is not known; export the numbers unformatted, or "
                                 "remove the unit if it never changes"
                               : "");
}

/* A unit inside the cells gives way to plain seconds, bits or bytes. Beside them, that of the first
 * row holds, so that the numbers are those of the table for as long as it does not change. */
static ss_status apply_unit(const ss_rows *r, ss_column *column, const char *unit, double *value,
                            ss_error *err)
{
    bool inside = column->units == SS_UNITS_INSIDE;
    if (inside && !*unit)
        return *value == 0 ? SS_OK
                           : SS_FAIL(err, SS_BAD_DATA, "%g has no unit, as the others do", *value);
    if (!*column->first_unit)
        ss_append(column->first_unit, SS_UNIT_SIZE, "%s", unit);
    if (inside)
        return ss_convert_unit(value, unit, column->first_unit, true, err);
    if (strcmp(unit, column->first_unit) == 0)
        return SS_OK;
    bool known = ss_is_unit(unit);
    ss_warn(r->warnings, SS_NOTE_UNITS, r->source->line,
            known ? "the unit in the next column changes to %s; every value is given in %s"
                  : "the next column changes to '%s', which is no unit; every value is "
                    "taken to be in %s",
            unit, column->first_unit);
    return known ? ss_convert_unit(value, unit, column->first_unit, false, err) : SS_OK;
}

static ss_status finish_value(const ss_rows *r, ss_value_rules *rules, ss_column *column,
                              const char *unit, ss_cell *cell, ss_error *err)
{
    bool missing = cell->kind == SS_CELL_MISSING;
    if (!missing && column->units != SS_NO_UNITS)
        SS_TRY(apply_unit(r, column, unit, &cell->value, err));
    if (column->is_counter)
        return ss_replace_reading(rules,
                                  missing
                                      ? (ss_counter_value){NAN, 0}
                                      : ss_counter_value_of(cell->value, cell->plain, cell->length),
                                  r->source->line, column->previous, &cell->value, err);
    if (!missing || ss_replace_missing(rules, column->previous, &cell->value, err) == SS_OK)
        return SS_OK;
    if (column->kind == SS_COLUMN_EMPTY && !*column->example && r->layout->delimiter == '\t' &&
        !*column->name[0])
        ss_set_message(err, SS_CAUSE_OTHER,
                       "the column is empty; give `delimiter=space` if runs of tabs only align the "
                       "table, or else `missing=skip`, zero or previous");
    return SS_BAD_DATA;
}

ss_status ss_read_value(const ss_rows *r, ss_value_rules *rules, size_t c, ss_field field,
                        ss_cell *cell, ss_error *err)
{
    ss_column *column = &r->layout->column[c];
    ss_field number = field;
    char unit[SS_UNIT_SIZE] = "";
    if (column->may_gain_units && column->units == SS_NO_UNITS && ss_is_quantity(field))
        column->units = SS_UNITS_INSIDE;
    if (column->units == SS_UNITS_INSIDE)
        ss_split_quantity(field, &number, unit);
    if (column->units == SS_UNITS_BESIDE)
        ss_field_copy(ss_row_field_at(r, ss_row_place(r, c) + 1), unit, sizeof unit);
    ss_cell_read(cell, number, &column->style);
    if (cell->kind != SS_CELL_NUMBER && cell->kind != SS_CELL_MISSING)
        return refuse_cell(r, column, field, cell->kind, err);
    if (cell->kind == SS_CELL_NUMBER && !column->thousands.settled) {
        column->thousands.settled = column->style.grouping || column->style.mark == ',';
        if (!column->thousands.settled)
            ss_thousands_add(&column->thousands, cell->value, cell->plain, cell->length,
                             r->source->line);
        SS_TRY(ss_thousands_check(&column->thousands, r->source, false, err));
    }
    if (finish_value(r, rules, column, unit, cell, err) != SS_OK) {
        ss_place_message(r->source, err);
        return SS_BAD_DATA;
    }
    if (isnan(cell->value))
        return SS_OK;
    column->previous = cell->value;
    column->may_gain_units &= cell->value == 0;
    ss_totals_add(&column->totals, &cell->value, 1, r->source->line);
    return SS_OK;
}
