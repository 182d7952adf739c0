#include "core/base.h"

const char *ss_version(void)
{
    return SS_VERSION;
}

ss_cause ss_error_cause(const ss_error *err)
{
    return err->cause;
}

const char *ss_error_setting(const ss_error *err)
{
    return err->setting[0] ? err->setting : NULL;
}

/* Every warning is the first member of an ss_error. */
const ss_error *ss_warning_details(const char *warning)
{
    return (const ss_error *)(const void *)warning;
}

void ss_set_setting(ss_error *err, const char *name)
{
    if (err)
        snprintf(err->setting, sizeof err->setting, "%.*s", (int)strcspn(name, "`="), name);
}

void ss_set_message_from(ss_error *err, ss_cause cause, const char *format, va_list args)
{
    if (!err)
        return;
    char text[sizeof err->message];
    vsnprintf(text, sizeof text, format, args);
    memcpy(err->message, text, sizeof text);
    err->cause = cause;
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
    char text[sizeof err->message];
    va_list args;
    va_start(args, format);
    vsnprintf(text, sizeof text / 2, format, args);
    va_end(args);
    ss_append(text, sizeof text, ": %s", err->message);
    memcpy(err->message, text, sizeof text);
}

void ss_append(char *text, size_t size, const char *format, ...)
{
    size_t used = strlen(text);
    va_list args;
    va_start(args, format);
    vsnprintf(text + used, size - used, format, args);
    va_end(args);
}

void ss_add_note(ss_notes *notes, ss_cause cause, const char *format, ...)
{
    ss_error note;
    va_list args;
    va_start(args, format);
    ss_set_message_from(&note, cause, format, args);
    va_end(args);
    for (size_t i = 0; i < notes->count; i++)
        if (strcmp(notes->note[i].message, note.message) == 0)
            return;
    if (notes->count < SS_MOST_NOTES)
        notes->note[notes->count++] = note;
}

const char *ss_note_at(const ss_notes *notes, size_t index)
{
    return index < notes->count ? notes->note[index].message : NULL;
}
