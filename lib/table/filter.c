#include "table/layout.h"

/* A comma starts another condition if COLUMN= follows it, outside a label set such as {a=1,b=2}. */
static size_t condition_length(const char *text)
{
    size_t i = strcspn(text, "=");
    for (int depth = 0; text[i]; i++) {
        depth += (text[i] == '{') - (text[i] == '}');
        if (text[i] == ',' && depth == 0 && text[i + 1 + strcspn(text + i + 1, ",=")] == '=')
            break;
    }
    return i;
}

static double number_in(const char *text, size_t length)
{
    double value;
    /* Longer numbers are identifiers, which a double would not tell apart. */
    return length <= 15 && ss_decimal_parse(text, text + length, &value) == text + length ? value
                                                                                          : NAN;
}

ss_status ss_filter_add(ss_filter *f, const char *text, ss_error *err)
{
    for (size_t length;; text += length + 1) {
        size_t name = strcspn(text, "=");
        length = condition_length(text);
        if (name == 0 || name == length)
            return SS_FAIL(err, SS_INVALID, "`where` is COLUMN=VALUE, not '%.40s'", text);
        ss_condition *c = &f->condition[f->count];
        if (f->count == SS_MOST_CONDITIONS || name >= sizeof c->name ||
            length - name > sizeof c->value)
            return SS_FAIL(err, SS_INVALID,
                           "`where` takes %d conditions, with values of %zu bytes, at most",
                           SS_MOST_CONDITIONS, sizeof c->value - 1);
        memcpy(c->name, text, name);
        memcpy(c->value, text + name + 1, length - name - 1);
        c->number = number_in(c->value, strlen(c->value));
        f->count++;
        if (!text[length])
            return SS_OK;
    }
}

/* A number may lie beyond the layout, which the rows that are left out may have shaped. */
ss_status ss_filter_bind(ss_filter *f, ss_layout *layout, const ss_source *source, ss_error *err)
{
    for (ss_condition *c = f->condition; c < f->condition + f->count; c++) {
        char *end;
        long number = strtol(c->name, &end, 10);
        size_t column;
        if (!*end && number != 0 && number >= -SS_MOST_COLUMNS && number <= SS_MOST_COLUMNS) {
            c->place = number - (number > 0);
        } else {
            SS_TRY(ss_find_column(layout, source, c->name, &column, err));
            c->place = (ptrdiff_t)column;
        }
    }
    f->is_bound = true;
    return SS_OK;
}

static bool holds(ss_field field, const ss_condition *c)
{
    char text[sizeof c->value + 8];
    ss_field_copy(field, text, sizeof text);
    return strcmp(text, c->value) == 0 ||
           (!isnan(c->number) && number_in(field.text, field.length) == c->number);
}

static bool has_a_value_for(const ss_filter *f, ptrdiff_t place, const ss_fields *row)
{
    size_t column = (size_t)place + (place < 0 ? row->count : 0);
    for (const ss_condition *c = f->condition; column < row->count && c < f->condition + f->count;
         c++)
        if (c->place == place &&
            (holds(row->field[column], c) || holds(ss_without_label(row->field[column]), c)))
            return true;
    return false;
}

bool ss_filter_takes(const ss_filter *f, const ss_fields *row)
{
    if (f->numbered_rows &&
        (row->count == 0 || row->field[0].length == 0 || !ss_is_digit(*row->field[0].text)))
        return false;
    for (size_t i = 0; f->is_bound && i < f->count; i++)
        if (!has_a_value_for(f, f->condition[i].place, row))
            return false;
    return true;
}
