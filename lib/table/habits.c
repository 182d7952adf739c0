#include "table/habits.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

/* A row from the middle on that has a cell for each column, or NULL. */
static const ss_fields *typical_row(const ss_preview *p, const ss_layout *layout)
{
    for (size_t i = p->n / 2; i < p->n; i++)
        if (p->row[i].count == layout->columns)
            return &p->row[i];
    return NULL;
}

static bool has_label(ss_field field, const char *name)
{
    size_t length = field.length;
    ss_remove_label(&field, name);
    return field.length < length;
}

void ss_find_labels(ss_preview *p, ss_layout *layout)
{
    const ss_fields *model = typical_row(p, layout);
    layout->has_labels = false;
    for (size_t c = 0; model && c < layout->columns; c++) {
        ss_column *column = &layout->column[c];
        ss_field label = model->field[c];
        size_t labelled = 0;
        label.length -= ss_min(label.length, ss_without_label(label).length + 1);
        ss_field_copy(label, column->label, sizeof column->label);
        for (size_t i = 0; i < p->n; i++)
            labelled += c < p->row[i].count && has_label(p->row[i].field[c], column->label);
        if (2 * labelled <= p->n)
            *column->label = '\0';
        for (size_t i = 0; *column->label && i < p->n; i++)
            if (c < p->row[i].count)
                ss_remove_label(&p->row[i].field[c], column->label);
        layout->has_labels |= *column->label != '\0';
    }
}

void ss_name_by_labels(ss_layout *layout)
{
    for (ss_column *column = layout->column; column < layout->column + layout->columns; column++)
        if (*column->label && !*column->name[0])
            ss_append(column->name[0], SS_NAME_SIZE, "%s", column->label);
    layout->headers = ss_max(layout->headers, layout->has_labels);
}

static bool is_unit(ss_field field)
{
    char text[SS_UNIT_SIZE];
    ss_field_copy(field, text, sizeof text);
    return ss_is_unit(text);
}

/* A lone letter other than K is more likely a code than a unit. */
static bool is_sure_unit(ss_field field)
{
    return is_unit(field) && (field.length > 1 || (*field.text | 0x20) == 'k');
}

static bool is_frame_type(ss_field field)
{
    return (field.length == 1 && strchr("IPBHSipb", *field.text)) ||
           (field.length == 3 && memcmp(field.text, "IDR", 3) == 0);
}

static bool is_present(ss_field field)
{
    return ss_cell_kind_of(field) != SS_CELL_MISSING;
}

static bool is_zero(ss_field field)
{
    return field.length == 1 && *field.text == '0';
}

/* Among the full rows from `first_row` on. */
static size_t count_cells(const ss_preview *p, size_t first_row, const ss_layout *layout, size_t c,
                          bool (*test)(ss_field))
{
    size_t count = 0;
    for (size_t i = first_row; i < p->n; i++)
        count += p->row[i].count == layout->columns && test(p->row[i].field[c]);
    return count;
}

void ss_find_habits(const ss_preview *p, size_t first_row, ss_layout *layout)
{
    for (size_t c = 0; c < layout->columns; c++) {
        ss_column *column = &layout->column[c];
        size_t present = count_cells(p, first_row, layout, c, is_present);
        if (column->kind == SS_COLUMN_NUMBERS) {
            column->has_lists = 2 * count_cells(p, first_row, layout, c, ss_is_list) > present;
            size_t quantities = count_cells(p, first_row, layout, c, ss_is_quantity);
            size_t zeros = count_cells(p, first_row, layout, c, is_zero);
            column->units = 2 * quantities > present - zeros ? SS_UNITS_INSIDE : SS_NO_UNITS;
        }
        if (column->kind != SS_COLUMN_TEXT || present == 0)
            continue;
        column->has_frame_types = count_cells(p, first_row, layout, c, is_frame_type) == present;
        if (c > 0 && column[-1].kind == SS_COLUMN_NUMBERS && column[-1].units == SS_NO_UNITS &&
            count_cells(p, first_row, layout, c, is_unit) == present &&
            count_cells(p, first_row, layout, c, is_sure_unit) > 0)
            column[-1].units = SS_UNITS_BESIDE;
    }
}

bool ss_lists_simulator_events(const ss_preview *p)
{
    size_t events = 0;
    double time, previous = 0;
    for (const ss_fields *row = p->row; row < p->row + p->n; row++) {
        if (row->count < 4 || row->field[0].length != 1 ||
            !strchr("+-rdtsfhD", *row->field[0].text))
            continue;
        const char *end = row->field[1].text + row->field[1].length;
        if (ss_decimal_parse(row->field[1].text, end, &time) != end || time < previous)
            return false;
        previous = time;
        events++;
    }
    return 2 * events > p->n;
}

static bool starts_with(ss_text_line line, const char *word)
{
    return line.length > strlen(word) && memcmp(line.text, word, strlen(word)) == 0;
}

bool ss_lists_vectors(const ss_preview *p, const ss_filter *filter)
{
    for (const ss_condition *c = filter->condition; c < filter->condition + filter->count; c++)
        if (strcmp(c->name, "1") == 0 && isnan(c->number))
            return false;
    ss_text_line top = p->line[0];
    if (starts_with(top, "vector ") && memcmp(top.text + top.length - 2, "TV", 2) == 0)
        return true;
    return p->n > 1 && starts_with(top, "version ") && starts_with(p->line[1], "run ");
}

/* The number of the event is optional. */
void ss_name_vector_columns(ss_layout *layout)
{
    static const char *const names[] = {"vector", "event", "time", "value"};
    size_t columns = layout->columns;
    for (size_t c = 0; (columns == 3 || columns == 4) && c < columns; c++) {
        *layout->column[c].name[0] = '\0';
        ss_append(layout->column[c].name[0], SS_NAME_SIZE, "%s", names[c + (c && columns == 3)]);
    }
    layout->headers = 1;
}
