#include "cli/groups.h"

#include "cli/cli.h"

#include <search.h>

enum { CELL_SIZE = 256, SAMPLES_A_GROUP = 64 };

/* In the programs' reports, rows that differ in one of these columns hold different quantities. */
static const char *const telling[] = {"metric", "method", "buffer", "statistic", "at", "q"};
enum { TELLING = sizeof telling / sizeof *telling };

size_t cli_find_columns(ss_reader *reader, const char *list, size_t *column, size_t most)
{
    if (ss_reader_find_column(reader, list, column, NULL) == SS_OK)
        return 1;
    size_t count = 0;
    for (const char *at = list; at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL) {
        char name[CELL_SIZE];
        if (count == most)
            cli_fail(CLI_USAGE, "a list can name at most %zu columns", most);
        snprintf(name, sizeof name, "%.*s", (int)strcspn(at, ","), at);
        cli_check(ss_reader_find_column(reader, name, &column[count++], &cli_error));
    }
    return count;
}

/* SIZE_MAX if there is none. */
static size_t column_named(ss_reader *reader, const char *name)
{
    size_t column;
    return ss_reader_find_column(reader, name, &column, NULL) == SS_OK ? column : SIZE_MAX;
}

/* A buffer that was given as a time has another size in each run, so its time stands for it. */
static size_t steady_column(ss_reader *reader, size_t column)
{
    size_t time = column_named(reader, "buffer-time");
    return time != SIZE_MAX && column == column_named(reader, "buffer") ? time : column;
}

static bool is_key(const cli_groups *groups, size_t column)
{
    for (size_t i = 0; i < groups->columns; i++)
        if (groups->column[i] == column)
            return true;
    return false;
}

/* Without -c, the result in a report, or else the only column that is left. */
static size_t choose_values(ss_reader *reader, const cli_groups *groups)
{
    size_t column = column_named(reader, "value"), left = 0;
    if (column == SIZE_MAX && column_named(reader, "method") != SIZE_MAX)
        column = column_named(reader, "H");
    if (column != SIZE_MAX && !is_key(groups, column))
        left = 1;
    else
        for (size_t i = 0; i < ss_reader_columns(reader); i++)
            if (!is_key(groups, i) && left++ == 0)
                column = i;
    if (left != 1 || cli_get(&cli.reader, "column"))
        cli_check(ss_reader_find_column(reader, NULL, &column, &cli_error));
    return column;
}

static int compare(const void *a, const void *b)
{
    char *const *x = ((const cli_group *)a)->cell, *const *y = ((const cli_group *)b)->cell;
    int order = 0;
    for (; *x && order == 0; x++, y++)
        order = strcmp(*x, *y);
    return order;
}

static cli_group *group_of_row(cli_groups *groups, void **tree, ss_reader *reader,
                               const ss_setting *settings)
{
    char text[CLI_MOST_KEYS][CELL_SIZE];
    cli_group sought = {0};
    for (size_t i = 0; i < groups->columns; i++) {
        snprintf(text[i], CELL_SIZE, "%s", ss_reader_text(reader, groups->column[i]));
        sought.cell[i] = text[i];
    }
    cli_group **found = tfind(&sought, tree, compare);
    if (found)
        return *found;
    cli_check_held(SAMPLES_A_GROUP * groups->count);
    cli_group *group = cli_resize(NULL, 1, sizeof *group);
    *group = (cli_group){0};
    for (size_t i = 0; i < groups->columns; i++)
        group->cell[i] = cli_copy(text[i]);
    cli_check(ss_summary_new(&group->summary, settings, &cli_error));
    if (!tsearch(group, tree, compare))
        cli_fail(CLI_FAILURE, "not enough memory for %zu groups", groups->count);
    groups->group = cli_grow(groups->group, groups->count, sizeof(cli_group *));
    return groups->group[groups->count++] = group;
}

/* Returns the first telling column in which this row differs from the group's first, or NULL. */
static const char *find_mixture(cli_group *group, ss_reader *reader, const size_t *column)
{
    char kind[TELLING * CELL_SIZE + 1], *end = kind;
    for (size_t i = 0; i < TELLING; i++) {
        end += sprintf(end, "%.*s\n", CELL_SIZE - 1, ss_reader_text(reader, column[i]));
        if (group->kind && strncmp(group->kind, kind, (size_t)(end - kind)) != 0)
            return telling[i];
    }
    if (!group->kind)
        group->kind = cli_copy(kind);
    return NULL;
}

cli_groups cli_read_groups(ss_reader *reader, const char *by, const ss_setting *settings)
{
    cli_groups groups = {0};
    groups.columns = cli_find_columns(reader, by, groups.column, CLI_MOST_KEYS - 1);
    for (size_t i = 0; i < groups.columns; i++)
        groups.column[i] = steady_column(reader, groups.column[i]);
    size_t values = choose_values(reader, &groups), unit = column_named(reader, "unit");
    if (is_key(&groups, column_named(reader, "metric")) && unit != SIZE_MAX &&
        !is_key(&groups, unit))
        groups.column[groups.columns++] = unit;
    size_t tells[TELLING];
    for (size_t i = 0; i < TELLING; i++)
        tells[i] = column_named(reader, telling[i]) == values
                       ? SIZE_MAX
                       : steady_column(reader, column_named(reader, telling[i]));
    void *tree = NULL;
    const char *mixed = NULL;
    while (cli_next_row()) {
        double value;
        cli_check(ss_reader_number(reader, values, &value, &cli_error));
        if (isnan(value))
            continue;
        cli_group *group = group_of_row(&groups, &tree, reader, settings);
        cli_check_data(ss_summary_add(group->summary, &value, 1, &cli_error));
        mixed = mixed ? mixed : find_mixture(group, reader, tells);
    }
    for (size_t i = 0; i < groups.count; i++)
        tdelete(groups.group[i], &tree, compare);
    if (groups.count == 0)
        cli_fail(CLI_FAILURE, "%s: there are no samples in the input", cli_input_name());
    if (mixed)
        cli_warn("a group mixes rows that differ in the column %s; add it to --by", mixed);
    return groups;
}

void cli_release_groups(cli_groups *groups)
{
    for (size_t i = 0; i < groups->count; i++) {
        for (char **cell = groups->group[i]->cell; *cell; cell++)
            free(*cell);
        free(groups->group[i]->kind);
        ss_summary_free(groups->group[i]->summary);
        free(groups->group[i]);
    }
    free(groups->group);
}
