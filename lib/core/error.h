/* Messages: reporting a failure and passing it on, and keeping warnings for the user. */
#ifndef SS_CORE_ERROR_H
#define SS_CORE_ERROR_H

#include <selfsim/base.h>
#include <stdarg.h>

#define SS_PRINTF(position) __attribute__((format(printf, position, (position) + 1)))
#define SS_LENGTH(array) (sizeof(array) / sizeof((array)[0]))

/* The first setting that the message names, between backquotes, is the one that it concerns. */
void ss_set_message(ss_error *err, ss_cause cause, const char *format, ...) SS_PRINTF(3);
void ss_set_message_from(ss_error *err, ss_cause cause, const char *format, va_list args);

/* For a message that does not name its setting in that way. */
void ss_set_setting(ss_error *err, const char *name);

/* Puts a place, such as "file:12", in front of the message. */
void ss_prefix_message(ss_error *err, const char *format, ...) SS_PRINTF(2);

/* Adds to a string, cutting what does not fit. */
void ss_append(char *text, size_t size, const char *format, ...) SS_PRINTF(3);

#define SS_FAIL_BECAUSE(err, status, cause, ...) (ss_set_message(err, cause, __VA_ARGS__), (status))
#define SS_FAIL(err, status, ...)                                                                  \
    SS_FAIL_BECAUSE(err, status, (status) == SS_INVALID ? SS_CAUSE_BAD_ARGUMENT : SS_CAUSE_OTHER,  \
                    __VA_ARGS__)

#define SS_TRY(call)                                                                               \
    do {                                                                                           \
        ss_status tried_ = (call);                                                                 \
        if (tried_ != SS_OK)                                                                       \
            return tried_;                                                                         \
    } while (0)

/* Ends a constructor: hands the object over if `call` succeeds, else destroys it. */
#define SS_RETURN_BUILT(call, out, object, destroy)                                                \
    do {                                                                                           \
        ss_status built_ = (call);                                                                 \
        *(out) = built_ == SS_OK ? (object) : NULL;                                                \
        if (built_ != SS_OK)                                                                       \
            destroy(object);                                                                       \
        return built_;                                                                             \
    } while (0)

enum { SS_MOST_NOTES = 12 };

/* A short list of messages, which holds each of them once. */
typedef struct {
    size_t count;
    ss_error note[SS_MOST_NOTES];
} ss_notes;

void ss_add_note(ss_notes *notes, ss_cause cause, const char *format, ...) SS_PRINTF(3);

/* NULL past the end. */
const char *ss_note_at(const ss_notes *notes, size_t index);

#endif
