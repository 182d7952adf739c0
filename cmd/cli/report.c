#include "cli/report.h"

#include "cli/messages.h"
#include "cli/options.h"
#include "cli/output.h"

#include <assert.h>
#include <math.h>
#include <string.h>

enum { MOST_COLUMNS = 16, ALL_DIGITS = 17 };

static struct {
    const char *name;
    size_t length;
} column[MOST_COLUMNS];
static size_t columns, cells, used;
static int precision;
static char buffer[1 << 16];

void cli_open_report(int digits)
{
    const char *given = cli_get(&cli.writer, "digits");
    double wanted = given ? cli_to_number("--digits", given) : digits;
    if (wanted < 1 || wanted > ALL_DIGITS || wanted != floor(wanted))
        cli_fail(CLI_USAGE, "--digits must be a whole number from 1 to %d", ALL_DIGITS);
    precision = (int)wanted;
    cli_open_output();
}

void cli_columns(const char *names)
{
    for (const char *at = names; *at; at += strspn(at, " ")) {
        assert(columns < MOST_COLUMNS);
        column[columns].name = at;
        at += column[columns++].length = strcspn(at, " ");
    }
}

void cli_flush_report(void)
{
    cli_write_bytes(buffer, used);
    used = 0;
}

static void put(const char *text, size_t length)
{
    if (used + length > sizeof buffer)
        cli_flush_report();
    memcpy(buffer + used, text, length);
    used += length;
}

static void put_text(const char *text)
{
    put(text, strlen(text));
}

static void put_header(void)
{
    for (size_t i = 0; i < columns; i++) {
        put_text(i ? "\t" : "# ");
        put(column[i].name, column[i].length);
    }
    put_text("\n");
}

static void put_cell(const char *quote, const char *text)
{
    if (cells == 0 && !cli.json)
        put_header();
    size_t i = cells++ % columns;
    if (cli.json) {
        put_text(i ? ",\"" : "{\"");
        put(column[i].name, column[i].length);
        put_text("\":");
        put_text(text ? quote : "null");
        put_text(text ? text : "");
        put_text(text ? quote : "");
    } else {
        put_text(i ? "\t" : "");
        put_text(text ? text : "NA");
    }
    if (i + 1 == columns)
        put_text(cli.json ? "}\n" : "\n");
}

/* Only the library's own words are reported, never the user's, so nothing needs escaping. */
void cli_text(const char *text)
{
    assert(!text || !strpbrk(text, "\"\\\t\n"));
    put_cell("\"", text);
}

/* No digit before the point is dropped, so counts are exact. */
void cli_number(double value)
{
    char text[SS_NUMBER_SIZE];
    if (!isfinite(value)) {
        put_cell("", isnan(value) || cli.json ? NULL : value > 0 ? "inf" : "-inf");
        return;
    }
    bool whole = fabs(value) >= pow(10, precision - 1) && fabs(value) < 0x1p53;
    ss_number_format(text, whole ? nearbyint(value) : value + 0.0,
                     whole || precision == ALL_DIGITS ? 0 : precision);
    put_cell("", text);
}

int cli_finish_report(void)
{
    if (cells == 0 && !cli.json)
        put_header();
    cli_flush_report();
    return cli_finish();
}
