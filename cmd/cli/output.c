#include "cli/output.h"

#include "cli/messages.h"
#include "cli/options.h"
#include "cli/progress.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <selfsim/stream.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PIPE_BYTES = 1 << 20, MOST_LINKS = 40 };

static int fd = STDOUT_FILENO;
static bool on_terminal;
static ss_writer *writer;
static char target[PATH_MAX], temporary[PATH_MAX + 32];
static volatile sig_atomic_t unfinished;

const char *cli_output_name(void)
{
    return cli.output && strcmp(cli.output, "-") != 0 ? cli.output : "stdout";
}

static _Noreturn void fail(void)
{
    cli_fail(CLI_FAILURE, "%s: cannot write: %s", cli_output_name(), strerror(errno));
}

/* Safe in a signal handler. */
static void discard_output(void)
{
    if (unfinished)
        unlink(temporary);
}

static void discard_and_die(int number)
{
    discard_output();
    signal(number, SIG_DFL);
    raise(number);
}

/* Leaves the signals blocked, so that none falls between making the file and noting it. */
static void catch_signals(sigset_t *before)
{
    static const int fatal[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU};
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, before);
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++)
        if (signal(fatal[i], discard_and_die) == SIG_IGN)
            signal(fatal[i], SIG_IGN);
}

static int directory_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

/* The rename must replace the file that a link names, even one not made yet, and not the link. */
static void follow_links(const char *path)
{
    char link[PATH_MAX];
    for (int hops = 0; hops < MOST_LINKS; hops++) {
        size_t kept = hops == 0 || *path == '/' ? 0 : (size_t)directory_length(target);
        errno = ENAMETOOLONG;
        if ((size_t)snprintf(target + kept, sizeof target - kept, "%s", path) >=
            sizeof target - kept)
            fail();
        ssize_t length = readlink(target, link, sizeof link - 1);
        if (length < 0)
            return;
        link[length] = '\0';
        path = link;
    }
    errno = ELOOP;
    fail();
}

static void open_temporary(const char *path, const struct stat *existing)
{
    sigset_t before;
    mode_t mask = umask(0);
    umask(mask);
    follow_links(path);
    if (existing && access(target, W_OK) != 0)
        fail();
    snprintf(temporary, sizeof temporary, "%.*s.selfsim-XXXXXX", directory_length(target), target);
    cli_on_failure(discard_output);
    catch_signals(&before);
    fd = mkostemp(temporary, O_CLOEXEC);
    unfinished = fd >= 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (fd < 0)
        fail();
    fchmod(fd, existing ? existing->st_mode & 0777 : 0666 & ~mask);
}

static void open_file(const char *path)
{
    struct stat status;
    bool exists = stat(path, &status) == 0;
    bool is_descriptor = strncmp(path, "/dev/std", 8) == 0 || strncmp(path, "/dev/fd/", 8) == 0 ||
                         strncmp(path, "/proc/", 6) == 0;
    if (!*path)
        cli_fail(CLI_USAGE, "-o needs the name of a file");
    if (!is_descriptor && (!exists || S_ISREG(status.st_mode))) {
        open_temporary(path, exists ? &status : NULL);
        return;
    }
    fd = open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
    if (fd < 0)
        fail();
}

int cli_open_output(void)
{
    if (cli.output && strcmp(cli.output, "-") != 0)
        open_file(cli.output);
    on_terminal = isatty(fd);
#ifdef F_SETPIPE_SZ
    fcntl(fd, F_SETPIPE_SZ, PIPE_BYTES);
#endif
    cli_progress_start();
    return fd;
}

bool cli_output_is_terminal(void)
{
    return on_terminal;
}

void cli_expect_writes(bool binary)
{
    if (on_terminal && binary)
        cli_fail(CLI_USAGE, "binary output would garble the terminal; pipe it, or give -o FILE");
    if (on_terminal)
        cli_progress_stop();
}

void cli_write_bytes(const void *bytes, size_t length)
{
    cli_expect_writes(false);
    cli_check(ss_write_bytes(fd, cli_output_name(), bytes, length, &cli_error));
}

void cli_open_series(void)
{
    const char *format = cli_get(&cli.writer, "to");
    cli_open_output();
    cli_check(ss_writer_new(&writer, fd, cli_output_name(), cli.writer.item, &cli_error));
    if (format && strcmp(format, "text") != 0)
        cli_expect_writes(true);
}

void cli_write_series(const double *x, size_t n)
{
    cli_expect_writes(false);
    cli_check(ss_writer_write(writer, x, n, &cli_error));
}

int cli_finish(void)
{
    cli_progress_stop();
    ss_writer_free(writer);
    if (close(fd) != 0 || (unfinished && rename(temporary, target) != 0))
        fail();
    unfinished = false;
    return 0;
}
