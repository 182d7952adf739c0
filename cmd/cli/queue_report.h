/* The report that ssqueue and ssloss share. */
#ifndef CLI_QUEUE_REPORT_H
#define CLI_QUEUE_REPORT_H

#include <selfsim/queue.h>

/* Names the columns, of which --theory and --units add some. `more` may name further ones. */
void cli_queue_columns(const char *more);

/* The cells of one result, up to those further columns. */
void cli_queue_row(const ss_queue_result *row);

#endif
