/* What a reader has to tell its user, with the rule for missing values. */
#include "io/reader.h"

#include <math.h>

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

void ss_reader_note(ss_reader *r, ss_note kind, uint64_t line, const char *text)
{
    if (!r->noted[kind])
        ss_set_message(&r->note[kind], kind == SS_NOTE_MIXED ? SS_CAUSE_MIXED_ROWS : SS_CAUSE_OTHER,
                       "%s:%.0f: %s", r->source.name, (double)line, text);
    r->noted[kind] = true;
}

const char *ss_reader_warning(ss_reader *reader)
{
    static const char *const done[] = {"", "skipped, which shifts the lags across them",
                                       "set to zero", "set to the previous value"};
    ss_reader *r = reader;
    /* Once at the first, as the end may never be reached, and once with the total. */
    bool ended = r->source.ended && ss_source_unread(&r->source) == 0;
    if (r->missing_count > r->missing_told && (ended || r->missing_told == 0)) {
        r->missing_told = r->missing_count;
        r->noted[SS_NOTE_MISSING] = true;
        r->told[SS_NOTE_MISSING] = false;
        ss_set_message(&r->note[SS_NOTE_MISSING], SS_CAUSE_OTHER, "%s: %.0f missing value%s %s %s",
                       r->source.name, (double)r->missing_count, r->missing_count > 1 ? "s" : "",
                       ended ? "in all" : "so far", done[r->missing]);
    }
    for (int kind = 0; kind < SS_NOTES; kind++) {
        if (r->noted[kind] && !r->told[kind]) {
            r->told[kind] = true;
            return r->note[kind].message;
        }
    }
    return NULL;
}
