/* What the parts of a reader keep to tell its user: the first warning of each kind. */
#ifndef SS_STREAM_WARNINGS_H
#define SS_STREAM_WARNINGS_H

#include "core/error.h"

#include <selfsim/stream.h>

/* How often something has happened, and the line where it first did. */
typedef struct {
    uint64_t count, line;
} ss_occurrences;

static inline void ss_note_occurrence(ss_occurrences *o, uint64_t line)
{
    if (o->count++ == 0)
        o->line = line;
}

/* In the order in which they are told. */
typedef enum {
    SS_NOTE_TITLE,
    SS_NOTE_NAMES,
    SS_NOTE_ROWS,
    SS_NOTE_VARIABLES,
    SS_NOTE_BLANK,
    SS_NOTE_MIXED,
    SS_NOTE_CLOSING,
    SS_NOTE_TOTALS,
    SS_NOTE_UNREAD_TIMES,
    SS_NOTE_CLOCKS,
    SS_NOTE_MIDNIGHT,
    SS_NOTE_ORDER,
    SS_NOTE_STEP,
    SS_NOTE_GAPS,
    SS_NOTE_COUNTER,
    SS_NOTE_WRAPS,
    SS_NOTE_UNITS,
    SS_NOTE_TIME_UNIT,
    SS_NOTE_NOT_TIMES,
    SS_NOTE_MISSING,
    SS_NOTE_CUT_SHORT,
    SS_NOTE_LINK_HEADERS,
    SS_NOTE_JOINED_FRAMES,
    SS_NOTE_LINK_RATE,
    SS_NOTE_DROPS,
    SS_NOTE_FIRST_BIN,
    SS_NOTE_LAST_BIN,
    SS_NOTES
} ss_note;

/* Starts zeroed but for the first two members. */
typedef struct {
    const char *name;    /* of the input */
    bool counts_samples; /* it has no lines */
    bool noted[SS_NOTES], told[SS_NOTES];
    ss_error text[SS_NOTES];
    ss_flaw flaw[SS_NOTES], last_told;
} ss_warnings;

/* A line of 0 is left out of the text. Returns the warning's flaw, for the caller to describe, or
 * NULL if there is a warning of this kind already. */
ss_flaw *ss_warn(ss_warnings *w, ss_note kind, uint64_t line, const char *format, ...) SS_PRINTF(4);

/* Lets there be another warning of this kind. */
static inline void ss_forget_warning(ss_warnings *w, ss_note kind)
{
    w->noted[kind] = w->told[kind] = false;
}

/* The next one that has not been told, or NULL. */
const char *ss_next_warning(ss_warnings *w);

#endif
