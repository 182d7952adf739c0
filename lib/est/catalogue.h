/* The estimators as a list. */
#ifndef SS_EST_CATALOGUE_H
#define SS_EST_CATALOGUE_H

#include "est/estimator.h"

enum { SS_MOST_ESTIMATORS = 32 };

/* NULL past the end. */
const ss_estimator_type *ss_estimator_at(size_t index);

ss_status ss_find_estimator(const char *name, const ss_estimator_type **type, ss_error *err);

#endif
