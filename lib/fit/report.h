/* What a fit has found so far, and the same as lines for people. */
#ifndef SS_FIT_REPORT_H
#define SS_FIT_REPORT_H

#include "fit/likeness.h"
#include "fit/selection.h"

struct ss_fit {
    ss_model *model;
    double gop_share;
    bool mixed_gop, negative;
    ss_marginal_fit marginal[SS_FRAME_TYPES];
    size_t marginals;
    ss_correlation_choice correlation;
    ss_twin_findings twins;
    ss_likeness likeness; /* if the model has packets */
    ss_notes warnings;

    char report[16384];
    const char *summary; /* the end of the report */
};

/* Writes the report and its summary from the rest. */
void ss_write_report(ss_fit *fit);

#endif
