/* Reports: tab-separated under a "# " header, or one JSON object a row. On a terminal the columns
 * are aligned, and an estimate keeps only the digits that its interval supports. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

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

/* A cell copied from the input. It stays as it was written, but is a number in JSON if it can be.
 */
void cli_copied(const char *text);

/* A number whose interval is not in the columns lo and hi of its own row. */
void cli_estimate(double value, double lo, double hi);

void cli_flush_report(void);

void cli_end_report(void);

/* Ends the report, and does as cli_finish(). */
int cli_finish_report(void);

/* The report that ssqueue and ssloss share. */

/* Names the columns, of which --theory and --units add some. If the rate is found from the traffic,
 * a buffer in time has another size in each run, so its time gets a column too. */
void cli_queue_columns(bool with_windows, bool rate_is_found);

/* The cells of one result. `start` is that of its window, if there are windows. */
void cli_queue_row(const ss_queue_result *row, double start);

/* Writes `value` as far as the second digit of the half-width of the interval from lo to hi, and to
 * two digits at least. Returns false, having written nothing, if there is no such interval. */
bool cli_format_supported(char text[SS_NUMBER_SIZE], double value, double lo, double hi);

/* Holds a copy of the next cell of a table. The first row is the header. */
void cli_hold_cell(const char *text, size_t columns);

/* Writes the whole rows that are held. The header is repeated if a column has had to grow. */
void cli_write_aligned(size_t columns);

#endif
