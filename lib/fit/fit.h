/* A fit as a whole: its findings, its report, and its first steps. */
#pragma once

#include "fit/flows.h"
#include "fit/packets.h"

/* What a fit has found so far, and the same as lines for people. */

struct ss_fit {
    ss_model *model;
    double gop_share;
    bool mixed_gop, negative;
    ss_growth levelled;
    ss_marginal_fit marginal[SS_FRAME_TYPES];
    size_t marginals;
    ss_correlation_choice correlation;
    ss_twin_findings twins;
    ss_packet_check packet_check;         /* if the model has packets */
    ss_comparison slowdown[SS_SLOWDOWNS]; /* if it has flows */
    ss_notes warnings;

    char report[16384];
    const char *summary; /* the end of the report */
};

/* Writes the report and its summary from the rest. */
void ss_write_report(ss_fit *fit);

/* Splits a trace by frame type, and fits a marginal to each. */

/* Gives the model its pattern, and fills in the n types. Both `gop` and `given` may be NULL. */
ss_status ss_settle_types(ss_fit *fit, const char *gop, const char *given, char *types, size_t n,
                          ss_error *err);

/* Gives the model its marginals, and each sample its normal score. */
ss_status ss_fit_types(ss_fit *fit, ss_frames frames, const char *family, double *scores,
                       ss_error *err);

/* The fit of a series, which is also the first step in the fit of packets. */

enum { SS_FIT_BYTES_A_SAMPLE = 120 };

/* The fit starts zeroed, and gets all but its report. The input needs only its frames, and any
 * watcher and goal. */
ss_status ss_fit_series(ss_fit *fit, const ss_fit_settings *settings, ss_fit_input input,
                        ss_error *err);

/* Writes the report, and fails unless the model reads back from its text. */
ss_status ss_finish_fit(ss_fit *fit, ss_error *err);
