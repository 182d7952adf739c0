#include "core/methods.h"

#include "core/locks.h"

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

static void fill_public_form(const ss_about *m)
{
    ss_param *params = m->public_form->params;
    for (const ss_option *o = m->options; o && o->name; o++)
        params[o - m->options] = (ss_param){.name = o->name,
                                            .kind = o->member.kind,
                                            .range = o->member.is_list ? NULL : o->range,
                                            .fallback = o->fallback,
                                            .summary = o->summary};
    m->public_form->method = (ss_method){.name = m->name,
                                         .summary = m->summary,
                                         .params = params,
                                         .accuracy = m->accuracy,
                                         .cost = m->cost,
                                         .advice = m->advice};
}

const ss_method *ss_public_method(const ss_about *method)
{
    if (!method)
        return NULL;
    ss_lock(SS_SET_UP_LOCK);
    if (!method->public_form->method.name)
        fill_public_form(method);
    ss_unlock(SS_SET_UP_LOCK);
    return &method->public_form->method;
}
