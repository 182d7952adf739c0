/* How many sources of a model there are, how large they are, and how they keep time. */
#ifndef SS_TWIN_SETTINGS_H
#define SS_TWIN_SETTINGS_H

#include "core/error.h"
#include "core/settings.h"
#include "data/axis.h"
#include "model/model.h"

typedef struct {
    double sources, scale, mean;
    bool gaussian;
    int cycle; /* an ss_sharing, or SS_NO_CHOICE */
} ss_traffic_settings;

/* For a struct that starts with the one above. */
// clang-format off
#define SS_CYCLE_OPTION \
    {"cycle", SS_CHOICE_AT(ss_traffic_settings, cycle), "common|own", NULL, \
     "whether sources go through the model's cycle together"}

#define SS_TRAFFIC_OPTIONS \
    {"sources", SS_WHOLE_AT(ss_traffic_settings, sources), "[1, 1e6]", "1", \
     "add up this many independent sources"}, \
    SS_CYCLE_OPTION, \
    {"scale", SS_REAL_AT(ss_traffic_settings, scale), "[1e-100, 1e100]", NULL, \
     "multiply the work by this"}, \
    {"mean", SS_QUANTITY_AT(ss_traffic_settings, mean, SS_FLOW | SS_SIZE | SS_FREQUENCY), "[1e-100, 1e100]", NULL, \
     "scale the work to this mean in all, such as 80Mbit/s or 20/s"}, \
    {"gaussian", SS_FLAG_AT(ss_traffic_settings, gaussian), NULL, NULL, \
     "use the model's Gaussian part, even if it has a better twin"}

#define SS_TWIN_SLOT_OPTION(type) \
    SS_SLOT_PARAM(type, NULL)
// clang-format on

/* Sets whichever of the scale and the mean was not given. A mean such as 20/s counts the packets
 * of a model that has them. */
ss_status ss_settle_scale(ss_traffic_settings *settings, const ss_setting *given,
                          const ss_model *model, ss_error *err);

/* Warns if the slot, which may be NaN, is not the model's own. */
void ss_check_slot(double slot, const ss_model *model, ss_notes *warnings);

/* Returns the blueprint that the sources follow, which is a copy in `room` that owns nothing, or
 * NULL for the Gaussian part. Notes what was assumed of the cycle, and checks the slot. */
const ss_blueprint *ss_settle_blueprint(const ss_traffic_settings *settings, double slot,
                                        const ss_model *model, ss_blueprint *room,
                                        ss_notes *warnings);

/* The word for users. The blueprint may be NULL. */
static inline const char *ss_kind_of_twin(const ss_blueprint *blueprint)
{
    return blueprint && blueprint->splitting.splits ? "cascade" : "gaussian";
}

#endif
