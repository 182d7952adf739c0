#include "cli/cli.h"

#include <ctype.h>
#include <errno.h>
#include <unistd.h>

enum { LARGEST_MODEL = 1 << 26 };

/* Reads the column of one of these names if there is one, or else the whole file as a series. */
static double *read_series(const char *path, const char *const *names, size_t *n)
{
    ss_reader *reader;
    double *x;
    int fd = cli_open_file(path);
    cli_check(ss_reader_new(&reader, fd, path, NULL, &cli_error));
    const ss_reader *main_input = cli_reading;
    cli_reading = reader;
    for (size_t column; *names; names++)
        if (ss_reader_find_column(reader, *names, &column, NULL) == SS_OK)
            ss_reader_select(reader, column);
    cli_check(ss_reader_read_all(reader, 0, &x, n, &cli_error));
    cli_pass_reader_warnings(reader, &(cli_settings){0});
    cli_reading = main_input;
    ss_reader_free(reader);
    close(fd);
    return x;
}

static const char *after(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

ss_dist *cli_load_dist(const char *text)
{
    ss_dist *dist;
    const char *path = after(text, "empirical:");
    if (!path || !*path) {
        cli_check(ss_dist_parse(&dist, text, &cli_error));
        return dist;
    }
    size_t n;
    double *x =
        read_series(after(path, "file=") ? after(path, "file=") : path, (const char *[]){NULL}, &n);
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
    double *acf = read_series(path, (const char *[]){"acf", "covariance", NULL}, &n);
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
