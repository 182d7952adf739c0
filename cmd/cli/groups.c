#include "cli/groups.h"

#include "cli/cli.h"

#include <search.h>

enum { NAME_SIZE = 256, SAMPLES_A_GROUP = 64 };

/* In the programs' reports, rows that differ in one of these columns hold different quantities. */
static const char *const telling[] = {"metric", "method", "buffer", "statistic",
                                      "at",     "q",      "rate",   "target-loss"};
enum { TELLING = sizeof telling / sizeof *telling };

size_t cli_find_columns(ss_reader *reader, const char *list, size_t *column, size_t most)
{
    if (ss_reader_find_column(reader, list, column, NULL) == SS_OK)
        return 1;
    size_t count = 0;
    for (const char *at = list; at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL) {
        char name[NAME_SIZE];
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
    static char *text[CLI_MOST_KEYS];
    cli_group sought = {0};
    for (size_t i = 0; i < groups->columns; i++) {
        free(text[i]);
        sought.cell[i] = text[i] = cli_copy(ss_reader_text(reader, groups->column[i]));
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

static int compare_members(const void *a, const void *b)
{
    return compare(*(cli_group *const *)a, *(cli_group *const *)b);
}

/* Whether any groups that agree in the columns before this one differ in it. They are in order. */
static bool tells_apart(cli_group *const *sorted, size_t count, size_t column)
{
    for (size_t i = 1; i < count; i++) {
        size_t same = 0;
        while (same <= column && strcmp(sorted[i - 1]->cell[same], sorted[i]->cell[same]) == 0)
            same++;
        if (same == column)
            return true;
    }
    return false;
}

/* Drops those of the columns from `first` on that split no group. */
static void drop_idle_keys(cli_groups *groups, size_t first)
{
    cli_group **sorted = cli_resize(NULL, groups->count, sizeof(cli_group *));
    memcpy(sorted, groups->group, groups->count * sizeof(cli_group *));
    qsort(sorted, groups->count, sizeof(cli_group *), compare_members);
    for (size_t c = groups->columns; c-- > first;) {
        if (tells_apart(sorted, groups->count, c))
            continue;
        size_t later = --groups->columns - c;
        memmove(groups->column + c, groups->column + c + 1, later * sizeof(size_t));
        for (size_t i = 0; i < groups->count; i++) {
            free(sorted[i]->cell[c]);
            memmove(sorted[i]->cell + c, sorted[i]->cell + c + 1, (later + 1) * sizeof(char *));
        }
    }
    free(sorted);
}

cli_groups cli_read_groups(ss_reader *reader, const char *by, const ss_setting *settings)
{
    cli_groups groups = {0};
    groups.columns = cli_find_columns(reader, by, groups.column, CLI_MOST_KEYS - 1 - TELLING);
    for (size_t i = 0; i < groups.columns; i++)
        groups.column[i] = steady_column(reader, groups.column[i]);
    size_t values = choose_values(reader, &groups), unit = SIZE_MAX;
    if (is_key(&groups, column_named(reader, "metric")))
        unit = column_named(reader, "unit");
    if (unit != SIZE_MAX && !is_key(&groups, unit))
        groups.column[groups.columns++] = unit;
    size_t asked = groups.columns;
    bool is_report = values == column_named(reader, "value") ||
                     values == column_named(reader, "H") || column_named(reader, "lo") != SIZE_MAX;
    for (size_t i = 0; is_report && i < TELLING; i++) {
        size_t column = steady_column(reader, column_named(reader, telling[i]));
        if (column != SIZE_MAX && column != values && !is_key(&groups, column))
            groups.column[groups.columns++] = column;
    }
    void *tree = NULL;
    while (cli_next_row()) {
        double value;
        cli_check(ss_reader_number(reader, values, &value, &cli_error));
        if (isnan(value))
            continue;
        cli_group *group = group_of_row(&groups, &tree, reader, settings);
        cli_check_data(ss_summary_add(group->summary, &value, 1, &cli_error));
    }
    for (size_t i = 0; i < groups.count; i++)
        tdelete(groups.group[i], &tree, compare);
    if (groups.count == 0)
        cli_fail(CLI_FAILURE, "%s: there are no samples in the input", cli_input_name());
    drop_idle_keys(&groups, asked);
    return groups;
}

void cli_release_groups(cli_groups *groups)
{
    for (size_t i = 0; i < groups->count; i++) {
        for (char **cell = groups->group[i]->cell; *cell; cell++)
            free(*cell);
        ss_summary_free(groups->group[i]->summary);
        free(groups->group[i]);
    }
    free(groups->group);
}
