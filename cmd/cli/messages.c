#include "cli/cli.h"
#include "cli/option_table.h"

#include <errno.h>
#include <iconv.h>
#include <stdarg.h>
#include <unistd.h>

ss_error cli_error;
bool cli_has_joined_frames;
static void (*undo_work)(void);
static FILE *held;
static char *held_text;
static size_t held_length;

void cli_on_failure(void (*undo)(void))
{
    undo_work = undo;
}

/* File names and data may hold control characters, which must not reach the terminal. */
static void print(const char *label, const char *format, va_list args)
{
    char original[4096], text[sizeof original];
    vsnprintf(original, sizeof original, format, args);
    cli_spell(original, text, sizeof text);
    for (char *c = text; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f')
            *c = '?';
    cli_progress_erase();
    fprintf(held ? held : stderr, "%s: %s%s\n", cli.program->name, label, text);
}

void cli_hold_messages(void)
{
    held = held ? held : open_memstream(&held_text, &held_length);
}

void cli_release_messages(void)
{
    if (held && fclose(held) == 0) {
        cli_progress_erase();
        fputs(held_text, stderr);
        free(held_text);
    }
    held = NULL;
}

static _Noreturn void leave(int status)
{
    cli_release_messages();
    cli_progress_stop();
    if (undo_work)
        undo_work();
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

void cli_fail_to_write(const char *name)
{
    cli_fail(CLI_FAILURE, "%s: cannot write: %s", name, strerror(errno));
}

void cli_tell(bool is_wanted, const char *label, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    if (is_wanted)
        print(label, format, args);
    va_end(args);
}

void cli_pass_warning(const char *place, const char *warning)
{
    const char *advice = cli_advice(ss_warning_details(warning)->cause);
    cli_warn("%s%s%s%s", place, warning, advice ? "; " : "", advice ? advice : "");
}

void cli_refuse_flaw(const char *warning, const char *advice)
{
    cli_fail(CLI_FAILURE, "%s%s%s%s", warning, advice ? "; " : "", advice ? advice : "",
             cli_find_entry("as-is") ? " (--as-is takes the input at its word)" : "");
}

void cli_pass_reader_warnings(ss_reader *reader, const cli_settings *settings)
{
    for (const char *warning; (warning = ss_reader_warning(reader));) {
        const ss_flaw *flaw = ss_reader_flaw(reader);
        const char *advice = cli_flaw_advice(flaw, settings);
        if (flaw->spoils && !(cli.program->groups & CLI_SHOWS_FLAWS))
            cli_refuse_flaw(warning, advice);
        cli_has_joined_frames |= flaw->kind == SS_FLAW_JOINED_FRAMES;
        if (advice)
            cli_warn("%s; %s", warning, advice);
        else
            cli_pass_warning("", warning);
    }
}

void cli_check_at(const char *place, ss_status status)
{
    if (status == SS_OK)
        return;
    if (status == SS_CLOSED)
        leave(0);
    bool placed = place && (status == SS_BAD_DATA || status == SS_NO_MEMORY);
    const char *advice = status == SS_NO_MEMORY ? cli.program->memory_advice
                                                : cli_advice(ss_error_cause(&cli_error));
    const char *setting = ss_error_setting(&cli_error);
    if (!advice && setting && strcmp(setting, "column") == 0 && !cli_get(&cli.reader, "column"))
        advice = cli.program->column_advice;
    cli_fail(status == SS_INVALID ? CLI_USAGE : CLI_FAILURE, "%s%s%s%s%s", placed ? place : "",
             placed ? ": " : "", cli_error.message, advice ? "; " : "", advice ? advice : "");
}

void cli_check(ss_status status)
{
    cli_check_at(NULL, status);
}

void *cli_resize(void *array, size_t count, size_t size)
{
    void *resized = count <= SIZE_MAX / size ? realloc(array, (count ? count : 1) * size) : NULL;
    if (!resized)
        cli_fail(CLI_FAILURE, "not enough memory for %zu items", count);
    return resized;
}

char *cli_copy(const char *text)
{
    return memcpy(cli_resize(NULL, strlen(text) + 1, 1), text, strlen(text) + 1);
}

void *cli_grow(void *array, size_t count, size_t size)
{
    bool full = (count & (count - 1)) == 0;
    return full ? cli_resize(array, 2 * count, size) : array;
}

/* Users' text, made fit to be shown. */

void cli_copy_printable(char *copy, size_t size, const char *text)
{
    size_t length = strnlen(text, size - 1);
    while (length > 0 && (text[length] & 0xc0) == 0x80)
        length--;
    for (size_t i = 0; i < length; i++)
        copy[i] = (char)((unsigned char)text[i] < ' ' || text[i] == '\x7f' ? ' ' : text[i]);
    copy[length] = '\0';
}

/* The converter stops at such a byte. What it writes is not needed. */
void cli_mend_text(char *text)
{
    static iconv_t converter;
    if (!converter && (intptr_t)(converter = iconv_open("UTF-16LE", "UTF-8")) == -1)
        cli_fail(CLI_FAILURE, "this system cannot convert UTF-8: %s", strerror(errno));
    for (size_t left = strlen(text); left > 0;) {
        char converted[256], *end = converted;
        size_t room = sizeof converted;
        if (iconv(converter, &text, &left, &end, &room) == (size_t)-1 && errno != E2BIG) {
            *text++ = '?';
            left--;
        }
    }
}
