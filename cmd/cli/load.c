#include "cli/cli.h"

#include <ctype.h>
#include <errno.h>
#include <sys/stat.h>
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

typedef struct {
    double *cell; /* row by row */
    size_t rows, columns, end[2];
    bool has_headings, has_labels, names_ends;
    ss_series_unit unit; /* of the first column */
} number_table;

/* A first column that has no heading, where the others do, only names the rows. */
static number_table read_numbers(const char *path, double skipped_lines)
{
    side_input in = open_side_input(
        path, (const ss_setting[]){{"columns", 2, NULL}, {"skip-lines", skipped_lines, NULL}, {0}});
    size_t columns = ss_reader_columns(in.reader), n = 0;
    number_table t = {.has_headings = *ss_reader_column_name(in.reader, 1)};
    size_t labels = t.has_headings && !*ss_reader_column_name(in.reader, 0);
    t.columns = columns - labels;
    t.has_labels = labels > 0;
    if (t.columns < 2)
        cli_fail(CLI_FAILURE, "%s: this must be a table of two columns or more", path);
    t.names_ends = ss_reader_find_ends(in.reader, t.end);
    for (size_t e = 0; e < 2; e++)
        t.end[e] = t.names_ends ? t.end[e] - labels : e;
    for (bool found; cli_check(ss_reader_next_row(in.reader, &found, &cli_error)), found;
         t.rows++) {
        for (size_t c = labels; c < columns; c++, n++) {
            t.cell = cli_grow(t.cell, n, sizeof *t.cell);
            cli_check(ss_reader_number(in.reader, c, &t.cell[n], &cli_error));
        }
    }
    ss_reader_select(in.reader, labels);
    t.unit = *ss_reader_unit(in.reader);
    close_side_input(in);
    return t;
}

/* Homa's tables start with their mean, on a line of its own. Returns its number, or 0. */
static size_t line_of_mean(const char *path)
{
    char line[1024];
    struct stat status;
    size_t number = 1, length = 0;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "r") : NULL;
    for (const char *at; file && fgets(line, sizeof line, file); number++) {
        at = line + strspn(line, "\xef\xbb\xbf \t\r\n");
        length = strspn(at, "0123456789.eE+");
        length *= !at[length + strspn(at + length, " \t\r\n")];
        if (*at && *at != '#')
            break;
    }
    if (file)
        fclose(file);
    return length > 0 ? number : 0;
}

/* ns-2's tables have a 1 between each value and its share. pFabric's values are packets, and later
 * ones, which run into the millions, are bytes. */
static bool counts_packets(number_table t)
{
    bool is_like = t.columns == 3 && !t.has_headings;
    for (size_t row = 0; is_like && row < t.rows; row++)
        is_like = t.cell[3 * row + 1] == 1 && t.cell[3 * row] < 2e6;
    return is_like;
}

/* Cuts ",KEY=VALUE" from the text, and returns a copy of the value, or NULL. */
static char *take_key(char *text, const char *key)
{
    char *at = strstr(text, key);
    if (!at)
        return NULL;
    char *value = cli_copy(at + strlen(key)), *rest = value + strcspn(value, ",");
    memcpy(at, rest, strlen(rest) + 1);
    *rest = '\0';
    return value;
}

