/* Tunes a splitting twin to the trace's capacities and burstiness. */
#ifndef SS_FIT_STRETCH_H
#define SS_FIT_STRETCH_H

#include "fit/calibrate.h"

/* Changes the values of the curves, and leaves the curve of scores calibrated. */
ss_status ss_stretch_splitting(ss_rehearsal *rehearsal, ss_error *err);

#endif
