/* The correlation of a stationary Gaussian series of unit variance. */
#ifndef SELFSIM_PROCESS_H
#define SELFSIM_PROCESS_H

#include <selfsim/dist.h>

SS_BEGIN_DECLS

/* A process says how the samples of a series are correlated. A generator can make a series from
 * it. */
typedef struct ss_process ss_process;

/* Makes fractional Gaussian noise (FGN) with this Hurst parameter, which must lie between 0 and 1.
 * Release it with ss_process_free(). */
ss_status ss_process_fgn(ss_process **process, double hurst, ss_error *err);

/* Makes a FARIMA process from a Hurst parameter, p autoregressive coefficients and q moving-average
 * ones, which are copied. With B the shift back by one sample, e white noise and d = hurst - 1/2,
 * the series X obeys (1 - sum ar[i-1] B^i) (1 - B)^d X = (1 + sum ma[i-1] B^i) e. Release it with
 * ss_process_free(). */
ss_status ss_process_farima(ss_process **process, double hurst, const double *ar, size_t p,
                            const double *ma, size_t q, ss_error *err);

/* Makes a process from its autocovariances at lags 0 to n - 1, which are copied. Those at later
 * lags are zero. Release it with ss_process_free(). */
ss_status ss_process_table(ss_process **process, const double *covariance, size_t n, ss_error *err);

/* Shaping a series weakens its correlation. This strengthens the process so that a series has the
 * original correlation after it has been shaped to `dist`, which is not needed afterwards. */
ss_status ss_process_correct_for(ss_process *process, const ss_dist *dist, ss_error *err);

/* Releases a process, which may be NULL. */
void ss_process_free(ss_process *process);

/* Fills `acf` with the autocorrelations at lags 0 to n - 1. */
ss_status ss_process_acf(const ss_process *process, double *acf, size_t n, ss_error *err);

/* Returns the Hurst parameter, or NaN if the process was made from a table. */
double ss_process_hurst(const ss_process *process);

/* Returns a name such as "fgn" or "farima(1,d,1)", which lasts as long as the process. */
const char *ss_process_name(const ss_process *process);

/* Returns the autocorrelation of FGN at one lag, to full precision however long the lag is. */
double ss_fgn_acf(double hurst, uint64_t lag);

SS_END_DECLS
#endif
