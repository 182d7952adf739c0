/* What every source of the library uses: messages, checked allocation, and the commonest headers of
 * the C library. All that is allocated here is released with free(). */
#pragma once

#include <math.h>
#include <selfsim/base.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

/* Zeroed memory, or NULL. Refuses what the machine could promise but not deliver. */
void *ss_alloc(size_t count, size_t size, ss_error *err);

/* Makes room for `count` elements, growing by doubling. On failure the array stays valid. */
ss_status ss_reserve(void *array_address, size_t *capacity, size_t count, size_t size,
                     ss_error *err);

/* Fails unless `bytes` more would fit: for refusing a job before any of it is done. */
ss_status ss_require_memory(double bytes, ss_error *err);

/* Fails if n samples are more than the setting `max-samples` allows. */
ss_status ss_check_sample_limit(size_t n, size_t limit, ss_error *err);

#define SS_ALLOC(pointer, count, err)                                                              \
    do {                                                                                           \
        (pointer) = ss_alloc(count, sizeof *(pointer), err);                                       \
        if (!(pointer))                                                                            \
            return SS_NO_MEMORY;                                                                   \
    } while (0)

#define SS_RESERVE(array, capacity, count, err)                                                    \
    SS_TRY(ss_reserve(&(array), &(capacity), count, sizeof *(array), err))

void ss_free_at(void *pointer_address);

/* For a hot function whose constant arguments must be compiled into each use. */
#define SS_INLINE static inline __attribute__((always_inline))

/* Marks a local pointer that is freed when it leaves scope. */
#define SS_AUTO __attribute__((cleanup(ss_free_at)))

/* Declares a zeroed array that lasts to the end of the block, or returns for lack of memory. */
#define SS_SCRATCH(type, name, count, err)                                                         \
    SS_AUTO type *name = NULL; /* NOLINT(bugprone-macro-parentheses) */                            \
    SS_ALLOC(name, count, err)

static inline size_t ss_min(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t ss_max(size_t a, size_t b)
{
    return a > b ? a : b;
}

/* As fmax(), but never a call. */
static inline double ss_at_least(double x, double least)
{
    return x > least ? x : least;
}

static inline size_t ss_round_up(size_t n, size_t multiple)
{
    return (n + multiple - 1) / multiple * multiple;
}
