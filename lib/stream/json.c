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

/* Lists the outer keys that have single values, and returns whether the line is one whole object.
 */
static bool list_keys(const char *p, const char *end, char *keys)
{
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
        if (depth == 1 && value < end && *colon == ':' && *value != '{' && *value != '[' &&
            strspn(key, PLAIN) == length && strlen(keys) + length + 3 < MOST_KEY_BYTES)
            ss_append(keys, MOST_KEY_BYTES, "%s\"%.*s\"", *keys ? "," : "", (int)length, key);
    }
    return false;
}

ss_claim ss_claim_json(ss_opening *o)
{
    ss_source *s = o->source;
    char keys[MOST_KEY_BYTES] = "", why[2 * MOST_KEY_BYTES] = "";
    bool is_object = SS_OPENS_WITH(o, "{\"") || SS_OPENS_WITH(o, "{ \"");
    if (o->stated != SS_FROM_TEXT ||
        !(is_object || SS_OPENS_WITH(o, "{\n") || SS_OPENS_WITH(o, "{\r\n") ||
          SS_OPENS_WITH(o, "[{") || SS_OPENS_WITH(o, "[\n")))
        return SS_NOT_MINE;
    while (is_object && o->status == SS_OK && !s->ended && s->end < LONGEST_FIRST_LINE &&
           !memchr(s->data, '\n', s->end))
        o->status = ss_source_fill(s, o->err);
    const char *end = memchr(s->data, '\n', s->end);
    if (!is_object || !list_keys(s->data, end ? end : s->data + s->end, keys) || !*keys)
        return ss_refuse_input(o, SS_CAUSE_JSON, "this is JSON; print the numbers with jq -r");
    ss_append(why, sizeof why,
              "this is JSON Lines; make a table of it with "
              "jq -rn '[%s] as $k | $k, (inputs | [.[$k[]]]) | @tsv' FILE",
              keys);
    return ss_refuse_input(o, SS_CAUSE_JSON, why);
}
