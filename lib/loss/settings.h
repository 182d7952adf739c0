/* What is asked of a model, checked and fixed before any simulation. */
#ifndef SS_LOSS_SETTINGS_H
#define SS_LOSS_SETTINGS_H

#include "queue/rows.h"
#include "twin/settings.h"
#include <selfsim/loss.h>

typedef struct {
    ss_traffic_settings traffic;
    double sd, rate, load, target_loss;
    ss_list buffer, tail, next;
    double precision, confidence, max_samples, slot;
    bool theory;
    ss_text only, units, sample_unit;
} ss_loss_settings;

typedef struct {
    ss_loss_settings settings; /* with the rate, unless there is a target */
    ss_row_style style;
    const ss_model *model;
    ss_model *own_model;
} ss_loss_plan;

extern const ss_method ss_loss_about;

/* It starts zeroed, and is to be released even on failure. */
ss_status ss_loss_plan_init(ss_loss_plan *plan, const ss_loss_spec *spec, ss_error *err);
void ss_loss_plan_release(ss_loss_plan *plan);

#endif
