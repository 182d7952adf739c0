/* One line on standard error, as "tool: what is wrong". */
#pragma once

#include "cli/options.h"

#include <selfsim/stream.h>

#define CLI_PRINTF(position) __attribute__((format(printf, position, (position) + 1)))

enum { CLI_FAILURE = 1, CLI_USAGE = 2 };

/* Has `undo` called before a failure ends the program. */
void cli_on_failure(void (*undo)(void));

/* Exits. A setting between backquotes is printed as its option, here and below. */
_Noreturn void cli_fail(int status, const char *format, ...) CLI_PRINTF(2);

/* Fails with the cause that errno holds. */
_Noreturn void cli_fail_to_write(const char *name);

/* Warnings and notices are shown unless -q, and what is said only with -v. */
void cli_tell(bool is_wanted, const char *label, const char *format, ...) CLI_PRINTF(3);
#define cli_warn(...) cli_tell(!cli.quiet, "warning: ", __VA_ARGS__)
#define cli_inform(...) cli_tell(!cli.quiet, "", __VA_ARGS__)
#define cli_say(...) cli_tell(cli.verbose, "", __VA_ARGS__)

/* A warning from the library, after `place`, with the advice that its cause calls for. */
void cli_pass_warning(const char *place, const char *warning);

/* Fails with a warning that leaves no right answer. The advice may be NULL. */
_Noreturn void cli_refuse_flaw(const char *warning, const char *advice);

/* Whether the input so far has frames that a network card joined. */
extern bool cli_has_joined_frames;

/* All that a reader has to tell, which fails if that spoils the samples. It was made with these
 * settings. */
void cli_pass_reader_warnings(ss_reader *reader, const cli_settings *settings);

/* Keeps all messages back, so that a person sees the answer first, and then shows them. */
void cli_hold_messages(void);
void cli_release_messages(void);

/* For the library's last argument: cli_check(ss_do(..., &cli_error)). */
extern ss_error cli_error;

/* Fails with the message in cli_error. A closed pipe ends the program quietly, with success. */
void cli_check(ss_status status);

/* The same, with `place` in front of the message unless the fault is in the usage. */
void cli_check_at(const char *place, ss_status status);

/* Copies as many whole characters as fit, with a blank for each control character, which would
 * break a table or drive the terminal. */
void cli_copy_printable(char *copy, size_t size, const char *text);

/* Puts ? for each byte that is no part of a character of UTF-8, as JSON and pictures need. */
void cli_mend_text(char *text);

/* As realloc(), for `count` elements of `size` bytes, but fails in place of returning NULL. */
void *cli_resize(void *array, size_t count, size_t size);

/* As strdup(), but fails in place of returning NULL. */
char *cli_copy(const char *text);

/* Makes room for one more element in an array that only this function has grown. */
void *cli_grow(void *array, size_t count, size_t size);

/* What a user of the programs can do about what the library reports. */

/* The reader that a failure to read would come from. */
extern const ss_reader *cli_reading;

/* Each of these gives NULL if there is no advice, or else text that lasts until the next call. */
const char *cli_advice(ss_cause cause);

/* For a flaw in an input that is being read with these settings. */
const char *cli_flaw_advice(const ss_flaw *flaw, const cli_settings *settings);

/* A line of progress, on a terminal, once a run has passed two seconds. */

void cli_progress_start(void);
void cli_progress_set(uint64_t samples);

/* How many samples there will be in all, if that is not what -n says. */
void cli_progress_expect(double samples);

/* For work that is not counted in samples: the share that is done, or NaN if that is not known. */
void cli_progress_share(void *unused, double share);

/* Clears the line, whichever tool of the pipeline drew it. */
void cli_progress_erase(void);
void cli_progress_stop(void);
