/* The number in a cell, and the doubts that a column's numbers raise. */
#include "table/rows.h"

/* A single number such as 0.5, 12.25 or 1208 shows that the points are decimal. Without one, a
 * whole number among numbers with three decimals is suspect if it is far larger than they are, or
 * if one of them ends in a zero, as what keeps those zeros would not write a whole number. */

enum { ENOUGH = 40, MOST_WATCHED = 4096 };

static bool is_suspect(const ss_thousands *t)
{
    return *t->pointed && t->largest_whole > 0 &&
           (t->ends_in_zero || (t->largest_whole >= 100 && t->least_pointed < 100));
}

/* Takes account of a number, and the plain text that it was read from. */
static void thousands_add(ss_thousands *t, double number, const char *plain, size_t length,
                          uint64_t line)
{
    const char *text = plain + (*plain == '-'), *end = plain + length;
    const char *point = text;
    while (point < end && ss_is_digit(*point))
        point++;
    double size = fabs(number);
    bool pointed = end - point == 4 && *point == '.' && size >= 1 && ss_is_digit(point[1]) &&
                   ss_is_digit(point[2]) && ss_is_digit(point[3]);
    t->settled = point - text > 3 || (point < end && !pointed) || ++t->seen == MOST_WATCHED;
    if (t->settled || t->line)
        return;
    if (pointed && !t->ends_in_zero &&
        (!*t->pointed || size < t->least_pointed || end[-1] == '0')) {
        *t->pointed = '\0';
        ss_append(t->pointed, sizeof t->pointed, "%.*s", (int)length, plain);
        t->least_pointed = size;
        t->ends_in_zero = end[-1] == '0';
    }
    t->largest_whole = pointed ? t->largest_whole : fmax(t->largest_whole, size);
    t->line = is_suspect(t) ? line : 0;
}

ss_status ss_thousands_check(const ss_thousands *t, const ss_source *source, bool ended,
                             ss_error *err)
{
    if (t->settled || !t->line || (t->seen < ENOUGH && !ended))
        return SS_OK;
    return SS_FAIL(err, SS_BAD_DATA,
                   "%s:%.0f: a column with both %.0f and %s is ambiguous: give `decimal=comma` if "
                   "the point separates thousands, `decimal=point` if it is a decimal mark",
                   source->name, (double)t->line, t->largest_whole, t->pointed);
}

/* No spreadsheet is longer, and a long series is spared the work. */
enum { MOST_ROWS = 1 << 20 };

/* A mean, a least and a greatest value may follow the sum. */
enum { MOST_AFTER = 3 };

/* Among a few counts, one is often the sum of the rest by chance. */
enum { LEAST_PARTS = 4 };

/* The values may have been rounded for show, after they were added up. */
#define ROUNDING 0.01

bool ss_is_total_of(const ss_running_total *t, double value)
{
    return t->count > 1 && fabs(value - t->sum) <= ROUNDING * fabs(value);
}

void ss_add_to_total(ss_running_total *t, const double *x, size_t n, uint64_t first_line)
{
    double sum = t->sum, largest = t->largest;
    if (t->count == 0 && n > 0) {
        t->first = x[0];
        t->first_line = first_line;
    }
    for (size_t i = 0; i < n && t->count + i < MOST_ROWS; i++) {
        double size = fabs(x[i]);
        if (size > largest) {
            if (largest > 0 && size > LEAST_PARTS * largest &&
                fabs(x[i] - sum) <= ROUNDING * size) {
                t->place = t->count + i + 1;
                t->line = first_line + i;
                t->is_exact = size >= 1000 && fabs(x[i] - sum) < 1e-9 * size;
            }
            largest = size;
        }
        sum += x[i];
    }
    t->sum = sum;
    t->largest = largest;
    t->count += n;
}

void ss_review_totals(const ss_running_total *t, ss_warnings *warnings)
{
    bool is_above = t->count / 4 > LEAST_PARTS && t->first > 0 &&
                    fabs(2 * t->first - t->sum) <= ROUNDING / 10 * t->first;
    bool is_last = t->place && t->count - t->place <= MOST_AFTER;
    if (!is_above && !is_last && !t->is_exact)
        return;
    ss_flaw *flaw = ss_spoil(ss_warn(warnings, SS_WARN_TOTALS, is_above ? t->first_line : t->line,
                                     "this value is the sum of all those %s it, so its row is "
                                     "probably a total",
                                     is_above ? "below" : "above"));
    if (flaw && is_last)
        flaw->kind = SS_FLAW_TOTAL;
}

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
    if (!ss_is_unit(unit)) {
        ss_spoil(ss_warn(r->warnings, SS_WARN_MIXED, r->source->line,
                         "the next column changes from %s to '%s', which is no unit",
                         column->first_unit, unit));
        return SS_OK;
    }
    SS_TRY(ss_convert_unit(value, unit, column->first_unit, false, err));
    ss_warn(r->warnings, SS_WARN_UNITS, r->source->line,
            "the unit in the next column changes to %s; every value is given in %s", unit,
            column->first_unit);
    return SS_OK;
}

static ss_status finish_value(const ss_rows *r, ss_value_rules *rules, ss_column *column,
                              const char *unit, ss_cell *cell, ss_error *err)
{
    bool missing = cell->kind == SS_CELL_MISSING;
    if (!missing && column->units != SS_NO_UNITS)
        SS_TRY(apply_unit(r, column, unit, &cell->value, err));
    bool may_be_padding = missing && column->kind == SS_COLUMN_EMPTY && !*column->example &&
                          r->layout->delimiter == '\t' && !*column->name[0];
    if (may_be_padding && rules->missing == SS_MISSING_ERROR)
        return SS_FAIL(err, SS_BAD_DATA,
                       "the column is empty; give `delimiter=space` if runs of tabs only align the "
                       "table, or else `missing=skip`, zero or previous");
    cell->value = missing ? NAN : cell->value;
    rules->reading = (ss_counter_value){cell->value, 0};
    if (!missing && column->is_counter)
        rules->reading = ss_counter_value_of(cell->value, cell->plain, cell->length);
    if (rules->is_deferred)
        return SS_OK;
    if (column->is_counter)
        return ss_replace_reading(rules, rules->reading, r->source->line, column->previous,
                                  &cell->value, err);
    return missing ? ss_replace_missing(rules, column->previous, &cell->value, err) : SS_OK;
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
            thousands_add(&column->thousands, cell->value, cell->plain, cell->length,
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
    ss_add_to_total(&column->totals, &cell->value, 1, r->source->line);
    return SS_OK;
}
