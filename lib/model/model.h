/* What a model holds, and how its parts are put together. selfsim-model(5) describes its file. */
#ifndef SS_MODEL_MODEL_H
#define SS_MODEL_MODEL_H

#include "data/axis.h"
#include "model/blueprint.h"
#include "model/change.h"
#include "model/packets.h"

#include <selfsim/model.h>

enum { SS_MODEL_VERSION = 3, SS_MAX_GOP = 1024, SS_FRAME_TYPES = 128 };

/* The frame type of a model that has only one. */
#define SS_ANY_TYPE '*'

struct ss_model {
    ss_process *process;
    char gop[SS_MAX_GOP + 1];
    ss_dist *marginal[SS_FRAME_TYPES]; /* by the type's letter */
    const ss_dist *cycle[SS_MAX_GOP];

    /* Format 2 adds these. An error is the largest by which twins miss the trace's capacity, as
     * a share of it, or 0 if it was not measured. */
    double length; /* of the trace, or 0 */
    double gaussian_error, twin_error;
    ss_blueprint *blueprint; /* NULL if the Gaussian part is the better twin */

    /* Format 3 adds these. */
    bool sharing_chosen;      /* the user said whether sources have the cycle in common */
    ss_axis axis;             /* of the trace */
    ss_change *change;        /* or NULL */
    ss_packet_model *packets; /* or NULL */
};

/* The cycle of the better twin, or NULL. */
static inline const ss_profile *ss_model_profile(const ss_model *model)
{
    return model->blueprint && model->blueprint->profile.count ? &model->blueprint->profile : NULL;
}

/* Sets the pattern, which is up to SS_MAX_GOP letters. */
ss_status ss_model_set_gop(ss_model *model, const char *gop, ss_error *err);

/* Gives an empty model, or NULL. */
ss_model *ss_model_alloc(ss_error *err);

/* Fills in the cycle; fails if a type of the pattern has no marginal. */
ss_status ss_model_link(ss_model *model, ss_error *err);

#endif
