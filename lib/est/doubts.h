/* Signs that a series is not the stationary, finite-variance noise that estimators assume. Each
 * fires on about one clean FGN series in a thousand, or fewer. */
#ifndef SS_EST_DOUBTS_H
#define SS_EST_DOUBTS_H

#include "core/error.h"
#include "est/series.h"

/* `mind_cycles` is false if every estimator in use leaves them out. */
ss_status ss_find_doubts(ss_series *series, bool mind_cycles, ss_notes *doubts, ss_error *err);

/* A cycle with this share of the variance is worth a warning: in 2^15 samples its line is 80 times
 * as strong as the mean frequency. */
#define SS_STRONG_CYCLE 0.005

/* Whether one step is small beside the whole range, and the steps add up, as in a running sum. */
bool ss_is_like_running_sum(const double *x, size_t n);

/* Whether a few samples that lie far out hold most of the variance. If so, writes a clause that
 * names them. */
enum { SS_WILD_TEXT_SIZE = 256 };
bool ss_name_wild_samples(const ss_series *s, char text[SS_WILD_TEXT_SIZE]);

/* The least index of a tail that leaves the variance finite. */
#define SS_FINITE_VARIANCE 2.0

/* Hill's estimate, by which moments below it are finite; NaN for a short series. */
ss_status ss_series_tail_index(const ss_series *s, double *index, ss_error *err);

#endif
