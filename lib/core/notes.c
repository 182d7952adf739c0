#include "core/notes.h"

#include <string.h>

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
