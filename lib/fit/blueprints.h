/* Fits the blueprints that may do better than a model's Gaussian part. */
#ifndef SS_FIT_BLUEPRINTS_H
#define SS_FIT_BLUEPRINTS_H

#include "fit/correlation.h"
#include "fit/subject.h"

enum { SS_LEAST_FOR_SPLITTING = 256 };

/* Each blueprint starts zeroed but for a profile that lacks only its values. */

/* `hurst` is that of the scales beyond the trace, and `wander` NaN or the user's. The samples must
 * not be negative. `natural_wander` gets the one that the power law would give. */
ss_status ss_fit_splitting(const ss_subject *subject, double hurst, double wander,
                           ss_blueprint *blueprint, double *natural_wander, ss_error *err);

/* `adequate` tells whether the process passes the tests that a Gaussian part would have to. */
ss_status ss_fit_gaussian_with_profile(const ss_subject *subject, ss_candidates wanted,
                                       ss_blueprint *blueprint, bool *adequate, ss_error *err);

#endif
