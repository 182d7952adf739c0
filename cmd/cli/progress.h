/* A line of progress, on a terminal, once a run has passed two seconds. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <stdint.h>

void cli_progress_start(void);
void cli_progress_set(uint64_t samples);

/* How many samples there will be in all, if that is not what -n says. */
void cli_progress_expect(double samples);

/* For work that is not counted in samples: the share that is done, or NaN if that is not known. */
void cli_progress_share(void *unused, double share);

/* Clears the line, whichever tool of the pipeline drew it. */
void cli_progress_erase(void);
void cli_progress_stop(void);

#endif
