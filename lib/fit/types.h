/* Splits a trace by frame type, and fits a marginal to each. */
#ifndef SS_FIT_TYPES_H
#define SS_FIT_TYPES_H

#include "fit/report.h"

/* Gives the model its pattern, and fills in the n types. Both `gop` and `given` may be NULL. */
ss_status ss_settle_types(ss_fit *fit, const char *gop, const char *given, char *types, size_t n,
                          ss_error *err);

/* Gives the model its marginals, and each sample its normal score. */
ss_status ss_fit_types(ss_fit *fit, ss_frames frames, const char *family, double *scores,
                       ss_error *err);

#endif
