#include "cli/cli.h"

#include <inttypes.h>
#include <math.h>
#include <selfsim/fit.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *type_column;

static const cli_option options[] = {
    {0, "type", "COLUMN", CLI_TEXT, &type_column,
     "the column of frame types, or none; else one that starts with I, P or B"},
    {0},
};

static const cli_program program = {
    .name = "ssfit",
    .summary = "Fit a model to a measured series, for ssgen-fgn --model and ssmarg --model.",
    .operands = "[file]",
    .example = "ssgen-fgn -n 2^14 -b | ssmarg gamma:shape=2,scale=500 -b | ssfit -o model",
    .groups = CLI_READS,
    .options = options,
    .memory_advice = "a fit holds it all; give -n",
    .common = ss_fit_method,
};

/* Leaves the reader on its first row; the result is past the last column if there is none. */
static size_t find_types(ss_reader *reader, bool *found)
{
    size_t column = 0;
    bool named = type_column && strcmp(type_column, "none") != 0;
    if (named)
        cli_check(ss_reader_find_column(reader, type_column, &column, &cli_error));
    cli_check(ss_reader_next_row(reader, found, &cli_error));
    for (; !named && column < ss_reader_columns(reader); column++) {
        const char *text = ss_reader_text(reader, column);
        if (!type_column && strlen(text) == 1 && strchr("IPBipb", *text))
            break;
    }
    return column;
}

static char read_type(ss_reader *reader, size_t column)
{
    const char *text = ss_reader_text(reader, column);
    if (strlen(text) != 1)
        cli_fail(CLI_FAILURE, "%s:%" PRIu64 ": a frame type is one letter, not '%.20s'; see --type",
                 cli_input_name(), ss_reader_line(reader), text);
    return *text;
}

static double *read_table(ss_reader *reader, char **types, size_t *n)
{
    size_t sizes;
    bool found;
    double *x = NULL, value;
    cli_check(ss_reader_find_column(reader, NULL, &sizes, &cli_error));
    size_t column = find_types(reader, &found);
    for (*n = 0; found && cli_room(1); cli_check(ss_reader_next_row(reader, &found, &cli_error))) {
        cli_check(ss_reader_number(reader, sizes, &value, &cli_error));
        if (isnan(value))
            continue;
        cli_check_held(*n + 1);
        if (column < ss_reader_columns(reader)) {
            *types = cli_grow(*types, *n, 1);
            (*types)[*n] = read_type(reader, column);
        }
        x = cli_grow(x, *n, sizeof *x);
        x[(*n)++] = value;
        cli_advance(1);
    }
    cli_advance(0);
    return x;
}

/* The report goes below the model as comments, and to the user if the model is not in sight. */
static void write_model(const ss_fit *fit)
{
    char *text;
    cli_check(ss_model_format(ss_fit_model(fit), &text, &cli_error));
    cli_write_bytes(text, strlen(text));
    free(text);
    for (const char *line = ss_fit_report(fit); *line;) {
        size_t length = strcspn(line, "\n");
        cli_write_bytes("# ", 2);
        cli_write_bytes(line, length);
        cli_write_bytes("\n", 1);
        if (!cli_output_is_terminal())
            cli_inform("%.*s", (int)length, line);
        line += length + (line[length] != '\0');
    }
}

int main(int argc, char **argv)
{
    cli_parse(&program, argc, argv);
    cli_open_output();
    ss_reader *reader = cli_open_input();
    const char *column = cli_get(&cli.reader, "column");
    bool is_table = (type_column && strcmp(type_column, "none") != 0) ||
                    (ss_reader_columns(reader) > 1 && column && strcmp(column, "all") != 0);
    char *types = NULL;
    size_t n;
    double *x = is_table ? read_table(reader, &types, &n) : cli_read_all(&n);

    ss_fit *fit;
    cli_check_data(ss_fit_new(&fit, x, types, n, cli.settings.item, &cli_error));
    write_model(fit);
    for (size_t i = 0; ss_fit_warning(fit, i); i++)
        cli_pass_warning("", ss_fit_warning(fit, i));
    ss_fit_free(fit);
    free(x);
    free(types);
    return cli_finish();
}
