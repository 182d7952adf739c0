#include "cli/cli.h"

#include <ctype.h>
#include <errno.h>
#include <unistd.h>

enum { LARGEST_MODEL = 1 << 26 };

typedef struct {
    int fd;
    ss_reader *reader;
    const ss_reader *main_input;
} side_input;

static side_input open_side_input(const char *path, const ss_setting *settings)
{
    side_input in = {cli_open_file(path), NULL, cli_reading};
    cli_check(ss_reader_new(&in.reader, in.fd, path, settings, &cli_error));
    cli_reading = in.reader;
    return in;
}

static void close_side_input(side_input in)
{
    cli_reading = in.main_input;
    ss_reader_free(in.reader);
    close(in.fd);
}

/* Reads the column of one of these names if there is one, or else the whole file as a series. No
 * option reaches this file, so the advice for a table is the caller's. */
static double *read_series(const char *path, const char *const *names, const char *advice,
                           size_t *n)
{
    side_input in = open_side_input(path, NULL);
    double *x;
    for (size_t column; *names; names++)
        if (ss_reader_find_column(in.reader, *names, &column, NULL) == SS_OK)
            ss_reader_select(in.reader, column);
    ss_status status = ss_reader_read_all(in.reader, 0, &x, n, &cli_error);
    if (status != SS_OK && ss_reader_columns(in.reader) > 1 && ss_error_setting(&cli_error))
        cli_fail(CLI_FAILURE,
                 "%s: this is a table; write one column to a file with ssbin --sum 1 -c COLUMN%s",
                 path, advice);
    cli_check(status);
    cli_pass_reader_warnings(in.reader, &(cli_settings){0});
    close_side_input(in);
    return x;
}

/* The values are in the first column, and their shares in the last. */
static ss_dist *read_cumulative(const char *path)
{
    side_input in = open_side_input(path, (const ss_setting[]){{"columns", 2, NULL}, {0}});
    size_t column[2], n = 0;
    double *cell[2] = {NULL, NULL};
    bool found;
    ss_dist *dist;
    if (ss_reader_columns(in.reader) < 2)
        cli_fail(CLI_FAILURE, "%s: cdf needs a column of values and one of cumulative shares",
                 path);
    for (size_t c = 0; c < 2; c++)
        cli_check(ss_reader_find_column(in.reader, c ? "-1" : "1", &column[c], &cli_error));
    for (; cli_check(ss_reader_next_row(in.reader, &found, &cli_error)), found; n++) {
        for (size_t c = 0; c < 2; c++) {
            cell[c] = cli_grow(cell[c], n, sizeof **cell);
            cli_check(ss_reader_number(in.reader, column[c], &cell[c][n], &cli_error));
        }
    }
    cli_check_at(path, ss_dist_cumulative(&dist, cell[0], cell[1], n, &cli_error));
    free(cell[0]);
    free(cell[1]);
    close_side_input(in);
    return dist;
}

static const char *after(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

/* Of FAMILY:FILE or FAMILY:file=FILE; else NULL. */
static const char *file_of(const char *text, const char *family)
{
    const char *path = after(text, family);
    if (!path || !*path)
        return NULL;
    return after(path, "file=") ? after(path, "file=") : path;
}

ss_dist *cli_load_dist(const char *text)
{
    ss_dist *dist;
    const char *path = file_of(text, "empirical:");
    if (file_of(text, "cdf:"))
        return read_cumulative(file_of(text, "cdf:"));
    if (!path) {
        cli_check(ss_dist_parse(&dist, text, &cli_error));
        return dist;
    }
    size_t n;
    double *x = read_series(path, (const char *[]){NULL},
                            " or, for values and their cumulative shares, give cdf:FILE", &n);
    cli_check(ss_dist_empirical(&dist, x, n, &cli_error));
    free(x);
    return dist;
}

void cli_load_frame_types(const char *gop, cli_frame_types *types)
{
    while (*cli.operands && isalpha((unsigned char)**cli.operands) && (*cli.operands)[1] == '=') {
        const char *text = cli_operand();
        ss_dist **marginal = &types->marginal[(unsigned char)*text];
        if (*marginal || !strchr(gop, *text))
            cli_fail(CLI_USAGE, "frame type %c is given twice, or is not in --gop %s", *text, gop);
        *marginal = cli_load_dist(text + 2);
    }
    for (size_t i = 0; i == 0 || gop[i]; i++)
        if (!types->marginal[(unsigned char)gop[i]])
            cli_fail(CLI_USAGE,
                     "each letter of --gop needs a marginal, such as %.1s=gamma:mean=9,sd=3",
                     gop[i] ? gop + i : "I");
}

static char *read_text(const char *path, size_t *length)
{
    enum { STEP = 1 << 16 };
    int fd = cli_open_file(path);
    char *text = NULL;
    *length = 0;
    for (ssize_t count = 1; count > 0; *length += (size_t)count) {
        if (*length > LARGEST_MODEL)
            cli_fail(CLI_FAILURE, "%s: too large for a model file; ssfit makes one", path);
        text = cli_resize(text, *length + STEP, 1);
        count = read(fd, text + *length, STEP);
        if (count < 0)
            cli_fail(CLI_FAILURE, "%s: cannot read: %s", path, strerror(errno));
    }
    close(fd);
    return text;
}

ss_model *cli_load_model(const char *name)
{
    ss_model *model;
    const char *preset = access(name, F_OK) == 0 ? NULL : ss_model_preset(name);
    size_t length = preset ? strlen(preset) : 0;
    char *text = preset ? NULL : read_text(name, &length);
    cli_check(ss_model_parse(&model, preset ? preset : text, length, name, &cli_error));
    free(text);
    return model;
}

ss_process *cli_load_acf(const char *path)
{
    ss_process *process;
    size_t n;
    double *acf = read_series(path, (const char *[]){"acf", "covariance", NULL}, "", &n);
    if (ss_process_table(&process, acf, n, &cli_error) != SS_OK)
        cli_fail(CLI_FAILURE, "%s: %s", path, cli_error.message);
    free(acf);
    return process;
}

static double *read_coefficients(const char *option, const char *text, size_t *n)
{
    double *list = NULL;
    *n = 0;
    if (text && ss_list_parse(text, &list, n, &cli_error) != SS_OK)
        cli_fail(CLI_USAGE, "%s: %s", option, cli_error.message);
    return list;
}

ss_process *cli_make_process(const char *kind, const char *hurst, const char *ar, const char *ma)
{
    ss_process *process;
    double h = hurst ? cli_to_number("-H", hurst) : 0.8;
    if (strcmp(kind, "fgn") == 0) {
        cli_refuse("ar ma", "belongs to the process farima");
        cli_check(ss_process_fgn(&process, h, &cli_error));
        return process;
    }
    if (strcmp(kind, "farima") != 0)
        cli_fail(CLI_USAGE, "the process is fgn or farima, not '%s'", kind);
    size_t p, q;
    double *phi = read_coefficients("--ar", ar, &p), *theta = read_coefficients("--ma", ma, &q);
    cli_check(ss_process_farima(&process, h, phi, p, theta, q, &cli_error));
    free(phi);
    free(theta);
    return process;
}
