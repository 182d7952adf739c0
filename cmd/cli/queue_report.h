/* The report that ssqueue and ssloss share. */
#ifndef CLI_QUEUE_REPORT_H
#define CLI_QUEUE_REPORT_H

#include <selfsim/queue.h>

/* Names the columns, of which --theory and --units add some. If the rate is found from the traffic,
 * a buffer in time has another size in each run, so its time gets a column too. */
void cli_queue_columns(bool with_windows, bool rate_is_found);

/* The cells of one result. `start` is that of its window, if there are windows. */
void cli_queue_row(const ss_queue_result *row, double start);

#endif
