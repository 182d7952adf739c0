/* The correlation of a stationary Gaussian series of unit variance. */
#ifndef SELFSIM_PROCESS_H
#define SELFSIM_PROCESS_H

#include <selfsim/dist.h>

SS_BEGIN_DECLS

typedef struct ss_process ss_process;

ss_status ss_process_fgn(ss_process **process, double hurst, ss_error *err);

/* (1 - sum ar[i-1] B^i) (1 - B)^d X = (1 + sum ma[i-1] B^i) e, with d = hurst - 1/2. */
ss_status ss_process_farima(ss_process **process, double hurst, const double *ar, size_t p,
                            const double *ma, size_t q, ss_error *err);

/* From autocovariances at lags 0 to n - 1; later lags are zero. */
ss_status ss_process_table(ss_process **process, const double *covariance, size_t n, ss_error *err);

/* Strengthens the correlation so that it is the original one after shaping to `dist`. */
ss_status ss_process_correct_for(ss_process *process, const ss_dist *dist, ss_error *err);

void ss_process_free(ss_process *process);

/* The autocorrelation at lags 0 to n - 1. */
ss_status ss_process_acf(const ss_process *process, double *acf, size_t n, ss_error *err);

/* NaN for a table. */
double ss_process_hurst(const ss_process *process);

/* Such as "fgn" or "farima(1,d,1)". */
const char *ss_process_name(const ss_process *process);

/* FGN's autocorrelation, to full precision at every lag. */
double ss_fgn_acf(double hurst, uint64_t lag);

SS_END_DECLS
#endif
