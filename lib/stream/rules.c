#include "stream/rules.h"

#include <math.h>

ss_status ss_replace_missing(ss_value_rules *r, double previous, double *value, ss_error *err)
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
ss_status ss_replace_reading(ss_value_rules *r, ss_counter_value reading, uint64_t line,
                             double previous, double *value, ss_error *err)
{
    bool is_first = !r->counter.started;
    *value = NAN;
    if (!isnan(reading.high))
        SS_TRY(ss_counter_take(&r->counter, reading, line, value, err));
    else if (!r->is_polled || r->missing != SS_MISSING_SKIP)
        r->counter.has_last = false;
    return isnan(*value) && !is_first ? ss_replace_missing(r, previous, value, err) : SS_OK;
}

void ss_review_missing(ss_value_rules *r, bool ended, ss_warnings *warnings)
{
    static const char *const done[] = {"", "skipped, which shifts the lags across them",
                                       "set to zero", "set to the previous value"};
    if (r->missing_count == r->missing_told || (!ended && r->missing_told > 0))
        return;
    r->missing_told = r->missing_count;
    ss_forget_warning(warnings, SS_NOTE_MISSING);
    ss_warn(warnings, SS_NOTE_MISSING, 0, "%.0f missing value%s %s %s", (double)r->missing_count,
            r->missing_count > 1 ? "s" : "", ended ? "in all" : "so far",
            r->is_polled && r->missing == SS_MISSING_SKIP ? "taken for missed polls"
                                                          : done[r->missing]);
}
