#include "core/error.h"

#include <stdio.h>
#include <string.h>

enum { TEXT_SIZE = sizeof((ss_error){0}.parts.text) };

_Static_assert(sizeof(ss_error) == 512 && _Alignof(ss_error) == 1, "callers allocate an ss_error");

/* Callers get a warning as a bare string, so the string itself names its cause. */
static const char *const warning_tags[] = {
    [SS_CAUSE_MIXED_ROWS] = " [mixed-rows]",
    [SS_CAUSE_WRONG_MARGINAL] = " [wrong-marginal]",
    [SS_CAUSE_MISFIT] = " [misfit]",
    [SS_CAUSE_CUMULATIVE] = " [cumulative]",
    [SS_CAUSE_TREND] = " [trend]",
    [SS_CAUSE_WANDERING_LEVEL] = " [wandering-level]",
    [SS_CAUSE_PERIOD] = " [period]",
    [SS_CAUSE_HEAVY_TAIL] = " [heavy-tail]",
    [SS_CAUSE_UNMODELLED_PERIOD] = " [unmodelled-period]",
    [SS_CAUSE_CORRELATED] = " [correlated]",
    [SS_CAUSE_UNSURE_MEAN] = " [unsure-mean]",
    [SS_CAUSE_LEVEL_SHIFT] = " [level-shift]",
    [SS_CAUSE_UNEVEN_TIMES] = " [uneven-times]",
    [SS_CAUSE_COUNTER] = " [counter]",
    [SS_CAUSE_CUT_SHORT] = " [cut-short]",
    [SS_CAUSE_SHORT_BUFFER] = " [short-buffer]",
    [SS_CAUSE_UNLIKE_LOAD] = " [unlike-load]",
    [SS_CAUSE_CLOCK_CHANGE] = " [clock-change]",
};

const char *ss_version(void)
{
    return SS_VERSION;
}

ss_cause ss_error_cause(const ss_error *err)
{
    return (ss_cause)err->parts.cause;
}

const char *ss_error_setting(const ss_error *err)
{
    return err->parts.setting[0] ? err->parts.setting : NULL;
}

static bool ends_with(const char *text, const char *end)
{
    return strlen(text) >= strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}

ss_cause ss_warning_cause(const char *warning)
{
    for (size_t cause = 0; warning && cause < SS_LENGTH(warning_tags); cause++)
        if (warning_tags[cause] && ends_with(warning, warning_tags[cause]))
            return (ss_cause)cause;
    return SS_CAUSE_OTHER;
}

/* The text ends with the tag of its cause, once, however much of the rest must be cut. */
static void set_text(ss_error *err, const char *text)
{
    size_t cause = err->parts.cause;
    const char *tag =
        cause < SS_LENGTH(warning_tags) && warning_tags[cause] ? warning_tags[cause] : "";
    size_t length = strlen(text) - (ends_with(text, tag) ? strlen(tag) : 0);
    size_t room = TEXT_SIZE - 1 - strlen(tag);
    snprintf(err->parts.text, TEXT_SIZE, "%.*s%s", (int)(length < room ? length : room), text, tag);
}

void ss_set_setting(ss_error *err, const char *name)
{
    if (err)
        snprintf(err->parts.setting, sizeof err->parts.setting, "%.*s", (int)strcspn(name, "`="),
                 name);
}

void ss_set_message_from(ss_error *err, ss_cause cause, const char *format, va_list args)
{
    if (!err)
        return;
    char text[TEXT_SIZE];
    vsnprintf(text, sizeof text, format, args);
    err->parts.cause = (unsigned char)cause;
    set_text(err, text);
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
    char text[2 * TEXT_SIZE];
    va_list args;
    va_start(args, format);
    vsnprintf(text, TEXT_SIZE / 2, format, args);
    va_end(args);
    ss_append(text, sizeof text, ": %s", err->message);
    set_text(err, text);
}

void ss_append(char *text, size_t size, const char *format, ...)
{
    size_t used = strlen(text);
    va_list args;
    va_start(args, format);
    vsnprintf(text + used, size - used, format, args);
    va_end(args);
}
