/* What the methods with an asymptotic interval assume, and what to do when it fails. */
#ifndef SS_EST_ASSUMPTIONS_H
#define SS_EST_ASSUMPTIONS_H

#include "est/estimator.h"

/* Widens the job's standard error if the series is far from Gaussian. The estimate rests on the
 * frequencies up to `highest`, in cycles a sample. */
ss_status ss_allow_for_marginal(ss_job *job, double highest, ss_error *err);

/* The H of the FGN that fits the whole spectrum of the start of the series, or NaN if none does. */
ss_status ss_fit_fgn_to_start(const ss_job *job, double *hurst, ss_error *err);

/* For an estimate that takes the lowest m frequencies for a power law: does the same, and warns if
 * the spectrum bends enough to matter. */
ss_status ss_check_power_law(ss_job *job, size_t m, ss_error *err);

#endif
