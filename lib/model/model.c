#include "model/model.h"

#include "core/memory.h"
#include "model/process.h"

#include <math.h>
#include <string.h>

#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

ss_status ss_model_set_gop(ss_model *model, const char *gop, ss_error *err)
{
    size_t length = strlen(gop);
    if (length == 0 || length > SS_MAX_GOP || strspn(gop, LETTERS) != length)
        return SS_FAIL(err, SS_INVALID,
                       "a GOP pattern is 1 to %d letters, such as IBBP, not '%.40s'", SS_MAX_GOP,
                       gop);
    memcpy(model->gop, gop, length + 1);
    return SS_OK;
}

ss_status ss_model_link(ss_model *model, ss_error *err)
{
    if (!model->gop[0])
        model->gop[0] = SS_ANY_TYPE;
    for (size_t i = 0; model->gop[i]; i++) {
        model->cycle[i] = model->marginal[(unsigned char)model->gop[i]];
        if (!model->cycle[i])
            return SS_FAIL(err, SS_BAD_DATA, "there is no marginal for frame type %c",
                           model->gop[i]);
    }
    return SS_OK;
}

void ss_model_free(ss_model *model)
{
    if (!model)
        return;
    ss_process_free(model->process);
    ss_blueprint_free(model->blueprint);
    free(model->change);
    free(model->packets);
    for (size_t type = 0; type < SS_FRAME_TYPES; type++)
        ss_dist_free(model->marginal[type]);
    free(model);
}

const ss_process *ss_model_process(const ss_model *model)
{
    return model->process;
}

const ss_dist *const *ss_model_cycle(const ss_model *model, size_t *period)
{
    *period = strlen(model->gop);
    return model->cycle;
}

double ss_model_mean(const ss_model *model)
{
    size_t period = strlen(model->gop);
    double sum = 0;
    for (size_t i = 0; i < period; i++)
        sum += ss_dist_mean(model->cycle[i]);
    return sum / (double)period;
}

ss_model *ss_model_alloc(ss_error *err)
{
    ss_model *model = ss_alloc(1, sizeof *model, err);
    if (model)
        model->axis = ss_unknown_axis();
    return model;
}

const ss_axis *ss_model_axis(const ss_model *model)
{
    return &model->axis;
}

const char *ss_model_unit(const ss_model *model)
{
    return *model->axis.unit ? model->axis.unit : NULL;
}

double ss_model_slot(const ss_model *model)
{
    return model->axis.slot;
}

double ss_model_start(const ss_model *model)
{
    return model->axis.start > 0 ? model->axis.start : NAN;
}

const ss_marks *ss_model_marks(const ss_model *model)
{
    return model->packets ? &model->packets->marks : NULL;
}

bool ss_model_has_packets(const ss_model *model)
{
    return model->packets != NULL;
}

bool ss_model_has_better_twin(const ss_model *model, double *gaussian_error, double *twin_error)
{
    *gaussian_error = model->gaussian_error;
    *twin_error = model->blueprint ? model->twin_error : model->gaussian_error;
    return model->blueprint != NULL;
}

ss_status ss_model_new(ss_model **model, ss_process *process, const char *gop, ss_dist **marginals,
                       ss_error *err)
{
    ss_model *m = ss_model_alloc(err);
    ss_status status = m ? SS_OK : SS_NO_MEMORY;
    if (m && gop)
        status = ss_model_set_gop(m, gop, err);
    const char *types = gop ? gop : "*";
    for (const char *type = types; *type; type++) {
        if (strchr(types, *type) != type)
            continue;
        if (status == SS_OK)
            m->marginal[(unsigned char)*type] = *marginals++;
        else
            ss_dist_free(*marginals++);
    }
    if (m)
        m->process = process;
    else
        ss_process_free(process);
    if (status == SS_OK && (process->kind == SS_TABLE || process->corrected))
        status = SS_FAIL(err, SS_INVALID, "a model's process is plain FGN or FARIMA");
    SS_RETURN_BUILT(status == SS_OK ? ss_model_link(m, err) : status, model, m, ss_model_free);
}
