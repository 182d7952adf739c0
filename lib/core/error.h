/* Reporting and passing on failures. */
#ifndef SS_CORE_ERROR_H
#define SS_CORE_ERROR_H

#include <selfsim/base.h>

#define SS_PRINTF(position) __attribute__((format(printf, position, (position) + 1)))
#define SS_LENGTH(array) (sizeof(array) / sizeof((array)[0]))

void ss_set_message(ss_error *err, const char *format, ...) SS_PRINTF(2);

/* Puts a place, such as "file:12", in front of the message. */
void ss_prefix_message(ss_error *err, const char *format, ...) SS_PRINTF(2);

/* Puts what to do after the message. */
void ss_advise(ss_error *err, const char *advice);

/* Adds to a string, cutting what does not fit. */
void ss_append(char *text, size_t size, const char *format, ...) SS_PRINTF(3);

#define SS_FAIL(err, status, ...) (ss_set_message(err, __VA_ARGS__), (status))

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

#endif
