/* Daubechies wavelets, from GSL's tables. */
#pragma once

#include "core/settings.h"

#include <gsl/gsl_wavelet.h>

enum { SS_MAX_TAPS = 20 };

// clang-format off
#define SS_TAPS_OPTION(type, fallback) \
    {"taps", SS_WHOLE_AT(type, taps), "[2, 20]", fallback, "length of the Daubechies filter; 2 is Haar"}
// clang-format on

/* The wavelet points into constant tables, and needs no freeing. h1 is the low-pass filter and
 * g1 the high-pass. */
ss_status ss_wavelet_init(gsl_wavelet *wavelet, int taps, ss_error *err);
