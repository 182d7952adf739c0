/* gnuplot's output comes back through a pipe, so that every write is checked and -o stays whole. */
#include "cli/messages.h"
#include "cli/output.h"
#include "plot/gnuplot.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// NOLINTNEXTLINE(readability-redundant-declaration): POSIX puts it in no header
extern char **environ;

static _Noreturn void fail(const char *what, int cause)
{
    cli_fail(CLI_FAILURE, "%s: %s", what, strerror(cause));
}

static FILE *store_script(const plot_figure *figure, plot_canvas canvas)
{
    FILE *script = tmpfile();
    if (script)
        plot_write_script(script, figure, canvas);
    if (!script || fflush(script) != 0 || ferror(script) || fseek(script, 0, SEEK_SET) != 0)
        fail("cannot write a temporary file", errno);
    return script;
}

static void copy_to_output(int fd)
{
    char block[1 << 16];
    for (ssize_t count; (count = read(fd, block, sizeof block)) != 0;) {
        if (count < 0)
            fail("cannot read the picture", errno);
        cli_write_bytes(block, (size_t)count);
    }
}

static pid_t start_gnuplot(int input, int output)
{
    char name[] = "gnuplot", no_startup_files[] = "--default-settings";
    posix_spawn_file_actions_t actions;
    pid_t child = 0;
    /* The script is UTF-8, which gnuplot complains of in a locale that is not. */
    int cause =
        setenv("LC_ALL", "C.UTF-8", 1) == 0 ? posix_spawn_file_actions_init(&actions) : errno;
    cause = cause ? cause : posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    cause = cause ? cause : posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    cause = cause ? cause
                  : posix_spawnp(&child, name, &actions, NULL,
                                 (char *[]){name, no_startup_files, NULL}, environ);
    if (cause)
        fail("install gnuplot, or give --to gnuplot for the script; it cannot be run", cause);
    posix_spawn_file_actions_destroy(&actions);
    return child;
}

static void run_gnuplot(int script)
{
    int ends[2], status;
    /* If this is ignored, as a parent may have left it, gnuplot's exit status is thrown away. */
    signal(SIGCHLD, SIG_DFL);
    if (pipe(ends) != 0 || fcntl(ends[0], F_SETFD, FD_CLOEXEC) != 0 ||
        fcntl(ends[1], F_SETFD, FD_CLOEXEC) != 0)
        fail("cannot make a pipe", errno);
    pid_t child = start_gnuplot(script, ends[1]);
    close(ends[1]);
    copy_to_output(ends[0]);
    close(ends[0]);
    if (waitpid(child, &status, 0) < 0 || !WIFEXITED(status) || WEXITSTATUS(status) != 0)
        cli_fail(CLI_FAILURE, "gnuplot failed; --to gnuplot shows the script");
}

void plot_render(const plot_figure *figure, plot_canvas canvas)
{
    FILE *script = store_script(figure, canvas);
    (canvas.format == PLOT_SCRIPT ? copy_to_output : run_gnuplot)(fileno(script));
    fclose(script);
    if (canvas.format == PLOT_TEXT)
        cli_write_bytes("\n", 1);
}
