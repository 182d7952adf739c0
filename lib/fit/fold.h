/* The shape of a cycle whose period is known. */
#ifndef SS_FIT_FOLD_H
#define SS_FIT_FOLD_H

#include "model/blueprint.h"

/* Sets the profile's values to the mean of x at each time of the cycle. */
void ss_fold(const double *x, size_t n, ss_profile *profile);

/* The covariance of the shapes that the two halves of x give. Noise adds nothing to it. */
double ss_lasting_variance(const double *x, size_t n, const ss_profile *profile);

/* Does as ss_fold() does, and then takes out what chance put in. A bump that one trace has by
 * chance would otherwise be common to all sources, and would rule their sum. x holds two periods or
 * more. */
ss_status ss_fold_without_noise(const double *x, size_t n, ss_profile *profile, ss_error *err);

/* Takes the profile out of x, by division or by subtraction. */
void ss_remove_profile(const ss_profile *profile, bool divide, double *x, size_t n);

#endif
