#include "fit/gop.h"

#include "core/memory.h"
#include "core/sort.h"

#include <math.h>
#include <string.h>

enum { EXAMINED = 1 << 15 };

static size_t mismatches(const char *types, size_t n, size_t period)
{
    size_t count = 0;
    for (size_t t = period; t < n; t++)
        count += types[t] != types[t - period];
    return count;
}

/* The shortest period that does about as well as any. */
static size_t find_period(const char *types, size_t n)
{
    double rate[SS_MAX_GOP + 1], least = 1;
    size_t longest = ss_max(1, ss_min(SS_MAX_GOP, n / 3)), period = 1;
    for (size_t p = 1; p <= longest; p++) {
        rate[p] = (double)mismatches(types, n, p) / (double)(n - p);
        least = fmin(least, rate[p]);
    }
    while (period < longest && rate[period] > 1.5 * least + 2 / (double)n)
        period++;
    return period;
}

double ss_gop_share(const char *types, size_t n, const char *pattern, size_t length)
{
    size_t covered = 0;
    for (size_t t = 0; t + length <= n;) {
        bool matches = memcmp(types + t, pattern, length) == 0;
        covered += matches ? length : 0;
        t += matches ? length : 1;
    }
    return (double)covered / (double)n;
}

static char rarest_type(const char *types, size_t n)
{
    size_t count[SS_FRAME_TYPES] = {0};
    int rarest = (unsigned char)types[0];
    for (size_t t = 0; t < n; t++)
        count[(unsigned char)types[t]]++;
    for (int type = 0; type < SS_FRAME_TYPES; type++)
        if (count[type] > 0 && count[type] < count[rarest])
            rarest = type;
    return (char)(count['I'] > 0 ? 'I' : rarest);
}

/* A scene cut restarts the pattern, so it is sought at each key frame and not at a fixed phase. The
 * stretch to the next key frame competes with the period, for encoders that cut often. */
void ss_find_gop(const char *types, size_t n, char gop[SS_MAX_GOP + 1])
{
    enum { TRIES = 256 };
    size_t examined = ss_min(n, EXAMINED), period = find_period(types, examined), length = period;
    const char key = rarest_type(types, examined), *end = types + examined, *best = types;
    const char *at = memchr(types, key, examined);
    double most = 0;
    for (int tries = 0; at && tries < TRIES; tries++) {
        const char *next = memchr(at + 1, key, (size_t)(end - at - 1));
        const size_t lengths[] = {next ? (size_t)(next - at) : period, period};
        for (size_t i = 0; i < SS_LENGTH(lengths); i++) {
            if (lengths[i] > SS_MAX_GOP || lengths[i] > (size_t)(end - at))
                continue;
            double share = ss_gop_share(types, examined, at, lengths[i]);
            if (share > most) {
                most = share;
                best = at;
                length = lengths[i];
            }
        }
        at = next;
    }
    memcpy(gop, best, length);
    gop[length] = '\0';
}

/* Takes groups at evenly spaced ranks of length, as many as fit, short and long ones in turn. */
ss_status ss_mix_gop(const char *types, size_t n, char gop[SS_MAX_GOP + 1], ss_error *err)
{
    SS_AUTO double *length = NULL;
    SS_AUTO size_t *start = NULL;
    SS_AUTO size_t *order = NULL;
    size_t groups = 0;
    const char key = rarest_type(types, n);
    SS_ALLOC(length, n, err);
    SS_ALLOC(start, n, err);
    for (size_t t = 0; t < n; t++)
        if (types[t] == key)
            start[groups++] = t;
    if (groups-- < 2)
        return SS_OK;
    for (size_t i = 0; i < groups; i++)
        length[i] = (double)(start[i + 1] - start[i]);
    SS_TRY(ss_sort_order(length, groups, &order, err));
    for (size_t count = ss_min(groups, SS_MAX_GOP); count > 0; count--) {
        char mix[SS_MAX_GOP + 1] = "";
        size_t used = 0;
        for (size_t i = 0; i < count && used <= SS_MAX_GOP; i++) {
            size_t rank = i % 2 ? count - 1 - i / 2 : i / 2,
                   group = order[(2 * rank + 1) * groups / (2 * count)],
                   size = (size_t)length[group];
            if (used + size <= SS_MAX_GOP)
                memcpy(mix + used, types + start[group], size);
            used += size;
        }
        if (used <= SS_MAX_GOP) {
            memcpy(gop, mix, sizeof mix);
            break;
        }
    }
    return SS_OK;
}
