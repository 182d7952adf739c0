/* What a Daubechies transform makes of sampled FGN with a variance of 1. */
#ifndef SS_EST_FGN_OCTAVES_H
#define SS_EST_FGN_OCTAVES_H

#include "est/pyramid.h"

/* By octave, from 1. */
typedef struct {
    double variance[SS_OCTAVES + 1];
    double redundancy[SS_OCTAVES + 1]; /* the sum of squared correlations within an octave */
} ss_fgn_octaves;

void ss_find_fgn_octaves(const gsl_wavelet *wavelet, double hurst, int octaves,
                         ss_fgn_octaves *fgn);

#endif
