#include "stream/warnings.h"

ss_flaw *ss_warn(ss_warnings *w, ss_note kind, uint64_t line, const char *format, ...)
{
    static const ss_cause causes[SS_NOTES] = {
        [SS_NOTE_VARIABLES] = SS_CAUSE_MIXED_ROWS, [SS_NOTE_MIXED] = SS_CAUSE_MIXED_ROWS,
        [SS_NOTE_ORDER] = SS_CAUSE_UNEVEN_TIMES,   [SS_NOTE_STEP] = SS_CAUSE_UNEVEN_TIMES,
        [SS_NOTE_GAPS] = SS_CAUSE_UNEVEN_TIMES,    [SS_NOTE_COUNTER] = SS_CAUSE_COUNTER,
        [SS_NOTE_WRAPS] = SS_CAUSE_COUNTER,        [SS_NOTE_CUT_SHORT] = SS_CAUSE_CUT_SHORT,
        [SS_NOTE_CLOCKS] = SS_CAUSE_CLOCK_CHANGE};
    if (w->noted[kind])
        return NULL;
    w->noted[kind] = true;
    va_list args;
    va_start(args, format);
    ss_set_message_from(&w->text[kind], causes[kind], format, args);
    va_end(args);
    if (line == 0)
        ss_prefix_message(&w->text[kind], "%s", w->name);
    else
        ss_prefix_message(&w->text[kind], w->counts_samples ? "%s: sample %.0f" : "%s:%.0f",
                          w->name, (double)line);
    w->flaw[kind].line = line;
    return &w->flaw[kind];
}

const char *ss_next_warning(ss_warnings *w)
{
    for (int kind = 0; kind < SS_NOTES; kind++) {
        if (w->noted[kind] && !w->told[kind]) {
            w->told[kind] = true;
            w->last_told = w->flaw[kind];
            return w->text[kind].message;
        }
    }
    return NULL;
}
