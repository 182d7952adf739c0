/* Granger's construction: a sum of unit-variance AR(1) series whose coefficients follow
 * Beta(d, 1 - 2d) has the autocorrelation of FARIMA(0, d, 0). */
#ifndef SS_GEN_SAP_H
#define SS_GEN_SAP_H

enum { SS_SAP_SERIES = 48 };

/* rho(k) = sum weight[i] exp(-rate[i] k) */
void ss_sap_mixture(double hurst, double *rate, double *weight);

#endif
