/* Guesses at how many columns a table has and what their cells hold: numbers, labels, units, lists
 * or kinds of row. */
#include "table/guess/preview.h"

static bool is_labelled_value(ss_field field)
{
    return ss_is_value(ss_without_label(field));
}

/* The commonest count among rows with a number; a tie goes to the later. */
static size_t commonest_width(const ss_preview *p)
{
    bool numeric[SS_SAMPLE_LINES];
    for (size_t i = 0; i < p->n; i++)
        numeric[i] = ss_row_has(&p->row[i], is_labelled_value);
    size_t width = ss_max(1, p->row[p->n - 1].count);
    for (size_t i = 0, most = 1; i < p->n; i++) {
        size_t votes = 0;
        for (size_t j = 0; numeric[i] && j < p->n; j++)
            votes += numeric[j] && p->row[j].count == p->row[i].count;
        if (votes >= most) {
            most = votes;
            width = p->row[i].count;
        }
    }
    return width;
}

/* Splits the lines, and sets up the columns afresh. */
void ss_guess_width(ss_preview *p)
{
    ss_layout *layout = p->layout;
    for (size_t i = 0; i < p->n; i++)
        ss_preview_split(p, &p->row[i], p->line[i].text, p->line[i].length, layout->delimiter);
    p->width = commonest_width(p);
    free(p->earlier);
    p->earlier = layout->column;
    p->earlier_columns = layout->columns;
    layout->columns = ss_min(p->width, SS_MOST_COLUMNS);
    layout->column = ss_alloc(layout->columns, sizeof *layout->column, p->err);
    p->status = layout->column ? p->status : SS_NO_MEMORY;
}

/* Judged by the later rows, which titles and headers do not reach. */
static ss_column_kind kind_of_column(const ss_preview *p, size_t column)
{
    size_t numbers = 0, times = 0, words = 0, rows = 0;
    for (size_t i = p->n; i-- > 0 && (i >= p->n / 2 || rows == 0);) {
        if (p->row[i].count != p->width || !ss_row_has(&p->row[i], ss_is_value))
            continue;
        ss_field field = p->row[i].field[column];
        ss_cell_kind kind = ss_cell_kind_of(field);
        bool text = kind == SS_CELL_TEXT && !ss_is_quantity(field) && !ss_is_list(field);
        rows++;
        numbers += !text && kind != SS_CELL_MISSING;
        times += text && ss_is_number_or_time(field);
        words += text;
    }
    if (rows == 0 || (numbers > 0 && numbers >= words))
        return SS_COLUMN_NUMBERS;
    if (words == 0)
        return SS_COLUMN_EMPTY;
    return 2 * times > words ? SS_COLUMN_TIMES : SS_COLUMN_TEXT;
}

void ss_guess_kinds(ss_preview *p)
{
    p->layout->words = 0;
    for (size_t c = 0; c < p->layout->columns; c++) {
        ss_column *column = &p->layout->column[c];
        column->kind = kind_of_column(p, c);
        column->previous = NAN;
        p->layout->words = column->kind == SS_COLUMN_TEXT ? c + 1 : p->layout->words;
    }
}

static void note_example(ss_column *column, ss_field field, bool is_first)
{
    char text[sizeof column->example];
    ss_field_copy(field, is_first ? column->example : text, sizeof text);
    column->has_codes |= ss_is_code(field);
    column->is_constant = is_first || (column->is_constant && strcmp(text, column->example) == 0);
}

/* A number with a decimal comma settles the mark for those that could be read either way. */
void ss_guess_shared_style(ss_preview *p)
{
    ss_layout *layout = p->layout;
    double first_column[SS_SAMPLE_LINES];
    size_t count = 0, model = p->first_row;
    while (model + 1 < p->n &&
           (p->row[model].count != p->width || p->line[model].kind == SS_LINE_COMMENT))
        model++;
    layout->style.wary = layout->delimiter == ';';
    ss_number_style known = layout->style;
    for (size_t i = p->first_row; i < p->n; i++) {
        for (size_t c = 0; c < ss_min(p->row[i].count, layout->columns); c++) {
            ss_column *column = &layout->column[c];
            ss_number_style style = known;
            ss_cell cell;
            ss_cell_read(&cell, p->row[i].field[c], &style);
            if (column->kind == SS_COLUMN_EMPTY && p->row[i].field[c].length > 0)
                column->kind = cell.kind == SS_CELL_TEXT ? SS_COLUMN_TEXT : SS_COLUMN_NUMBERS;
            if (column->kind == SS_COLUMN_NUMBERS && style.mark &&
                (!layout->style.mark || (style.mark == ',' && layout->style.mark == '.')))
                layout->style = style;
            layout->style.grouping |= style.grouping && column->kind == SS_COLUMN_NUMBERS;
            if (c == 0 && cell.kind == SS_CELL_NUMBER)
                first_column[count++] = cell.value;
            if (i == model || (i > model && p->row[i].count == p->width))
                note_example(column, p->row[i].field[c], i == model);
        }
    }
    layout->first_column_rises = ss_rises_steadily(first_column, count);
}

