#include "cli/output.h"

#include <fcntl.h>
#include <sys/stat.h>

/* Each user has 64 MiB for pipes by default, and once that is spent gets only tiny ones. This
 * holds one block of samples, and a pipeline gains nothing from more. */
enum { PIPE_BYTES = 128 << 10 };

void cli_widen_pipe(int fd)
{
#ifdef F_SETPIPE_SZ
    if (fcntl(fd, F_GETPIPE_SZ) < PIPE_BYTES)
        fcntl(fd, F_SETPIPE_SZ, PIPE_BYTES);
#else
    (void)fd;
#endif
}

bool cli_is_mount_point(const char *path)
{
#ifdef STATX_ATTR_MOUNT_ROOT
    struct statx status;
    return statx(AT_FDCWD, path, 0, 0, &status) == 0 &&
           status.stx_attributes & STATX_ATTR_MOUNT_ROOT;
#else
    (void)path;
    return false;
#endif
}
