#include "cli/messages.h"

#include "cli/options.h"
#include "cli/output.h"
#include "cli/progress.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

ss_error cli_error;

/* File names and data may hold control characters, which must not reach the terminal. */
static void print(const char *label, const char *format, va_list args)
{
    char text[2560];
    vsnprintf(text, sizeof text, format, args);
    for (char *c = text; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f')
            *c = '?';
    cli_progress_erase();
    fprintf(stderr, "%s: %s%s\n", cli.program->name, label, text);
}

static _Noreturn void leave(int status)
{
    cli_progress_stop();
    cli_discard_output();
    _exit(status);
}

void cli_fail(int status, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    print("", format, args);
    va_end(args);
    leave(status);
}

void cli_warn(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    if (!cli.quiet)
        print("warning: ", format, args);
    va_end(args);
}

void cli_inform(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    if (!cli.quiet)
        print("", format, args);
    va_end(args);
}

void cli_say(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    if (cli.verbose)
        print("", format, args);
    va_end(args);
}

void cli_check(ss_status status)
{
    if (status == SS_CLOSED)
        leave(0);
    if (status != SS_OK)
        cli_fail(status == SS_INVALID ? CLI_USAGE : CLI_FAILURE, "%s", cli_error.message);
}

void *cli_resize(void *array, size_t count, size_t size)
{
    void *resized = reallocarray(array, count ? count : 1, size);
    if (!resized)
        cli_fail(CLI_FAILURE, "not enough memory for %zu items", count);
    return resized;
}

void *cli_grow(void *array, size_t count, size_t size)
{
    bool full = (count & (count - 1)) == 0;
    return full ? cli_resize(array, 2 * count, size) : array;
}
