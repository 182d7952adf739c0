/* What is asked of a fit. */
#ifndef SS_FIT_SETTINGS_H
#define SS_FIT_SETTINGS_H

#include "core/settings.h"
#include "data/axis.h"
#include "fit/correlation.h"

typedef struct {
    int marginal, process, twin, cycle;
    double slot, start, period, wander;
    ss_text gop, sample_unit;
    double ar_order, ma_order, threads;

    /* These follow from the rest. */
    char family[32];
    ss_candidates candidates;
    int kind_of_twin;
    bool period_is_time; /* in seconds, and not in samples */
    ss_axis axis;        /* what `slot`, `start` and `sample-unit` say */
} ss_fit_settings;

ss_status ss_read_fit_settings(const ss_setting *given, ss_fit_settings *settings, ss_error *err);

#endif
