#include "core/methods.h"

#include <pthread.h>
#include <string.h>

ss_status ss_find_method(ss_method_list *list, const char *kind, const char *name,
                         const ss_about **method, ss_error *err)
{
    char known[384] = "";
    for (size_t i = 0; (*method = list(i)); i++) {
        if (strcmp((*method)->name, name) == 0)
            return SS_OK;
        ss_append(known, sizeof known, "%s%s", i ? ", " : "", (*method)->name);
    }
    return SS_FAIL_BECAUSE(err, SS_INVALID, SS_CAUSE_UNKNOWN_METHOD,
                           "unknown %s '%.60s'; choose from %s", kind, name, known);
}

/* Callers step through arrays of ss_param, whose size is therefore fixed and has no room for a
 * member's offset. So each table is copied into that form when it is first asked for. The tests
 * list every method, and so find out if these are too few. */
enum { MOST_METHODS = 128, MOST_PARAMS = 1024 };

static struct {
    const ss_about *source[MOST_METHODS];
    ss_method method[MOST_METHODS];
    ss_param param[MOST_PARAMS];
    size_t methods, params;
} copies;

static const ss_method *copy(const ss_about *m)
{
    size_t count = 0;
    while (m->options && m->options[count].name)
        count++;
    if (copies.methods == MOST_METHODS || copies.params + count >= MOST_PARAMS)
        return NULL;
    ss_param *params = copies.param + copies.params;
    copies.params += count + 1;
    for (size_t i = 0; i < count; i++) {
        const ss_option *o = &m->options[i];
        params[i] = (ss_param){.name = o->name,
                               .kind = o->member.kind,
                               .range = o->member.is_list ? NULL : o->range,
                               .fallback = o->fallback,
                               .summary = o->summary};
    }
    copies.source[copies.methods] = m;
    copies.method[copies.methods] = (ss_method){.name = m->name,
                                                .summary = m->summary,
                                                .params = m->options ? params : NULL,
                                                .accuracy = m->accuracy,
                                                .cost = m->cost,
                                                .advice = m->advice};
    return &copies.method[copies.methods++];
}

const ss_method *ss_public_method(const ss_about *method)
{
    static pthread_mutex_t copying = PTHREAD_MUTEX_INITIALIZER;
    if (!method)
        return NULL;
    pthread_mutex_lock(&copying);
    size_t i = 0;
    while (i < copies.methods && copies.source[i] != method)
        i++;
    const ss_method *found = i < copies.methods ? &copies.method[i] : copy(method);
    pthread_mutex_unlock(&copying);
    return found;
}
