/* Fits the kinds of twin, checks each against the trace, and keeps the best. */
#ifndef SS_FIT_SELECTION_H
#define SS_FIT_SELECTION_H

#include "core/error.h"
#include "fit/correlation.h"
#include "fit/profile.h"
#include "fit/trial.h"

enum { SS_TWIN_AUTO, SS_TWIN_GAUSSIAN, SS_TWIN_SPLITTING };

typedef struct {
    int kind;
    double wander; /* NaN unless the user gave it */
    ss_cycle_request cycle;
    ss_candidates processes;
    bool gaussian_is_adequate;
} ss_twin_request;

typedef struct {
    ss_twin_fit tried[3];
    size_t count;
    ss_comparison row[SS_COMPARED_QUANTILES + SS_MOST_SCALES + SS_REPORTED_DEMANDS];
    size_t rows;
    double natural_wander; /* what a splitting twin would have if its power law went on */
} ss_twin_findings;

/* Gives the model its errors, and any blueprint. Of the subject, only the frames, the scores and
 * the watcher need be set. */
ss_status ss_choose_twin(ss_model *model, ss_subject *subject, ss_twin_request request,
                         ss_twin_findings *findings, ss_notes *warnings, ss_error *err);

#endif
