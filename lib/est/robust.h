/* The estimate for measured traffic, which the verdict also uses. */
#ifndef SS_EST_ROBUST_H
#define SS_EST_ROBUST_H

#include "est/local.h"

/* Chooses the range, and widens the standard error for input that is not Gaussian. */
ss_status ss_fit_robustly(const ss_acyclic *series, unsigned threads, ss_local_fit *fit,
                          ss_error *err);

#endif
