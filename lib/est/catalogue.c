/* The estimators of list.h, by number and by name. */
#include "core/settings.h"
#include "est/estimator.h"

static const ss_estimator_type *const estimators[] = {
#define ESTIMATOR(name) &ss_##name##_estimator,
#include "est/list.h"
#undef ESTIMATOR
};
_Static_assert(SS_LENGTH(estimators) <= SS_MOST_ESTIMATORS, "raise SS_MOST_ESTIMATORS");

const ss_estimator_type *ss_estimator_at(size_t index)
{
    return index < SS_LENGTH(estimators) ? estimators[index] : NULL;
}

static const ss_method *about_at(size_t index)
{
    return index < SS_LENGTH(estimators) ? &estimators[index]->about : NULL;
}

ss_status ss_find_estimator(const char *name, const ss_estimator_type **type, ss_error *err)
{
    const ss_method *method;
    SS_TRY(ss_find_method(about_at, "method", name, &method, err));
    *type = (const ss_estimator_type *)method;
    return SS_OK;
}

const ss_method *ss_estimator(size_t index)
{
    return about_at(index);
}

const ss_axes *ss_estimator_axes(const char *name)
{
    const ss_estimator_type *type;
    return ss_find_estimator(name, &type, NULL) == SS_OK ? &type->axes : NULL;
}
