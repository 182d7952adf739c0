#include "core/wavelet.h"

#include "core/host.h"

ss_status ss_wavelet_init(gsl_wavelet *wavelet, int taps, ss_error *err)
{
    SS_QUIET_GSL;
    if (taps % 2 != 0)
        return SS_FAIL(err, SS_INVALID, "`taps` must be even, not %d", taps);
    gsl_wavelet *made =
        gsl_wavelet_alloc(taps == 2 ? gsl_wavelet_haar : gsl_wavelet_daubechies, (size_t)taps);
    if (!made)
        return SS_FAIL(err, SS_NO_MEMORY, "not enough memory for a wavelet");
    *wavelet = *made;
    gsl_wavelet_free(made);
    return SS_OK;
}
