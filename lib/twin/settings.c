#include "twin/sender.h"

/* Slots that differ by less than this are one slot, rounded in two ways. */
#define SAME_SLOT 1e-3

/* Warns if the slot, which may be NaN, is not the model's own. */
static void check_slot(double slot, const ss_model *model, ss_notes *warnings)
{
    if (fabs(slot / ss_model_slot(model) - 1) > SAME_SLOT)
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "`slot` is %.6g s, but the model was fitted to slots of %.6g s, so its traffic "
                    "runs %.3g times as fast as the trace did",
                    slot, model->axis.slot, model->axis.slot / slot);
}

ss_status ss_settle_scale(ss_traffic_settings *s, const ss_setting *given, const ss_model *model,
                          ss_error *err)
{
    if (model->packets && ss_dimension_given(given, "mean") == SS_FREQUENCY)
        s->mean *= model->packets->mean_size;
    double unscaled = s->sources * ss_model_mean(model);
    if (isnan(s->mean)) {
        s->scale = isnan(s->scale) ? 1 : s->scale;
        s->mean = s->scale * unscaled;
        return SS_OK;
    }
    if (!isnan(s->scale))
        return SS_FAIL(err, SS_INVALID, "give `scale` or `mean`, not both");
    if (!(unscaled > 0 && isfinite(unscaled)))
        return SS_FAIL(err, SS_INVALID, "no scale gives `mean`, as the model's own mean is %g",
                       unscaled);
    s->scale = s->mean / unscaled;
    return SS_OK;
}

static bool is_common(const ss_traffic_settings *s, double slot, const ss_model *model)
{
    const ss_profile *p = &model->blueprint->profile;
    if (s->cycle != SS_NO_CHOICE)
        return s->cycle == SS_CYCLE_COMMON;
    return p->common || (!model->sharing_chosen && p->period * slot >= SS_BRIEF_CYCLE);
}

static void note_assumption(const ss_traffic_settings *s, double slot, const ss_model *model,
                            ss_notes *warnings)
{
    const ss_profile *p = ss_model_profile(model);
    if (!p && s->cycle != SS_NO_CHOICE)
        ss_add_note(warnings, SS_CAUSE_OTHER, "the model has no cycle, so `cycle` changes nothing");
    if (!p || s->sources == 1)
        return;
    bool common = is_common(s, slot, model);
    if (s->gaussian && common)
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "the Gaussian part lacks the model's cycle of %.7g samples, so the sources "
                    "have no peak in common, and need far less than they would with it",
                    p->period);
    if (s->gaussian || s->cycle != SS_NO_CHOICE || model->sharing_chosen ||
        (common && ss_is_day_or_week(p->period * slot)))
        return;
    ss_add_note(
        warnings, SS_CAUSE_OTHER,
        common
            ? "the sources are assumed to have the cycle of %.7g samples in common, as they would "
              "a day; give `cycle=common` if they do, or `cycle=own` if each keeps its own time"
            : "each source is assumed to keep its own time in the cycle of %.7g samples, as films "
              "do; give `cycle=own` if it does, or `cycle=common` if all peak together",
        p->period);
}

const ss_blueprint *ss_settle_blueprint(const ss_traffic_settings *s, double slot,
                                        const ss_model *model, ss_blueprint *room,
                                        ss_notes *warnings)
{
    check_slot(slot, model, warnings);
    note_assumption(s, slot, model, warnings);
    if (s->gaussian || !model->blueprint)
        return NULL;
    *room = *model->blueprint;
    room->profile.common = is_common(s, slot, model);
    return room;
}
