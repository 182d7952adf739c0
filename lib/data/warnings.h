/* What the parts of a reader keep to tell its user: the first warning of each kind. */
#pragma once

#include "core/base.h"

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
    SS_WARN_TITLE,
    SS_WARN_NAMES,
    SS_WARN_ROWS,
    SS_WARN_VARIABLES,
    SS_WARN_BLANK,
    SS_WARN_MIXED,
    SS_WARN_CLOSING,
    SS_WARN_TOTALS,
    SS_WARN_UNREAD_TIMES,
    SS_WARN_CLOCKS,
    SS_WARN_MIDNIGHT,
    SS_WARN_ORDER,
    SS_WARN_STEP,
    SS_WARN_GAPS,
    SS_WARN_COUNTER,
    SS_WARN_RESETS,
    SS_WARN_WRAPS,
    SS_WARN_UNITS,
    SS_WARN_TIME_UNIT,
    SS_WARN_NOT_TIMES,
    SS_WARN_MISSING,
    SS_WARN_CUT_SHORT,
    SS_WARN_LINK_HEADERS,
    SS_WARN_JOINED_FRAMES,
    SS_WARN_LINK_RATE,
    SS_WARN_DROPS,
    SS_WARN_LIVES,
    SS_WARN_FIRST_BIN,
    SS_WARN_LAST_BIN,
    SS_WARNING_KINDS
} ss_warning_kind;

/* Only the first three members are set at the start. */
typedef struct {
    const char *name;    /* of the input */
    bool counts_samples; /* it has no lines */
    bool as_is; /* the setting `as-is`, under which no flaw that spoils the samples is told */
    bool noted[SS_WARNING_KINDS], told[SS_WARNING_KINDS];
    ss_error text[SS_WARNING_KINDS];
    ss_flaw flaw[SS_WARNING_KINDS], last_told;
} ss_warnings;

/* A line of 0 is left out of the text. Returns the warning's flaw, for the caller to describe, or
 * NULL if there is a warning of this kind already. */
ss_flaw *ss_warn(ss_warnings *w, ss_warning_kind kind, uint64_t line, const char *format, ...)
    SS_PRINTF(4);

/* Says that the samples are wrong for a flaw, which may be NULL, and returns it. */
static inline ss_flaw *ss_spoil(ss_flaw *flaw)
{
    if (flaw)
        flaw->spoils = true;
    return flaw;
}

/* Fails with bad data at a line, or at a packet. */
ss_status ss_refuse_at(const ss_warnings *w, uint64_t line, ss_error *err, const char *format, ...)
    SS_PRINTF(4);

/* Lets there be another warning of this kind. */
static inline void ss_forget_warning(ss_warnings *w, ss_warning_kind kind)
{
    w->noted[kind] = w->told[kind] = false;
}

/* The next one that has not been told, or NULL. */
const char *ss_next_warning(ss_warnings *w);
