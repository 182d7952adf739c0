/* Reports: tab-separated under a "# " header, or one JSON object a row. On a terminal the columns
 * are aligned, and an estimate keeps only the digits that its interval supports. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

/* Opens the output. Numbers get `digits` unless --digits says otherwise. */
void cli_open_report(int digits);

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

/* As cli_finish(). */
int cli_finish_report(void);

#endif
