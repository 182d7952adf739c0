#include "cli/cli.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *target, *target_name;
static char temporary[PATH_MAX + 32];
static volatile sig_atomic_t unfinished;

/* Safe in a signal handler. */
static void discard(void)
{
    if (unfinished)
        unlink(temporary);
}

static void discard_and_die(int number)
{
    discard();
    signal(number, SIG_DFL);
    raise(number);
}

/* Schedulers warn of a time limit with SIGUSR1, SIGUSR2, SIGALRM or SIGXCPU. */
static void catch_signals(void)
{
    static const int fatal[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM,  SIGUSR1,
                                SIGUSR2, SIGALRM, SIGXCPU, SIGVTALRM};
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++)
        if (signal(fatal[i], discard_and_die) == SIG_IGN)
            signal(fatal[i], SIG_IGN);
}

int cli_folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

/* No signal may fall between making the file and noting it. */
static int open_temporary(void)
{
    sigset_t all, before;
    snprintf(temporary, sizeof temporary, "%.*s.selfsim-XXXXXX", cli_folder_length(target), target);
    cli_on_failure(discard);
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    catch_signals();
    int fd = mkstemp(temporary);
    unfinished = fd >= 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (fd < 0 || fcntl(fd, F_SETFD, FD_CLOEXEC) != 0)
        cli_fail_to_write(target_name);
    return fd;
}

/* rmdir() cannot remove a file, but Linux first checks all that it would for a rename, such as
 * whose file it is in a folder like /tmp. */
static void check_replaceable(void)
{
    if (access(target, W_OK) != 0)
        cli_fail_to_write(target_name);
    const char *obstacle = cli_is_mount_point(target) ? "it is a mount point" : NULL;
    if (!obstacle && rmdir(target) != 0 && errno == EPERM)
        obstacle = strerror(errno);
    if (obstacle)
        cli_fail(CLI_FAILURE, "%s: cannot be replaced: %s; give another name, or redirect with >",
                 target_name, obstacle);
}

/* Only root can give a file away, and others can give it only to a group of their own. What the old
 * group was allowed must not pass to a different one. */
static void inherit(int fd, const struct stat *old)
{
    struct stat made;
    if (fstat(fd, &made) != 0)
        cli_fail_to_write(target_name);
    bool same_group = made.st_gid == old->st_gid || fchown(fd, (uid_t)-1, old->st_gid) == 0;
    mode_t mode = old->st_mode & 0777;
    fchmod(fd, same_group ? mode : mode & (0707 | mode << 3));
    bool same_owner = made.st_uid == old->st_uid || fchown(fd, old->st_uid, (gid_t)-1) == 0;
    if (!same_owner || !same_group)
        cli_warn("%s: the new file cannot keep the %s of the old one; redirect with > to keep it",
                 target_name, same_owner ? "group" : "owner");
}

int cli_begin_replacing(const char *path, const char *name)
{
    target = path;
    target_name = name;
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists)
        check_replaceable();
    else if (errno != ENOENT)
        cli_fail_to_write(target_name);
    int fd = open_temporary();
    if (exists) {
        inherit(fd, &old);
    } else {
        mode_t mask = umask(0);
        umask(mask);
        fchmod(fd, 0666 & ~mask);
    }
    return fd;
}

/* The data must reach the disk before the name does, or a crash could leave an empty file in place
 * of the old one. Some file systems have no such operation. */
void cli_finish_replacing(int fd)
{
    if ((fsync(fd) != 0 && errno != EINVAL && errno != ENOTSUP) || close(fd) != 0)
        cli_fail_to_write(target_name);
    bool renamed = rename(temporary, target) == 0;
    unfinished = false;
    if (!renamed && errno == ENOENT)
        cli_fail_to_write(target_name);
    if (!renamed)
        cli_fail(CLI_FAILURE, "%s: cannot be replaced: %s; the output is in %s", target_name,
                 strerror(errno), temporary);
}
