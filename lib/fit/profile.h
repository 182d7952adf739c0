/* Finds a cycle in a trace, such as a day or a week. */
#ifndef SS_FIT_PROFILE_H
#define SS_FIT_PROFILE_H

#include "core/error.h"
#include "core/settings.h"
#include "model/blueprint.h"

typedef struct {
    double period; /* NaN, or the user's, where 0 means none */
    double slot;   /* in seconds, or NaN */
    int sharing;   /* an ss_sharing, or SS_NO_CHOICE for a guess from the cycle's shape */
    bool typed;    /* the samples are frames of known types */
} ss_cycle_request;

/* Sets all of the profile but its values, from normal scores. Its count is 0 if there is no cycle
 * worth keeping. */
ss_status ss_find_profile(const double *scores, size_t n, ss_cycle_request request,
                          ss_profile *profile, ss_notes *warnings, ss_error *err);

/* A trace that has lost samples shows the shape of its day or week best at its own period. Once
 * that shape has been fitted, this gives it the true period, and warns. The slot may be NaN. */
void ss_keep_calendar(ss_profile *profile, double slot, ss_notes *warnings);

#endif
