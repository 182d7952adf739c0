/* The kinds of row in a table, as one of its columns tells them apart. */
#include "table/watch.h"

/* In a wired trace of ns-2 the fourth column is the node that a link leads to. In the other traces
 * the third is the node, or the path to its device. */
enum { NS2_WIRED_COLUMNS = 12 };

static bool has_role(const ss_layout *layout, size_t c, size_t values, ss_key_role role)
{
    const ss_column *column = &layout->column[c];
    bool simulated = layout->dialect == SS_SIMULATOR_EVENTS;
    bool ordinary = layout->dialect == SS_ANY_TABLE && !column->is_key;
    switch (role) {
    case SS_KEY_OF_REPORT:
        return (column->is_key && c < ss_min(2, values)) ||
               (column->kind == SS_COLUMN_TEXT &&
                ss_heading_has(column->name[0], "metric|measurement|field"));
    case SS_KEY_OF_EVENT:
        return simulated && c == 0;
    case SS_KEY_OF_NODE:
        return simulated &&
               (layout->columns == NS2_WIRED_COLUMNS ? c == 3
                                                     : c == 2 && column->kind == SS_COLUMN_TEXT);
    case SS_KEY_OF_VECTOR:
        return layout->dialect == SS_OMNET_VECTORS && c == 0;
    case SS_KEY_BY_NAME:
        return ordinary && ss_names_series(column->name[0]);
    default:
        return ordinary && column->kind == SS_COLUMN_TEXT && !ss_names_series(column->name[0]);
    }
}

/* To add up the events of several hosts is an ordinary thing to do. */
size_t ss_choose_keys(const ss_layout *layout, size_t values, bool events,
                      ss_row_kinds key[SS_MOST_KEYS])
{
    size_t count = 0;
    for (ss_key_role role = 0; role <= (events ? SS_KEY_OF_VECTOR : SS_KEY_BY_TEXT); role++)
        for (size_t c = 0; c < layout->columns && count < SS_MOST_KEYS; c++)
            if (c != values && has_role(layout, c, values, role) &&
                !(events && layout->column[c].is_asked_for))
                key[count++] = (ss_row_kinds){.column = c, .role = role};
    return count;
}

void ss_count_kind(ss_row_kinds *c, ss_field field, uint64_t line)
{
    char text[sizeof c->kind->text];
    size_t k = 0;
    const char *latest = c->kind[c->latest].text;
    if (c->kinds > 0 && field.length < sizeof text && !latest[field.length] &&
        memcmp(latest, field.text, field.length) == 0) {
        c->turn++;
        c->kind[c->latest].rows++;
        return;
    }
    ss_field_copy(field, text, sizeof text);
    while (k < c->kinds && strcmp(text, c->kind[k].text) != 0)
        k++;
    if (k == SS_MOST_KINDS) {
        c->other_rows++;
        return;
    }
    if (k == c->kinds) {
        memcpy(c->kind[c->kinds++].text, text, strlen(text) + 1);
        c->line = k == 1 ? line : c->line;
    }
    if (k != c->latest) {
        c->returns |= c->kind[k].rows > 0;
        size_t *next = &c->kind[c->latest].next;
        c->has_uneven_turns |=
            (c->first_turn && c->turn != c->first_turn) || (*next && *next != k + 1);
        *next = k + 1;
        c->first_turn = c->first_turn ? c->first_turn : c->turn;
        c->latest = k;
        c->turn = 0;
    }
    c->turn++;
    c->kind[k].rows++;
}

/* Series follow each other, or take even turns. Numbers that do neither were measured. */
bool ss_tells_kinds_apart(const ss_row_kinds *c, const ss_layout *layout)
{
    bool is_measured = c->role == SS_KEY_BY_NAME && c->returns && c->has_uneven_turns &&
                       layout->column[c->column].kind == SS_COLUMN_NUMBERS;
    return c->kinds > 1 && !is_measured;
}

/* A simulator marks a packet that is received with r. */
void ss_name_one_kind(const ss_row_kinds *c, const ss_layout *layout, char *text, size_t size)
{
    const char *value = c->kind[0].text;
    for (size_t k = 0; c->role == SS_KEY_OF_EVENT && k < c->kinds; k++)
        value = strcmp(c->kind[k].text, "r") == 0 ? "r" : value;
    ss_refer_to_column(layout, c->column, text, size);
    ss_append(text, size, "=%s", value);
}

void ss_describe_mixture(const ss_row_kinds *c, char *text, size_t size)
{
    static const char *const faults[] = {
        [SS_KEY_OF_REPORT] = "rows of different metrics, methods or buffers are mixed",
        [SS_KEY_OF_EVENT] = "several types of event are mixed, so each packet counts several times",
        [SS_KEY_OF_NODE] = "several nodes are mixed, so a packet may count at each hop",
        [SS_KEY_OF_VECTOR] = "several vectors are read as one",
        [SS_KEY_BY_NAME] = "several series are read as one"};
    const char *rows = c->kind[0].rows > 1 ? " rows" : " row";
    ss_append(text, size, "%s: column %zu holds", faults[c->role], c->column + 1);
    for (size_t k = 0; k < c->kinds; k++)
        ss_append(text, size, "%s '%.20s' in %.0f%s", k ? "," : "", c->kind[k].text,
                  (double)c->kind[k].rows, k ? "" : rows);
    ss_append(text, size, "%s", c->other_rows ? ", and more" : "");
}
