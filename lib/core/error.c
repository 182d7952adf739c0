#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* The size of ss_error is part of the interface, so its cause and setting ride in the last bytes
 * of the message, past the end of the text. */
enum {
    TEXT_SIZE = 479,
    CAUSE_AT = TEXT_SIZE,
    SETTING_AT,
    SETTING_SIZE = sizeof(ss_error) - SETTING_AT
};

const char *ss_version(void)
{
    return SS_VERSION;
}

ss_cause ss_error_cause(const ss_error *err)
{
    return (ss_cause)err->message[CAUSE_AT];
}

const char *ss_error_setting(const ss_error *err)
{
    return err->message[SETTING_AT] ? err->message + SETTING_AT : NULL;
}

/* Every warning is the message of an ss_error. */
ss_cause ss_warning_cause(const char *warning)
{
    return (ss_cause)warning[CAUSE_AT];
}

void ss_set_setting(ss_error *err, const char *name)
{
    if (err)
        snprintf(err->message + SETTING_AT, SETTING_SIZE, "%.*s", (int)strcspn(name, "`="), name);
}

void ss_set_message_from(ss_error *err, ss_cause cause, const char *format, va_list args)
{
    if (!err)
        return;
    char text[TEXT_SIZE];
    vsnprintf(text, sizeof text, format, args);
    memcpy(err->message, text, strlen(text) + 1);
    err->message[CAUSE_AT] = (char)cause;
    const char *quote = strchr(format, '`') ? strchr(text, '`') : NULL;
    ss_set_setting(err, quote ? quote + 1 : "");
}

void ss_set_message(ss_error *err, ss_cause cause, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    ss_set_message_from(err, cause, format, args);
    va_end(args);
}

void ss_prefix_message(ss_error *err, const char *format, ...)
{
    if (!err)
        return;
    ss_error cause = *err;
    va_list args;
    va_start(args, format);
    vsnprintf(err->message, TEXT_SIZE / 2, format, args);
    va_end(args);
    ss_append(err->message, TEXT_SIZE, ": %s", cause.message);
}

void ss_append(char *text, size_t size, const char *format, ...)
{
    size_t used = strlen(text);
    va_list args;
    va_start(args, format);
    vsnprintf(text + used, size - used, format, args);
    va_end(args);
}
