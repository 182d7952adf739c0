/* Time zones by name, which the library knows only as the zone of the process. */
#ifndef CLI_ZONES_H
#define CLI_ZONES_H

#include "cli/arguments.h"

/* Returns a reader's settings. If they name a zone that the system has, such as Europe/Berlin, that
 * becomes the zone of the process, and the result calls it local. */
cli_settings cli_with_local_zone(cli_settings settings);

#endif
