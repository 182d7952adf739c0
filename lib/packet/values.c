/* The number in a cell, after its unit, the counter and the rule for missing values are applied. */
#include "packet/reader.h"
#include "table/layout.h"

#include <math.h>
#include <string.h>

static ss_status refuse_cell(const ss_reader *r, const ss_column *column, ss_field field,
                             ss_cell_kind kind, ss_error *err)
{
    char text[48], unit[SS_UNIT_SIZE];
    ss_field number;
    ss_field_copy(field, text, sizeof text);
    if (kind == SS_CELL_AMBIGUOUS)
        return ss_refuse_ambiguous(&r->source, field, false, err);
    if (kind == SS_CELL_MIXED)
        return SS_FAIL_AT(&r->source, err,
                          "'%s' does not have a decimal %s as the rest do; see `decimal` and "
                          "`delimiter`",
                          text, column->style.mark == ',' ? "comma" : "point");
    if (ss_is_list(field))
        return SS_FAIL_AT(&r->source, err,
                          "this cell holds a whole vector; pick its row with `where`, and read "
                          "its column as a series");
    if (ss_is_quantity(field))
        return SS_FAIL_AT(&r->source, err,
                          "'%s' has a unit, and the first rows have none; export the numbers "
                          "unformatted",
                          text);
    bool has_unit = column->kind == SS_COLUMN_TEXT && ss_split_quantity(field, &number, unit) &&
                    ss_cell_kind_of(number) == SS_CELL_NUMBER;
    return SS_FAIL_AT(&r->source, err, "'%s' is not a %snumber%s", text,
                      kind == SS_CELL_INFINITE ? "finite " : "",
                      has_unit ? ", and its unit is not known; export the numbers unformatted, or "
                                 "remove the unit with sed if it never changes"
                               : "");
}

/* A unit inside the cells gives way to plain seconds, bits or bytes. Beside them, that of the first
 * row holds, so that the numbers are those of the table for as long as it does not change. */
static ss_status apply_unit(ss_reader *r, ss_column *column, const char *unit, double *value,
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
    ss_reader_note(r, SS_NOTE_UNITS, r->source.line,
                   known ? "the unit in the next column changes to %s; every value is given in %s"
                         : "the next column changes to '%s', which is no unit; every value is "
                           "taken to be in %s",
                   unit, column->first_unit);
    return known ? ss_convert_unit(value, unit, column->first_unit, false, err) : SS_OK;
}

static ss_status finish_value(ss_reader *r, ss_column *column, const char *unit, ss_cell *cell,
                              ss_error *err)
{
    bool missing = cell->kind == SS_CELL_MISSING;
    if (!missing && column->units != SS_NO_UNITS)
        SS_TRY(apply_unit(r, column, unit, &cell->value, err));
    if (column->is_counter)
        return ss_reader_count(r, missing ? (ss_reading){NAN, 0} : ss_reading_of(cell),
                               r->source.line, column->previous, &cell->value, err);
    if (!missing || ss_reader_replace_missing(r, column->previous, &cell->value, err) == SS_OK)
        return SS_OK;
    if (column->kind == SS_COLUMN_EMPTY && !*column->example && r->layout.delimiter == '\t' &&
        !*column->name[0])
        ss_set_message(err, SS_CAUSE_OTHER,
                       "the column is empty; give `delimiter=space` if runs of tabs only align the "
                       "table, or else `missing=skip`, zero or previous");
    return SS_BAD_DATA;
}

ss_status ss_table_value(ss_reader *r, size_t c, ss_field field, ss_cell *cell, ss_error *err)
{
    ss_column *column = &r->layout.column[c];
    ss_field number = field;
    char unit[SS_UNIT_SIZE] = "";
    if (column->units == SS_UNITS_INSIDE)
        ss_split_quantity(field, &number, unit);
    if (column->units == SS_UNITS_BESIDE)
        ss_field_copy(ss_table_field_at(r, ss_table_place(r, c) + 1), unit, sizeof unit);
    ss_cell_read(cell, number, &column->style);
    if (cell->kind != SS_CELL_NUMBER && cell->kind != SS_CELL_MISSING)
        return refuse_cell(r, column, field, cell->kind, err);
    if (cell->kind == SS_CELL_NUMBER && !column->thousands.settled) {
        column->thousands.settled = column->style.grouping || column->style.mark == ',';
        if (!column->thousands.settled)
            ss_thousands_add(&column->thousands, cell, r->source.line);
        SS_TRY(ss_thousands_check(&column->thousands, &r->source, false, err));
    }
    if (finish_value(r, column, unit, cell, err) != SS_OK) {
        ss_prefix_message(err, "%s:%.0f", r->source.name, (double)r->source.line);
        return SS_BAD_DATA;
    }
    column->previous = isnan(cell->value) ? column->previous : cell->value;
    return SS_OK;
}

/* Blanks part the zone from the time in a web log's [14/Nov/2023:22:13:20 +0000]. */
bool ss_table_date(const ss_reader *r, size_t column, ss_ticks *time)
{
    size_t place = ss_table_place(r, column);
    ss_field field = ss_table_field_at(r, place), zone = ss_table_field_at(r, place + 1);
    if (field.length > 0 && *field.text == '[' && field.text[field.length - 1] != ']' &&
        zone.length > 0)
        field.length = (size_t)(zone.text + zone.length - field.text);
    return ss_ticks_from_date(field.text, field.length, time);
}
