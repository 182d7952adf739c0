#include "cli/cli.h"

enum { MOST_COLUMNS = 64, ALL_DIGITS = 17, DIGITS_WITHOUT_INTERVAL = 6 };

/* The row that is being filled. A cell of text has no value, and an empty one does not exist. */
static struct {
    char *name, *text; /* each has room for a number at least */
    double value;
    bool is_number;
} column[MOST_COLUMNS];
static size_t columns, filled, used;
static int precision, fd;
static const char *file_name;
static bool aligned, rounded, headed;
static char buffer[1 << 16];

bool cli_reports_to_person(void)
{
    return aligned;
}

void cli_report_to(int descriptor, const char *name, int digits)
{
    fd = descriptor;
    file_name = name;
    precision = digits;
}

void cli_open_report(int digits)
{
    const char *given = cli_get(&cli.writer, "digits");
    double wanted = given ? cli_to_number("--digits", given) : digits;
    if (wanted < 1 || wanted > ALL_DIGITS || wanted != floor(wanted))
        cli_fail(CLI_USAGE, "--digits must be a whole number from 1 to %d", ALL_DIGITS);
    cli_report_to(cli_open_output(), cli_output_name(), (int)wanted);
    aligned = cli_output_is_terminal() && !cli.json;
    rounded = aligned && !given;
    precision =
        rounded && precision > DIGITS_WITHOUT_INTERVAL ? DIGITS_WITHOUT_INTERVAL : precision;
    if (aligned && !cli.verbose && !cli_given("window"))
        cli_hold_messages();
}

static void set_text(char **copy, const char *text)
{
    size_t size = strlen(text ? text : "") + SS_NUMBER_SIZE;
    *copy = cli_resize(*copy, size, 1);
    cli_copy_printable(*copy, size, text ? text : "");
    if (cli.json)
        cli_mend_text(*copy);
}

void cli_column(const char *name)
{
    if (columns == MOST_COLUMNS)
        cli_fail(CLI_USAGE, "a report can have at most %d columns", MOST_COLUMNS);
    set_text(&column[columns].text, NULL);
    set_text(&column[columns++].name, name);
}

void cli_columns(const char *names)
{
    char name[32];
    for (int length; sscanf(names, "%31s%n", name, &length) == 1; names += length)
        cli_column(name);
}

void cli_flush_report(void)
{
    if (aligned)
        cli_write_aligned(columns);
    cli_expect_writes(false);
    cli_check(ss_write_bytes(fd, file_name, buffer, used, &cli_error));
    used = 0;
}

static void put_character(char c)
{
    if (used == sizeof buffer)
        cli_flush_report();
    buffer[used++] = c;
}

static void put(const char *text)
{
    while (*text)
        put_character(*text++);
}

/* A spreadsheet would work out such text, unless an apostrophe stands before it. */
static bool is_formula(const char *text)
{
    char *end;
    strtod(text, &end);
    return *text && strchr("=+-@", *text) && text[1] && *end;
}

/* JSON escapes with a backslash, and a table doubles its quotes. */
static void put_quoted(const char *text)
{
    put(!cli.json && is_formula(text) ? "\"'" : "\"");
    for (; *text; text++) {
        if (*text == '"' || (*text == '\\' && cli.json))
            put(cli.json ? "\\" : "\"");
        put_character(*text);
    }
    put("\"");
}

/* Text that would be read back as a comment, or as quoted, is put in quotes. */
static void put_cell(const char *text)
{
    bool needs_quotes = strpbrk(text, "\"#") || *text == '%' || is_formula(text) ||
                        (strpbrk(text, ",;") && strpbrk(text, "=@"));
    (needs_quotes ? put_quoted : put)(text);
}

static void put_header(void)
{
    for (size_t i = 0; i < columns && !headed && !cli.json; i++) {
        if (aligned) {
            cli_hold_cell(column[i].name, columns);
            continue;
        }
        put(i ? "" : "# ");
        put_cell(column[i].name);
        put(i + 1 < columns ? "\t" : "\n");
    }
    headed = true;
}

/* No digit before the point is dropped, so counts are exact. */
static void format_number(char text[SS_NUMBER_SIZE], double value, int digits)
{
    bool whole = fabs(value) >= pow(10, digits - 1) && fabs(value) < 0x1p53;
    if (isfinite(value))
        ss_number_format(text, whole ? nearbyint(value) : value + 0.0,
                         whole || digits == ALL_DIGITS ? 0 : digits);
    else if (isnan(value) || cli.json)
        *text = '\0';
    else
        snprintf(text, SS_NUMBER_SIZE, "%sinf", value < 0 ? "-" : "");
}

static bool is_named(size_t i, const char *name)
{
    return strcmp(column[i].name, name) == 0;
}

/* The columns lo and hi bound the estimate that stands before them, or before its se or fit. */
static void round_row(void)
{
    size_t lo = 1;
    while (lo + 1 < columns && !(is_named(lo, "lo") && is_named(lo + 1, "hi")))
        lo++;
    if (lo + 1 >= columns)
        return;
    size_t first = lo - 1 - (lo > 1 && (is_named(lo - 1, "se") || is_named(lo - 1, "fit")));
    for (size_t i = first; i <= lo + 1; i++)
        if (column[i].is_number && !cli_format_supported(column[i].text, column[i].value,
                                                         column[lo].value, column[lo + 1].value))
            format_number(column[i].text, column[i].value, DIGITS_WITHOUT_INTERVAL);
}

static void put_member(size_t i)
{
    put(i ? "," : "{");
    put_quoted(column[i].name);
    put(":");
    if (!*column[i].text)
        put("null");
    else
        (column[i].is_number ? put : put_quoted)(column[i].text);
    put(i + 1 < columns ? "" : "}\n");
}

static void put_field(size_t i)
{
    if (aligned) {
        cli_hold_cell(column[i].text, columns);
        return;
    }
    put_cell(*column[i].text ? column[i].text : "NA");
    put(i + 1 < columns ? "\t" : "\n");
}

static void end_cell(double value, bool is_number)
{
    column[filled].value = value;
    column[filled].is_number = is_number;
    if (++filled < columns)
        return;
    filled = 0;
    put_header();
    if (rounded)
        round_row();
    for (size_t i = 0; i < columns; i++)
        (cli.json ? put_member : put_field)(i);
}

void cli_text(const char *text)
{
    set_text(&column[filled].text, text);
    end_cell(NAN, false);
}

void cli_number(double value)
{
    format_number(column[filled].text, value, precision);
    end_cell(value, true);
}

void cli_numbers(const double *value, size_t count)
{
    for (size_t i = 0; i < count; i++)
        cli_number(value[i]);
}

/* JSON gets a number only if that is written as the text was. */
void cli_copied(const char *text)
{
    double value = strtod(text, NULL);
    format_number(column[filled].text, value, ALL_DIGITS);
    bool is_same = *text && strcmp(text, column[filled].text) == 0;
    if (cli.json && (is_same || strcmp(text, "inf") == 0))
        end_cell(value, true);
    else
        cli_text(strcmp(text, "NA") == 0 ? NULL : text);
}

void cli_estimate(double value, double lo, double hi)
{
    if (rounded && cli_format_supported(column[filled].text, value, lo, hi))
        end_cell(value, true);
    else
        cli_number(value);
}

void cli_end_report(void)
{
    put_header();
    cli_flush_report();
}

int cli_finish_report(void)
{
    cli_end_report();
    cli_release_messages();
    return cli_finish();
}
