#include "table/choice.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

size_t ss_columns_implied(const ss_choice *c)
{
    double number;
    if (!*c->name || strcmp(c->name, "all") == 0)
        return 0;
    return ss_number_parse(c->name, &number) ? (size_t)fmax(1, fmin(fabs(number), SS_MOST_COLUMNS))
                                             : 1;
}

static void use_column(ss_choice *c, size_t column)
{
    if (column >= c->layout->columns)
        return;
    c->layout->column[column].is_asked_for = true;
    if (!c->layout->column[column].from_right)
        c->last_used = ss_max(c->last_used, column + 1);
}

static void settle_series(ss_choice *c)
{
    use_column(c, c->column);
    c->is_made = true;
    if (c->column >= c->layout->columns)
        return;
    ss_column *column = &c->layout->column[c->column];
    column->is_counter |= c->counting && !c->as_events;
    if (c->whole_rows || c->layout->columns == 1)
        column->style = c->layout->style;
    if (c->whole_rows && c->layout->columns > 1)
        column->units = SS_NO_UNITS;
}

static ss_status choose_only_column(ss_choice *c, ss_error *err)
{
    const ss_layout *layout = c->layout;
    size_t used = 0;
    bool labelled = layout->headers > 0 || layout->first_column_rises;
    for (size_t i = layout->columns; i-- > 0;) {
        const ss_column *column = &layout->column[i];
        if (column->kind == SS_COLUMN_EMPTY && !*column->name[0])
            continue;
        used++;
        labelled |= column->kind != SS_COLUMN_NUMBERS;
        c->column = i;
    }
    if (used > 1 && labelled)
        return ss_refuse_with_columns(layout, c->source,
                                      "this is a table, so choose a column with `column=NUMBER` "
                                      "or `column=NAME` (or `column=all`)",
                                      err);
    c->whole_rows = used > 1 || layout->delimiter == SS_BLANKS;
    return SS_OK;
}

ss_status ss_choose_series(ss_choice *c, ss_error *err)
{
    if (c->is_made)
        return SS_OK;
    c->whole_rows = strcmp(c->name, "all") == 0;
    if (c->name[0] && !c->whole_rows)
        SS_TRY(ss_find_column(c->layout, c->source, c->name, &c->column, err));
    else if (!c->whole_rows)
        SS_TRY(choose_only_column(c, err));
    settle_series(c);
    return SS_OK;
}

void ss_select_column(ss_choice *c, size_t column)
{
    c->column = column;
    c->whole_rows = false;
    settle_series(c);
}

ss_status ss_choose_column(ss_choice *c, const char *name, size_t *column, ss_error *err)
{
    if (name) {
        SS_TRY(ss_find_column(c->layout, c->source, name, column, err));
        use_column(c, *column);
        return SS_OK;
    }
    SS_TRY(ss_choose_series(c, err));
    if (c->whole_rows && c->layout->columns > 1)
        return ss_refuse_with_columns(c->layout, c->source,
                                      "choose a column with `column=NUMBER` or `column=NAME`", err);
    c->whole_rows = false;
    *column = c->column;
    return SS_OK;
}
