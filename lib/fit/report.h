/* A fit's findings as lines for people. */
#ifndef SS_FIT_REPORT_H
#define SS_FIT_REPORT_H

#include "fit/correlation.h"
#include "model/model.h"

typedef struct {
    double gop_share;
    ss_marginal_fit marginal[SS_FRAME_TYPES];
    size_t marginals;
    ss_correlation_choice correlation;
} ss_findings;

void ss_report_findings(const ss_findings *findings, const char *gop, char *text, size_t size);

#endif
