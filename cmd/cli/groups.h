/* The rows of the input, gathered into groups that agree in some columns. */
#pragma once

#include <selfsim/stats.h>
#include <selfsim/stream.h>

enum { CLI_MOST_KEYS = 24 };

typedef struct {
    char *cell[CLI_MOST_KEYS + 1]; /* in each of those columns; ends with NULL */
    ss_summary *summary;
} cli_group;

typedef struct {
    size_t column[CLI_MOST_KEYS], columns;
    cli_group **group; /* in the order of their first rows */
    size_t count;
} cli_groups;

/* Finds the columns of a comma list, or the one column that has the whole list as its name. Returns
 * how many there are. */
size_t cli_find_columns(ss_reader *reader, const char *list, size_t *column, size_t most);

/* Reads the whole input. Each group of the columns `by` gets a summary, with these settings, of the
 * column of -c. A report's rows are also grouped by any column that tells its quantities apart. */
cli_groups cli_read_groups(ss_reader *reader, const char *by, const ss_setting *settings);

void cli_release_groups(cli_groups *groups);
