/* The autocorrelation and the spectrum of FARIMA(p, d, q). */
#ifndef SS_MODEL_FARIMA_H
#define SS_MODEL_FARIMA_H

#include "core/error.h"

enum { SS_MAX_ORDER = 32 };

typedef struct {
    double d;
    size_t p, q;
    double ar[SS_MAX_ORDER], ma[SS_MAX_ORDER];
} ss_farima;

/* The lags over which the AR part dies out; fails if it is unstable. */
ss_status ss_farima_memory(const ss_farima *model, size_t *lags, ss_error *err);

ss_status ss_farima_acf(const ss_farima *model, double *acf, size_t n, ss_error *err);

/* |MA|^2 / |AR|^2 at the frequency with this cosine and sine. The spectrum is proportional to
 * that times (2 sin(w/2))^-2d. */
double ss_arma_gain(const ss_farima *model, double cosine, double sine);

#endif
