#include "stream/opening.h"

#include <string.h>

/* Whether the input has this many bytes. */
static bool has_bytes(ss_opening *o, size_t count)
{
    if (o->status == SS_OK)
        o->status = ss_source_want(o->source, count, o->err);
    return ss_source_unread(o->source) >= count;
}

bool ss_opens_with(ss_opening *o, const char *bytes, size_t length)
{
    size_t i = 0;
    while (i < length && has_bytes(o, i + 1) && o->source->data[i] == bytes[i])
        i++;
    return i == length;
}

ss_claim ss_refuse_input(ss_opening *o, ss_cause cause, const char *why)
{
    if (o->status == SS_OK)
        o->status = SS_FAIL_BECAUSE(o->err, SS_BAD_DATA, cause, "%s: %s", o->source->name, why);
    return SS_DAMAGED;
}

static bool is_ascii_text(char c)
{
    return (c >= ' ' && c <= '~') || c == '\n' || c == '\r' || c == '\t';
}

/* Without a mark, UTF-16 shows as ASCII with a zero in every other byte. */
static const char *unmarked_encoding(ss_opening *o)
{
    if (!has_bytes(o, 2) || !memchr(o->source->data, 0, 2) || !has_bytes(o, 4))
        return NULL;
    const char *start = o->source->data;
    int zero = start[1] == 0;
    if (start[zero + 2] != 0 || !is_ascii_text(start[1 - zero]) || !is_ascii_text(start[3 - zero]))
        return NULL;
    return zero ? "UTF-16LE" : "UTF-16BE";
}

ss_claim ss_claim_text(ss_opening *o)
{
    const char *encoding = SS_OPENS_WITH(o, "\xff\xfe\0\0")   ? "UTF-32LE"
                           : SS_OPENS_WITH(o, "\0\0\xfe\xff") ? "UTF-32BE"
                           : SS_OPENS_WITH(o, "\xff\xfe")     ? "UTF-16LE"
                           : SS_OPENS_WITH(o, "\xfe\xff")     ? "UTF-16BE"
                                                              : unmarked_encoding(o);
    if (encoding && o->status == SS_OK)
        o->status = ss_source_decode(o->source, encoding, o->err);
    return SS_MINE;
}

/* Text would make plausible doubles. Real ones are seldom all printable, and with a newline. */
ss_claim ss_claim_unmarked(ss_opening *o, ss_stated_format format)
{
    enum { ENOUGH = 64 };
    size_t i = 0;
    bool newline = false;
    if (o->stated != format)
        return SS_NOT_MINE;
    for (; i < ENOUGH && has_bytes(o, i + 1); i++) {
        char c = o->source->data[i];
        if (!is_ascii_text(c))
            return SS_MINE;
        newline |= c == '\n' || c == '\r';
    }
    if (i >= sizeof(double) && newline)
        return ss_refuse_input(o, SS_CAUSE_OTHER, "this is text, not binary; leave out `from`");
    return SS_MINE;
}
