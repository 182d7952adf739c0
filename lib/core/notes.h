/* A short list of messages for the user, each held once. */
#ifndef SS_CORE_NOTES_H
#define SS_CORE_NOTES_H

#include "core/error.h"

enum { SS_MOST_NOTES = 12 };

typedef struct {
    size_t count;
    ss_error note[SS_MOST_NOTES];
} ss_notes;

void ss_add_note(ss_notes *notes, ss_cause cause, const char *format, ...) SS_PRINTF(3);

/* NULL past the end. */
const char *ss_note_at(const ss_notes *notes, size_t index);

#endif
