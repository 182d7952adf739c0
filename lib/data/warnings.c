#include "data/warnings.h"

ss_flaw *ss_warn(ss_warnings *w, ss_warning_kind kind, uint64_t line, const char *format, ...)
{
    static const ss_cause causes[SS_WARNING_KINDS] = {
        [SS_WARN_VARIABLES] = SS_CAUSE_MIXED_ROWS, [SS_WARN_MIXED] = SS_CAUSE_MIXED_ROWS,
        [SS_WARN_ORDER] = SS_CAUSE_UNEVEN_TIMES,   [SS_WARN_STEP] = SS_CAUSE_UNEVEN_TIMES,
        [SS_WARN_GAPS] = SS_CAUSE_UNEVEN_TIMES,    [SS_WARN_COUNTER] = SS_CAUSE_COUNTER,
        [SS_WARN_WRAPS] = SS_CAUSE_COUNTER,        [SS_WARN_CUT_SHORT] = SS_CAUSE_CUT_SHORT,
        [SS_WARN_RESETS] = SS_CAUSE_COUNTER,       [SS_WARN_CLOCKS] = SS_CAUSE_CLOCK_CHANGE};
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

ss_status ss_refuse_at(const ss_warnings *w, uint64_t line, ss_error *err, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    ss_set_message_from(err, SS_CAUSE_OTHER, format, args);
    va_end(args);
    ss_prefix_message(err, "%s:%.0f", w->name, (double)line);
    return SS_BAD_DATA;
}

const char *ss_next_warning(ss_warnings *w)
{
    for (int kind = 0; kind < SS_WARNING_KINDS; kind++) {
        if (w->noted[kind] && !w->told[kind] && !(w->as_is && w->flaw[kind].spoils)) {
            w->told[kind] = true;
            w->last_told = w->flaw[kind];
            return w->text[kind].message;
        }
    }
    return NULL;
}
