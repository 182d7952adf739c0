/* How many sources of a model there are, and how large they are. */
#ifndef SS_TWIN_SETTINGS_H
#define SS_TWIN_SETTINGS_H

#include "core/settings.h"
#include "model/model.h"

typedef struct {
    double sources, scale, mean;
    bool gaussian;
} ss_traffic_settings;

/* For a struct that starts with the one above. */
// clang-format off
#define SS_TRAFFIC_OPTIONS \
    {"sources", SS_WHOLE_AT(ss_traffic_settings, sources), "[1, 1e6]", "1", \
     "add up this many independent sources"}, \
    {"scale", SS_REAL_AT(ss_traffic_settings, scale), "[1e-100, 1e100]", NULL, \
     "multiply the work by this"}, \
    {"mean", SS_QUANTITY_AT(ss_traffic_settings, mean, SS_FLOW | SS_SIZE), "[1e-100, 1e100]", NULL, \
     "scale the work to this mean in all, such as 80Mbit/s"}, \
    {"gaussian", SS_FLAG_AT(ss_traffic_settings, gaussian), NULL, NULL, \
     "use the model's Gaussian part, even if it has a better twin"}
// clang-format on

/* Sets whichever of the scale and the mean was not given. */
ss_status ss_settle_scale(ss_traffic_settings *settings, const ss_model *model, ss_error *err);

#endif
