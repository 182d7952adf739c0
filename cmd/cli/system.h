/* What only Linux can do for the programs. On other systems these do nothing. */
#ifndef CLI_SYSTEM_H
#define CLI_SYSTEM_H

#include <stdbool.h>

/* If the descriptor is a pipe, gives it room enough to run at full speed. */
void cli_widen_pipe(int fd);

/* Whether the file is known to be mounted by itself, as a container may be given one. */
bool cli_is_mount_point(const char *path);

#endif
