/* Finds a cycle in a trace, such as a day or a week. */
#ifndef SS_FIT_PROFILE_H
#define SS_FIT_PROFILE_H

#include "core/notes.h"
#include "core/settings.h"
#include "model/blueprint.h"

typedef struct {
    double period; /* NaN, or the user's, where 0 means none */
    int sharing;   /* an ss_sharing, or SS_NO_CHOICE for a guess from the cycle's shape */
    bool typed;    /* the samples are frames of known types */
} ss_cycle_request;

/* Sets all of the profile but its values, from normal scores. Its count is 0 if there is no cycle
 * worth keeping. */
ss_status ss_find_profile(const double *scores, size_t n, ss_cycle_request request,
                          ss_profile *profile, ss_notes *warnings, ss_error *err);

#endif
