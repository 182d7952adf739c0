/* Finds a cycle in a trace, such as a day or a week, and its shape. */
#ifndef SS_FIT_PROFILE_H
#define SS_FIT_PROFILE_H

#include "model/blueprint.h"

/* Sets all of the profile but its values, from normal scores; its count is 0 if there is no cycle
 * worth keeping. `period` is NaN, or one that the user gave, where 0 means none. If the frames are
 * `typed`, a cycle that looks like a pattern of frames is left to their types. */
ss_status ss_find_profile(const double *scores, size_t n, double period, bool typed,
                          ss_profile *profile, ss_error *err);

/* Sets the values to the mean of x at each time of the cycle. */
void ss_fold(const double *x, size_t n, ss_profile *profile);

/* Takes the profile out of x, by division or by subtraction. */
void ss_remove_profile(const ss_profile *profile, bool divide, double *x, size_t n);

#endif
