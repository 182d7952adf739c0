/* A fit's findings as lines for people. */
#ifndef SS_FIT_REPORT_H
#define SS_FIT_REPORT_H

#include "fit/selection.h"

typedef struct {
    double gop_share;
    bool mixed_gop, negative;
    ss_marginal_fit marginal[SS_FRAME_TYPES];
    size_t marginals;
    ss_correlation_choice correlation;
    ss_twin_findings twins;
} ss_findings;

/* Returns where the summary starts. */
const char *ss_report_findings(const ss_findings *findings, const ss_model *model, char *text,
                               size_t size);

#endif