/* The mark of the column's first number that can be read one way only, or 0. */
static char own_mark(const ss_preview *p, size_t c)
{
    ss_number_style own = {.wary = true};
    ss_cell cell;
    for (size_t i = p->first_row; i < p->n && !own.mark; i++)
        if (c < p->row[i].count)
            ss_cell_read(&cell, p->row[i].field[c], &own);
    return own.mark;
}

/* The other columns settle only what a column leaves open, as they may hold something else. */
void ss_guess_own_marks(ss_preview *p)
{
    for (size_t c = 0; c < p->layout->columns; c++) {
        ss_number_style *style = &p->layout->column[c].style;
        char mark = own_mark(p, c);
        *style = p->layout->style;
        if (mark && mark != style->mark && !p->mark_is_stated)
            *style = (ss_number_style){.mark = mark, .wary = style->wary};
    }
}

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

/* Leaves only the values of such cells in the preview. */
void ss_guess_labels(ss_preview *p)
{
    ss_layout *layout = p->layout;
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

/* A lone letter other than K is more likely a code than a unit. */
static bool is_sure_unit(ss_field field)
{
    return ss_is_unit_field(field) && (field.length > 1 || (*field.text | 0x20) == 'k');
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

/* Whether the column holds words, and all that it holds passes the test. */
static bool is_text_of(const ss_preview *p, size_t c, bool (*test)(ss_field))
{
    size_t count = p->layout->column[c].kind == SS_COLUMN_TEXT ? ss_count_cells(p, c, test) : 0;
    return count > 0 && count == ss_count_cells(p, c, is_present);
}

void ss_guess_lists(ss_preview *p)
{
    for (size_t c = 0; c < p->layout->columns; c++) {
        ss_column *column = &p->layout->column[c];
        column->has_lists = column->kind == SS_COLUMN_NUMBERS &&
                            2 * ss_count_cells(p, c, ss_is_list) > ss_count_cells(p, c, is_present);
    }
}

/* A zero needs no unit. */
void ss_guess_units_inside(ss_preview *p)
{
    for (size_t c = 0; c < p->layout->columns; c++) {
        ss_column *column = &p->layout->column[c];
        size_t needing = ss_count_cells(p, c, is_present) - ss_count_cells(p, c, is_zero);
        column->may_gain_units = needing == 0;
        if (column->kind == SS_COLUMN_NUMBERS &&
            2 * ss_count_cells(p, c, ss_is_quantity) > needing) {
            column->units = SS_UNITS_INSIDE;
        }
    }
}

/* Their times have nine decimals. */
void ss_guess_packet_lines(ss_preview *p)
{
    ss_layout *layout = p->layout;
    const char *point = strchr(layout->column->example, '.');
    layout->has_packet_lines = layout->delimiter == SS_BLANKS && layout->columns > 1 &&
                               p->first_row == 0 && point && strlen(point) == 10 &&
                               ss_is_digit(*layout->column[1].example) &&
                               !strchr(layout->column[1].example, '.');
}

void ss_guess_units_beside(ss_preview *p)
{
    for (size_t c = 0; c + 1 < p->layout->columns && !p->layout->has_packet_lines; c++) {
        ss_column *column = &p->layout->column[c];
        if (column->kind == SS_COLUMN_NUMBERS && column->units == SS_NO_UNITS &&
            is_text_of(p, c + 1, ss_is_unit_field) && ss_count_cells(p, c + 1, is_sure_unit) > 0) {
            column->units = SS_UNITS_BESIDE;
        }
    }
}

/* Such letters may as well be states, unless they have no heading, or one that says so. */
void ss_guess_frame_types(ss_preview *p)
{
    p->layout->has_frame_types = false;
    for (size_t c = 0; c < p->layout->columns; c++) {
        const char *heading = p->layout->column[c].name[0];
        p->layout->has_frame_types |=
            (!*heading || ss_heading_has(heading, "type|frame|pict|slice|frametype")) &&
            is_text_of(p, c, is_frame_type);
    }
}

static bool lists_simulator_events(const ss_preview *p)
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

void ss_guess_simulator_events(ss_preview *p)
{
    if (p->is_picked || p->layout->delimiter != SS_BLANKS || !lists_simulator_events(p))
        return;
    p->layout->dialect = SS_SIMULATOR_EVENTS;
}

/* Whether the lines start a result file, and the filter wants no words from it. */
static bool lists_vectors(const ss_preview *p, const ss_filter *filter)
{
    for (const ss_condition *c = filter->condition; c < filter->condition + filter->count; c++)
        if (strcmp(c->name, "1") == 0 && isnan(c->number))
            return false;
    ss_text_line top = p->line[0];
    if (ss_starts_with(top.text, top.length, "vector ") &&
        memcmp(top.text + top.length - 2, "TV", 2) == 0)
        return true;
    return p->n > 1 && ss_starts_with(top.text, top.length, "version ") &&
           ss_starts_with(p->line[1].text, p->line[1].length, "run ");
}

void ss_guess_omnet_vectors(ss_preview *p)
{
    if (p->is_picked || !lists_vectors(p, p->filter))
        return;
    p->layout->dialect = SS_OMNET_VECTORS;
    p->layout->delimiter = SS_BLANKS;
    p->filter->numbered_rows = true;
    p->status = ss_preview_pick(p);
}
