/* JSON is not read. For JSON Lines, the keys of the first line make a command that converts it. */
#include "stream/opening.h"

#include <string.h>

/* The message must hold the whole command. */
enum { MOST_KEY_BYTES = 160, LONGEST_FIRST_LINE = 1 << 16 };

/* These mean nothing to a shell inside its quotes, or to a message. */
#define PLAIN "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-+/:@() "

static const char *end_of_string(const char *p, const char *end)
{
    while (p < end && *p != '"')
        p += 1 + (*p == '\\' && p + 1 < end);
    return p;
}

static const char *after_blanks(const char *p, const char *end)
{
    while (p < end && *p == ' ')
        p++;
    return p;
}

/* Returns whether the line is one whole object. Lists its keys, but for those of arrays, and sets
 * `is_flat` unless it has an inner object, or keys that cannot be listed. */
static bool list_keys(const char *p, const char *end, char *keys, bool *is_flat)
{
    *is_flat = true;
    for (int depth = 0; p < end; p++) {
        depth += (*p == '{' || *p == '[') - (*p == '}' || *p == ']');
        if (depth == 0)
            return true;
        if (*p != '"')
            continue;
        const char *key = p + 1;
        if ((p = end_of_string(key, end)) == end)
            break;
        const char *colon = after_blanks(p + 1, end);
        const char *value = colon < end ? after_blanks(colon + 1, end) : end;
        size_t length = (size_t)(p - key);
        if (depth > 1 || value == end || *colon != ':' || *value == '[')
            continue;
        *is_flat &= *value != '{' && strspn(key, PLAIN) == length &&
                    strlen(keys) + length + 3 < MOST_KEY_BYTES;
        if (*is_flat)
            ss_append(keys, MOST_KEY_BYTES, "%s\"%.*s\"", *keys ? "," : "", (int)length, key);
    }
    return false;
}

static bool has_long_number(const char *p, const char *end)
{
    enum { TOO_MANY_DIGITS = 17 };
    size_t digits = 0;
    for (; p < end && digits < TOO_MANY_DIGITS; p++)
        digits = *p >= '0' && *p <= '9' ? digits + 1 : 0;
    return digits == TOO_MANY_DIGITS;
}

ss_claim ss_claim_json(ss_opening *o)
{
    ss_source *s = o->source;
    char keys[MOST_KEY_BYTES] = "", why[3 * MOST_KEY_BYTES] = "";
    bool is_flat;
    bool is_object = SS_OPENS_WITH(o, "{\"") || SS_OPENS_WITH(o, "{ \"");
    if (o->stated != SS_FROM_TEXT ||
        !(is_object || SS_OPENS_WITH(o, "{\n") || SS_OPENS_WITH(o, "{\r\n") ||
          SS_OPENS_WITH(o, "[{") || SS_OPENS_WITH(o, "[\n")))
        return SS_NOT_MINE;
    while (is_object && o->status == SS_OK && !s->ended && s->end < LONGEST_FIRST_LINE &&
           !memchr(s->data, '\n', s->end))
        o->status = ss_source_fill(s, o->err);
    const char *end = memchr(s->data, '\n', s->end);
    end = end ? end : s->data + s->end;
    if (!is_object || !list_keys(s->data, end, keys, &is_flat))
        return ss_refuse_input(o, SS_CAUSE_JSON, "this is JSON; print the numbers with jq -r");
    ss_append(why, sizeof why, "this is JSON Lines%s; make a table of it with jq -rn ",
              has_long_number(s->data, end) ? ", with numbers that jq rounds before version 1.7"
                                            : "");
    if (is_flat)
        ss_append(why, sizeof why, "'[%s] as $k | $k, (inputs | [.[$k[]]]) | @tsv' FILE", keys);
    else
        ss_append(why, sizeof why,
                  "'input as $a | [$a | paths(scalars) | select(all(type == \"string\"))] as $p | "
                  "($p | map(join(\".\"))), ($a, inputs | [getpath($p[])]) | @tsv' FILE");
    return ss_refuse_input(o, SS_CAUSE_JSON, why);
}
