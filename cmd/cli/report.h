/* Reports: tab-separated under a "# " header, or one JSON object a row. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

/* Opens the output. Numbers get `digits` unless --digits says otherwise. */
void cli_open_report(int digits);

/* Adds columns, such as "lag acf", before the first cell. */
void cli_columns(const char *names);

/* The cells in turn. NULL and NaN do not exist. */
void cli_text(const char *text);
void cli_number(double value);

void cli_flush_report(void);

/* As cli_finish(). */
int cli_finish_report(void);

#endif
