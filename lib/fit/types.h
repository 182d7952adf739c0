/* Splits a trace by frame type, and fits a marginal to each. */
#ifndef SS_FIT_TYPES_H
#define SS_FIT_TYPES_H

#include "fit/report.h"

/* What a fit has made so far. */
typedef struct {
    ss_model *model;
    ss_findings *findings;
    ss_notes *warnings;
} ss_draft;

/* Gives the model its pattern, and fills in the n types. Both `gop` and `given` may be NULL. */
ss_status ss_settle_types(const ss_draft *draft, const char *gop, const char *given, char *types,
                          size_t n, ss_error *err);

/* Gives the model its marginals, and each sample its normal score. */
ss_status ss_fit_types(const ss_draft *draft, ss_frames frames, const char *family, double *scores,
                       ss_error *err);

#endif
