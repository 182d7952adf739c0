/* How an error at one level of the multiscale tree reaches its output. step[l] makes level l. */
#ifndef SS_GEN_PASSAGE_H
#define SS_GEN_PASSAGE_H

#include "core/kernels.h"
#include "gen/level_filter.h"

enum { SS_TRACED_LEVELS = 7 };

/* The most that an output sample can move if no sample of this level moves by more than 1. */
ss_status ss_passage_norm(const ss_single_refinement *step, int level, double *norm, ss_error *err);

/* The largest error that the lowest SS_TRACED_LEVELS filters make in the covariance of any of eight
 * neighbouring output samples with any other. */
ss_status ss_traced_error(const ss_single_refinement *step, const ss_level_filter *filter,
                          double *error, ss_error *err);

#endif
