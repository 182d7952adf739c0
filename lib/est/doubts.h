/* Signs that a series is not the stationary, finite-variance noise that estimators assume. Each
 * fires on about one clean FGN series in a thousand, or fewer. */
#ifndef SS_EST_DOUBTS_H
#define SS_EST_DOUBTS_H

#include "core/notes.h"
#include "est/series.h"

ss_status ss_find_doubts(ss_series *series, ss_notes *doubts, ss_error *err);

/* The frequency of a line that stands out of power[1..last], or 0. */
size_t ss_strong_peak(const double *power, size_t last);

#endif
