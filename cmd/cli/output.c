#include "cli/cli.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40 };

static int fd = STDOUT_FILENO;
static bool on_terminal, replacing;
static ss_writer *writer;
static char target[PATH_MAX];

const char *cli_output_name(void)
{
    return cli.output && strcmp(cli.output, "-") != 0 ? cli.output : "stdout";
}

/* The descriptor that a name such as /dev/stdout or /dev/fd/3 stands for, or -1. */
static int named_descriptor(const char *path)
{
    static const char *const standard[] = {"/dev/stdin", "/dev/stdout", "/dev/stderr"};
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    for (int i = 0; i < 3; i++)
        if (strcmp(path, standard[i]) == 0)
            return i;
    const char *number = path + cli_folder_length(path);
    size_t digits = strspn(number, "0123456789");
    for (int i = 0; i < 2 && digits > 0 && digits < 10 && !number[digits]; i++)
        if (strlen(folders[i]) + digits == strlen(path) && strstr(path, folders[i]) == path)
            return (int)strtol(number, NULL, 10);
    return -1;
}

/* What is under /proc may look like a file or a link, but cannot be replaced. */
static bool is_in_proc(const char *path)
{
    return strncmp(path, "/proc/", strlen("/proc/")) == 0;
}

/* The rename must replace the file that a link names, even one not made yet, and not the link. */
static void follow_links(const char *path)
{
    char link[PATH_MAX];
    for (int hops = 0; hops < MOST_LINKS; hops++) {
        size_t kept = hops == 0 || *path == '/' ? 0 : (size_t)cli_folder_length(target);
        errno = ENAMETOOLONG;
        if ((size_t)snprintf(target + kept, sizeof target - kept, "%s", path) >=
            sizeof target - kept)
            cli_fail_to_write(cli_output_name());
        if (named_descriptor(target) >= 0 || is_in_proc(target))
            return;
        ssize_t length = readlink(target, link, sizeof link - 1);
        if (length < 0)
            return;
        link[length] = '\0';
        path = link;
    }
    errno = ELOOP;
    cli_fail_to_write(cli_output_name());
}

/* A copy shares the shell's position in the file, which opening the name again would not. */
static int share(int descriptor)
{
    int flags = fcntl(descriptor, F_GETFL);
    errno = EBADF;
    return flags < 0 || (flags & O_ACCMODE) == O_RDONLY ? -1
                                                        : fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
}

static void open_file(const char *path)
{
    struct stat status;
    if (!*path)
        cli_fail(CLI_USAGE, "-o needs the name of a file");
    follow_links(path);
    int descriptor = named_descriptor(target);
    replacing = descriptor < 0 && !is_in_proc(target) &&
                (stat(path, &status) != 0 || S_ISREG(status.st_mode));
    if (replacing)
        fd = cli_begin_replacing(target, path);
    else
        fd = descriptor >= 0 ? share(descriptor) : open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
    if (fd < 0)
        cli_fail_to_write(cli_output_name());
}

int cli_open_output(void)
{
    if (cli.output && strcmp(cli.output, "-") != 0)
        open_file(cli.output);
    on_terminal = isatty(fd);
    cli_widen_pipe(fd);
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

void cli_open_series(uint64_t count)
{
    const char *format = cli_get(&cli.writer, "to");
    cli_open_output();
    cli_check(ss_writer_new(&writer, fd, cli_output_name(), cli.writer.item, &cli_error));
    if (format && strcmp(format, "text") != 0)
        cli_expect_writes(true);
    cli_check(ss_writer_expect(writer, count, &cli_error));
}

void cli_write_axis(const ss_axis *axis)
{
    ss_writer_set_axis(writer, axis);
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
    if (replacing)
        cli_finish_replacing(fd);
    else if (close(fd) != 0)
        cli_fail_to_write(cli_output_name());
    return 0;
}

static void tell_lag(void *unused, double seconds)
{
    (void)unused;
    cli_warn("the packets are %.3g s behind their times, as the input or the reader of the output "
             "is too slow",
             seconds);
}

ss_packetiser *cli_open_packets_out(const ss_setting *settings)
{
    ss_packetiser *packetiser;
    int descriptor = cli_open_output();
    bool binary = false;
    for (const ss_setting *s = settings; s->name; s++)
        binary |= strcmp(s->name, "to") == 0 &&
                  (strcmp(s->text, "ns2") == 0 || strcmp(s->text, "pcap") == 0);
    cli_expect_writes(binary);
    cli_check(ss_packetiser_new(&packetiser, descriptor, cli_output_name(), settings, cli.seed,
                                &cli_error));
    ss_packetiser_watch_lag(packetiser, tell_lag, NULL);
    return packetiser;
}

int cli_finish_packets(ss_packetiser *packetiser)
{
    cli_check(ss_packetiser_finish(packetiser, &cli_error));
    const char *warning = ss_packetiser_warning(packetiser);
    if (warning)
        cli_pass_warning("", warning);
    ss_packetiser_free(packetiser);
    return cli_finish();
}
