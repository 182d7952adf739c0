/* Reports: tab-separated under a "# " header, or one JSON object a row. On a terminal the columns
 * are aligned, and an estimate keeps only the digits that its interval supports. */
#pragma once

#include <selfsim/queue.h>

/* Opens the output. Numbers get `digits` unless --digits says otherwise. */
void cli_open_report(int digits);

/* Or else sends the report to a file that is not the output. cli_end_report() ends it. */
void cli_report_to(int descriptor, const char *name, int digits);

/* Adds columns, such as "lag acf", before the first cell. */
void cli_columns(const char *names);

/* Adds one column, whose name may be any text. */
void cli_column(const char *name);

/* The cells in turn. NULL and NaN do not exist. */
void cli_text(const char *text);
void cli_number(double value);
void cli_numbers(const double *value, size_t count);
#define CLI_NUMBERS(...)                                                                           \
    cli_numbers((double[]){__VA_ARGS__}, sizeof(double[]){__VA_ARGS__} / sizeof(double))

/* A cell copied from the input. It stays as it was written, but is a number in JSON if it can be.
 */
void cli_copied(const char *text);

/* A number whose interval is not in the columns lo and hi of its own row. */
void cli_estimate(double value, double lo, double hi);

void cli_flush_report(void);

void cli_end_report(void);

/* Ends the report, and does as cli_finish(). */
int cli_finish_report(void);

/* Whether the report goes to a terminal. */
bool cli_reports_to_person(void);

/* The report that ssqueue and ssloss share. */
typedef struct {
    ss_axis axis;       /* of the work; for events, with a slot of one second */
    const char *source; /* what a capacity is of, such as "this trace" */
    const char *varied; /* the option that was given a list, or NULL */
    bool has_windows, finds_rate, counts_packets;
    ss_metric answer; /* to a target */
} cli_queue_report;

/* Narrows the setting `only`, unless it was given, to the rows that answer the question. */
void cli_ask_only_for_answers(ss_metric answer);

/* Names the columns. If the rate is found from the traffic, a buffer in time has another size in
 * each run, so its time gets a column too. */
void cli_queue_columns(cli_queue_report wanted);

/* One result, in the window that starts there, with that value of the option that is varied. */
void cli_queue_row(const ss_queue_result *row, double start, const char *varied);

/* The whole of ssstat --billing. `units` may be NULL. */
void cli_report_billing(const char *units);

/* A quantity as a person would say it, in a unit that suits its size. */
typedef struct {
    char text[80];
    const char *unit;
    double size; /* of that unit */
} cli_words;

cli_words cli_time_words(double seconds);
cli_words cli_share_words(double share);

/* These take an amount in one slot of a series, and an amount of its samples. */
cli_words cli_rate_words(double amount, const ss_axis *axis);
cli_words cli_size_words(double amount, const ss_axis *axis);

/* A number to the digits of --digits, or else to three, and never with an exponent if it is near 1.
 */
cli_words cli_number_words(double value);

/* Writes `value` as far as the second digit of the half-width of the interval from lo to hi, and to
 * two digits at least. Returns false, having written nothing, if there is no such interval. */
bool cli_format_supported(char text[SS_NUMBER_SIZE], double value, double lo, double hi);

/* Has a person's report start with the line that this gives, unless that is NULL. */
void cli_head_report(const char *(*line)(void));

/* Holds a copy of the next cell of a table. The first row is the header. */
void cli_hold_cell(const char *text, size_t columns);

/* Writes the whole rows that are held, after a line on what was read, and without empty columns.
 * The header is repeated if a column has had to grow. */
void cli_write_aligned(size_t columns);
