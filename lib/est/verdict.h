/* Says whether a series has long memory, and gives the evidence in sentences. */
#ifndef SS_EST_VERDICT_H
#define SS_EST_VERDICT_H

#include "core/error.h"
#include "est/series.h"

#include <selfsim/hurst.h>

typedef struct {
    ss_verdict verdict;
    ss_notes sentences;
    const char *evidence[2 * SS_MOST_NOTES + 1];
} ss_judgement;

/* The slot may be NaN. An interval is `z` standard errors each way. The evidence starts with the
 * sentences of `lead`, which must outlive it. */
ss_status ss_judge_memory(ss_series *series, double slot, double z, const ss_notes *lead,
                          ss_judgement *judgement, ss_error *err);

#endif
