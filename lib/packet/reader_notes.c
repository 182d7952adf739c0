/* What a reader keeps to tell its user, with the rules for missing values and for counters. */
#include "packet/reader.h"

#include <math.h>
#include <stdio.h>

ss_status ss_reader_replace_missing(ss_reader *r, double previous, double *value, ss_error *err)
{
    if (r->missing == SS_MISSING_ERROR)
        return SS_FAIL(
            err, SS_BAD_DATA,
            "a value is missing or NaN; `missing=skip`, zero or previous says what to do");
    if (r->missing == SS_MISSING_PREVIOUS && isnan(previous))
        return SS_FAIL(err, SS_BAD_DATA, "the first value is missing, so there is no previous one");
    r->missing_count++;
    *value = r->missing == SS_MISSING_SKIP ? NAN : r->missing == SS_MISSING_ZERO ? 0 : previous;
    return SS_OK;
}

/* A missing reading leaves two increments unknown: the one up to it and the one after. */
ss_status ss_reader_count(ss_reader *r, ss_reading reading, uint64_t line, double previous,
                          double *value, ss_error *err)
{
    bool is_first = !r->counter.started;
    *value = NAN;
    if (isnan(reading.high))
        ss_counter_miss(&r->counter);
    else
        SS_TRY(ss_counter_take(&r->counter, reading, line, value, err));
    return isnan(*value) && !is_first ? ss_reader_replace_missing(r, previous, value, err) : SS_OK;
}

void ss_reader_note(ss_reader *r, ss_note kind, uint64_t line, const char *format, ...)
{
    static const ss_cause causes[SS_NOTES] = {
        [SS_NOTE_VARIABLES] = SS_CAUSE_MIXED_ROWS, [SS_NOTE_MIXED] = SS_CAUSE_MIXED_ROWS,
        [SS_NOTE_ORDER] = SS_CAUSE_UNEVEN_TIMES,   [SS_NOTE_STEP] = SS_CAUSE_UNEVEN_TIMES,
        [SS_NOTE_GAPS] = SS_CAUSE_UNEVEN_TIMES,    [SS_NOTE_COUNTER] = SS_CAUSE_COUNTER,
        [SS_NOTE_CUT_SHORT] = SS_CAUSE_CUT_SHORT};
    if (r->noted[kind])
        return;
    r->noted[kind] = true;
    va_list args;
    va_start(args, format);
    ss_set_message_from(&r->note[kind], causes[kind], format, args);
    va_end(args);
    if (line == 0)
        ss_prefix_message(&r->note[kind], "%s", r->source.name);
    else
        ss_prefix_message(&r->note[kind], r->layout.columns ? "%s:%.0f" : "%s: sample %.0f",
                          r->source.name, (double)line);
}
