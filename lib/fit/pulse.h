/* Finds a brief pulse that comes back after a whole number of samples, as a scheduled job does. */
#ifndef SS_FIT_PULSE_H
#define SS_FIT_PULSE_H

#include "core/error.h"

/* Gives its period, or 0 if the normal scores show none. */
ss_status ss_find_pulse(const double *scores, size_t n, size_t *period, ss_error *err);

#endif
