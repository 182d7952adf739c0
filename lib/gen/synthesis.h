/* Spectral synthesis: a circular Gaussian series of even size whose covariance matrix has given
 * eigenvalues. Frequency j takes the two normals of block j. */
#pragma once

#include "gen/generator.h"
#include "model/process.h"

typedef struct {
    size_t size;

    /* Either the eigenvalues at j = 0..size/2 ... */
    const double *table;
    /* ... or that at 0, and a smooth function of w = 2 pi j / size for even j and one for odd. */
    double at_zero;
    void (*smooth)(const void *context, double w, double *even, double *odd);
    const void *context;
} ss_eigenvalues;

/* Leaves in the request's `kept` all that ss_synthesise() needs. */
ss_status ss_prepare_synthesis(const ss_eigenvalues *eigenvalues, const ss_request *request,
                               ss_error *err);
ss_status ss_synthesise(const ss_request *request, double **series, ss_error *err);

/* Ledesma and Liu's form of FGN's spectrum. */

typedef struct {
    ss_fgn_spectrum spectrum;
    double p, q;
} ss_ledesma;

void ss_ledesma_init(ss_ledesma *form, double hurst);

/* The first two terms of the sum B(w), plus p w + q. */
double ss_ledesma_aliases(const ss_ledesma *form, double w);
