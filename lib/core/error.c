#include "core/error.h"

#include <gsl/gsl_errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* GSL's default handler aborts. Switch it off at load time, unless the program has its own. */
__attribute__((constructor)) static void keep_gsl_from_aborting(void)
{
    gsl_error_handler_t *own = gsl_set_error_handler_off();
    if (own)
        gsl_set_error_handler(own);
}

const char *ss_version(void)
{
    return SS_VERSION;
}

void ss_set_message(ss_error *err, const char *format, ...)
{
    if (!err)
        return;
    va_list args;
    va_start(args, format);
    vsnprintf(err->message, sizeof err->message, format, args);
    va_end(args);
}

void ss_prefix_message(ss_error *err, const char *format, ...)
{
    if (!err)
        return;
    ss_error cause = *err;
    va_list args;
    va_start(args, format);
    vsnprintf(err->message, sizeof err->message / 2, format, args);
    va_end(args);
    ss_append(err->message, sizeof err->message, ": %s", cause.message);
}

void ss_advise(ss_error *err, const char *advice)
{
    if (err)
        ss_append(err->message, sizeof err->message, "; %s", advice);
}

void ss_append(char *text, size_t size, const char *format, ...)
{
    size_t used = strlen(text);
    va_list args;
    va_start(args, format);
    vsnprintf(text + used, size - used, format, args);
    va_end(args);
}