/* The values are in the first column, and their shares in the last. */
static ss_dist *read_cumulative(const char *text)
{
    enum { PACKET = 1460 };
    char *path = cli_copy(text), *join = take_key(path, ",join="), *unit = take_key(path, ",unit=");
    if (join && !cli_is_among(join, "lines steps"))
        cli_fail(CLI_USAGE, "cdf: join is lines or steps, not '%.40s'", join);
    size_t skipped = line_of_mean(path);
    bool in_steps = join ? *join == 's' : skipped > 0;
    number_table t = read_numbers(path, (double)skipped);
    double worth = unit ? cli_to_number("cdf: unit", unit) : 1;
    if (!unit && (isnan(t.unit.rate) || strcmp(t.unit.name, SS_COUNTS) == 0))
        cli_fail(CLI_FAILURE,
                 "%s: the heading leaves the unit of the values in doubt; add what one is worth, "
                 "such as ,unit=1000 for kB",
                 path);
    if (!unit && *t.unit.name && t.unit.rate == 0)
        cli_check(ss_sample_worth(t.unit.name, NAN, &worth, &cli_error));
    if (!unit && counts_packets(t)) {
        worth = PACKET;
        cli_inform("%s: the values are taken for packets of %d bytes; if they are not, add ,unit=1",
                   path, PACKET);
    }
    double *value = cli_resize(NULL, 2 * t.rows + 1, sizeof *value), *share = value + t.rows;
    for (size_t row = 0; row < t.rows; row++) {
        value[row] = worth * t.cell[row * t.columns];
        share[row] = t.cell[(row + 1) * t.columns - 1];
    }
    ss_dist *dist;
    cli_check_at(path, ss_dist_cumulative(&dist, value, share, t.rows, in_steps, &cli_error));
    cli_say("%s: points=%zu join=%s unit=%g mean=%.7g", path, t.rows, in_steps ? "steps" : "lines",
            worth, ss_dist_mean(dist));
    void *arrays[] = {value, t.cell, unit, join, path};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        free(arrays[i]);
    return dist;
}

static uint32_t to_host(const char *path, double number)
{
    if (!(number >= 0 && number < SS_MOST_HOSTS && number == floor(number)))
        cli_fail(CLI_FAILURE, "%s: a host is a whole number from 0 to %d, not %g", path,
                 SS_MOST_HOSTS - 1, number);
    return (uint32_t)number;
}

/* A small table may be a square or a list. Such a square has an empty diagonal, and such a list
 * does not start as the headings of a square would. */
static bool is_in_doubt(number_table t)
{
    if (t.names_ends || t.columns > 3 || t.has_labels)
        return false;
    bool has_diagonal = false, starts_with_headings = t.rows == t.columns + 1;
    for (size_t i = 0; i < t.columns; i++) {
        has_diagonal |= t.rows == t.columns && t.cell[i * t.rows + i] != 0;
        starts_with_headings = starts_with_headings && t.cell[i] == (double)i;
    }
    return t.has_headings || has_diagonal || starts_with_headings;
}

ss_matrix_entry *cli_load_matrix(const char *path, size_t *entries)
{
    number_table t = read_numbers(path, 0);
    bool is_square = !t.names_ends && t.columns == t.rows;
    if (is_in_doubt(t))
        cli_fail(CLI_FAILURE,
                 "%s: this may be a square or a list; give a list the headings src dst "
                 "weight, or a square no headings and zeros on its diagonal",
                 path);
    if (t.rows == 0 || (!is_square && t.columns > 3))
        cli_fail(CLI_FAILURE,
                 "%s: a matrix is square, or has rows of src dst weight, but this has "
                 "%zu rows and %zu columns",
                 path, t.rows, t.columns);
    *entries = is_square ? t.rows * t.rows : t.rows;
    ss_matrix_entry *entry = cli_resize(NULL, *entries, sizeof *entry);
    for (uint32_t row = 0, i = 0; is_square && row < t.rows; row++)
        for (uint32_t column = 0; column < t.rows; column++, i++)
            entry[i] = (ss_matrix_entry){row, column, t.cell[i]};
    for (size_t i = 0; !is_square && i < *entries; i++) {
        const double *row = t.cell + i * t.columns;
        entry[i] = (ss_matrix_entry){to_host(path, row[t.end[0]]), to_host(path, row[t.end[1]]),
                                     t.columns > 2 ? row[3 - t.end[0] - t.end[1]] : 1};
    }
    free(t.cell);
    return entry;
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
    if (length == 0)
        cli_fail(CLI_FAILURE, "%s: there is no model here; ssfit makes one",
                 strcmp(name, "-") ? name : "stdin");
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
