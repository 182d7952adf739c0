/* How far a model is from a trace in the variance of block means. */
#ifndef SS_FIT_BURSTINESS_H
#define SS_FIT_BURSTINESS_H

#include "core/solve.h"
#include "fit/subject.h"
#include "model/farima.h"
#include "model/hermite.h"

/* The variance of the trace's block means, less the mean of each frame type, at each power of two;
 * and what is needed to predict them from a process. */
typedef struct {
    size_t n, period, scales;
    double measured[SS_MAX_RESIDUALS];
    double variance;
    double (*product)[SS_HERMITE_TERMS]; /* by lag modulo the period; released with free() */
} ss_burstiness;

ss_status ss_burstiness_init(ss_burstiness *b, ss_frames frames, const ss_model *model,
                             ss_error *err);

/* ln(predicted variance / measured variance) at each scale, weighted by how well it is known; and
 * the root of their sum of squares, which is a typical such logarithm. */
ss_status ss_burstiness_misses(const ss_burstiness *b, const ss_process *process, double *misses,
                               ss_error *err);
ss_status ss_burstiness_error(const ss_burstiness *b, const ss_process *process, double *error,
                              ss_error *err);

/* The largest such error that chance gives: that of the worst of some twins of the model, which has
 * this process, each judged as the trace is. */
ss_status ss_burstiness_noise(const ss_burstiness *b, const ss_model *model,
                              const ss_process *process, double *error, ss_error *err);

/* The FARIMA(1, d, 1) with H from 0.5 whose burstiness is nearest that of the trace. */
ss_status ss_tune_farima(const ss_burstiness *b, ss_farima *best, ss_error *err);

#endif
