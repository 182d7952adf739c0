/* What a user of the programs can do about what the library reports. */
#ifndef CLI_ADVICE_H
#define CLI_ADVICE_H

#include "cli/arguments.h"

#include <selfsim/stream.h>

/* The reader that a failure to read would come from. */
extern const ss_reader *cli_reading;

/* Each of these gives NULL if there is no advice, or else text that lasts until the next call. */
const char *cli_advice(ss_cause cause);

/* For a flaw in an input that is being read with these settings. */
const char *cli_flaw_advice(const ss_flaw *flaw, const cli_settings *settings);

#endif
