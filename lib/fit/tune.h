/* Tuning a correlation to a trace's burstiness. */
#ifndef SS_FIT_TUNE_H
#define SS_FIT_TUNE_H

#include "fit/burstiness.h"
#include "model/farima.h"

/* The FARIMA(1, d, 1) with H from 0.5 whose burstiness is nearest that of a trace of n samples. */
ss_status ss_tune_farima(const ss_burstiness *b, size_t n, ss_farima *best, ss_error *err);

#endif
