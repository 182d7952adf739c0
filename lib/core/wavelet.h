/* Daubechies wavelets, from GSL's tables. */
#ifndef SS_CORE_WAVELET_H
#define SS_CORE_WAVELET_H

#include "core/error.h"

#include <gsl/gsl_wavelet.h>

enum { SS_MAX_TAPS = 20 };

#define SS_TAPS_PARAM(fallback)                                                                    \
    {                                                                                              \
        "taps", SS_WHOLE, "[2, 20]", fallback, "length of the Daubechies filter; 2 is Haar"        \
    }

/* The wavelet points into constant tables, and needs no freeing. h1 is the low-pass filter and
 * g1 the high-pass. */
ss_status ss_wavelet_init(gsl_wavelet *wavelet, int taps, ss_error *err);

#endif
