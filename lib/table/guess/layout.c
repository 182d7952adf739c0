#include "table/guess/preview.h"

typedef struct {
    void (*of_table)(ss_preview *p);
    ss_line_role role;
    bool (*of_line)(const ss_preview *p, size_t i);
} guess;

static const guess guesses[] = {
#define GUESS(function) {.of_table = (function)},
#define LINE_GUESS(given, function) {.role = (given), .of_line = (function)},
#include "table/guess/guesses.h" // NOLINT(readability-duplicate-include)
};

static ss_status make_guesses(ss_preview *p)
{
    for (const guess *g = guesses; g < guesses + SS_LENGTH(guesses) && p->n > 0; g++) {
        for (size_t i = 0; g->of_line && !p->is_picked && i < p->n; i++)
            if (p->role[i] == SS_NO_ROLE && g->of_line(p, i))
                p->role[i] = g->role;
        if (g->of_table)
            g->of_table(p);
        SS_TRY(p->status);
    }
    return SS_OK;
}

static ss_status study(ss_preview *p)
{
    ss_number_style stated = p->layout->style;
    const ss_filter *filter = p->filter;
    p->mark_is_stated = stated.mark != 0;
    SS_TRY(ss_preview_gather(p));
    SS_TRY(make_guesses(p));
    if (p->n == 0)
        return SS_OK;
    ss_go_back(p->source, p->place[p->first_row]);
    if (filter->count == 0)
        return SS_OK;
    SS_TRY(ss_filter_bind(p->filter, p->layout, p->source, p->err));
    SS_TRY(ss_preview_pick(p));
    if (p->n == 0)
        return SS_FAIL(p->err, SS_BAD_DATA,
                       "%s: no row has '%.40s' in column %.40s%s, as `where` asks", p->source->name,
                       filter->condition->value, filter->condition->name,
                       filter->count > 1 ? " and meets the other conditions" : "");
    p->layout->style = stated;
    ss_go_back(p->source, p->place[0]);
    return make_guesses(p);
}

ss_status ss_find_layout(ss_source *source, size_t columns_needed, ss_layout *layout,
                         ss_filter *filter, ss_warnings *warnings, ss_error *err)
{
    SS_SCRATCH(ss_preview, p, 1, err);
    p->source = source;
    p->warnings = warnings;
    p->layout = layout;
    p->filter = filter;
    p->columns_needed = columns_needed;
    p->err = err;
    ss_status status = study(p);
    source->holding = false;
    for (size_t i = 0; i < SS_SAMPLE_LINES; i++)
        free(p->row[i].field);
    free(p->spare[0].field);
    free(p->spare[1].field);
    free(p->earlier);
    return status;
}
