/* The first bytes of an input, which each kind of input is asked in turn to claim. The list of the
 * kinds is in packet/kinds.c. */
#ifndef SS_STREAM_OPENING_H
#define SS_STREAM_OPENING_H

#include "stream/source.h"

/* What a kind of input says of an input, and a guess of a table. */
typedef enum { SS_NOT_MINE, SS_MINE, SS_DAMAGED } ss_claim;

static inline ss_claim ss_mine_if(bool condition)
{
    return condition ? SS_MINE : SS_NOT_MINE;
}

/* The choices of the setting `from`. */
typedef enum {
    SS_FROM_TEXT,
    SS_FROM_BIN,
    SS_FROM_F64,
    SS_FROM_F32,
    SS_FROM_NS2,
    SS_FROM_NS3
} ss_stated_format;

typedef struct {
    ss_source *source;
    ss_stated_format stated;
    ss_status status; /* of the first failure, after which nothing is read */
    ss_error *err;
} ss_opening;

/* Waits for more only while the bytes so far match, so that a slow writer of text is not held up.
 */
bool ss_opens_with(ss_opening *o, const char *bytes, size_t length);
#define SS_OPENS_WITH(opening, literal) ss_opens_with(opening, literal, sizeof(literal) - 1)

/* Says why the input cannot be read, and returns SS_DAMAGED. */
ss_claim ss_refuse_input(ss_opening *o, ss_cause cause, const char *why);

/* Claims any input as text, and sets the source to decode it if it is UTF-16 or UTF-32. */
ss_claim ss_claim_text(ss_opening *o);

/* Claims an input in a binary format that was stated, and has no mark of its own. */
ss_claim ss_claim_unmarked(ss_opening *o, ss_stated_format format);

/* These claim nothing, but refuse the files of other programs, and say how to convert them. */
ss_claim ss_claim_foreign(ss_opening *o);
ss_claim ss_claim_json(ss_opening *o);

#endif
