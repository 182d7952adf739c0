#include "model/model.h"

#include "core/sort.h"
#include "model/process.h"

/* A period that was found without knowing the slot is often off by some percent. */
#define PERIOD_TOLERANCE 0.05

const double ss_share_probability[SS_SHARE_KNOTS] = {0,         1.0 / 256, 1.0 / 64,    1.0 / 16,
                                                     3.0 / 16,  6.0 / 16,  10.0 / 16,   13.0 / 16,
                                                     15.0 / 16, 63.0 / 64, 255.0 / 256, 1};

double ss_curve_at(const ss_curve *c, double x)
{
    size_t i = ss_count_below(c->from, c->count, x);
    if (i == 0 || i == c->count)
        return c->to[i ? i - 1 : 0];
    return c->to[i - 1] +
           (c->to[i] - c->to[i - 1]) * ((x - c->from[i - 1]) / (c->from[i] - c->from[i - 1]));
}

bool ss_is_day_or_week(double seconds)
{
    return fabs(seconds / SS_DAY - 1) < PERIOD_TOLERANCE ||
           fabs(seconds / SS_WEEK - 1) < PERIOD_TOLERANCE;
}

/* The phase is a fraction of 2^64, so it wraps by itself and is exact however far on it starts. */
void ss_profile_fill(const ss_profile *p, uint64_t first, size_t n, float *values)
{
    uint64_t step = (uint64_t)(0x1p64 / p->period), whole = (uint64_t)p->period;
    uint64_t place = (double)whole == p->period ? first % whole : first;
    for (size_t i = 0; i < n; i++) {
        uint64_t scaled = (place * step >> 32) * p->count, point = scaled >> 32;
        double here = p->value[point], next = p->value[point + 1 < p->count ? point + 1 : 0];
        values[i] = (float)(here + (next - here) * (uint32_t)scaled * 0x1p-32);
        if (++place == whole && (double)whole == p->period)
            place = 0;
    }
}

void ss_blueprint_free(ss_blueprint *blueprint)
{
    if (!blueprint)
        return;
    ss_process_free(blueprint->process);
    free(blueprint->splitting.split);
    free(blueprint);
}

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
    ss_flow_model_free(model->flows);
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

/* The built-in models. A seed must keep giving the same samples, so none of them may change. */

/* The build makes these from the files in the folder presets. */
extern const char ss_preset_llm_requests[], ss_preset_video_call[];

/* H is Whittle's estimate for each film, from Jeong's Table 6.3. */
#define FILM(film, hurst)                                                                          \
    {                                                                                              \
        film, "selfsim-model 1\nprocess fgn\nH " hurst "\nmarginal * " film "\nend\n"              \
    }

const char *ss_model_preset(const char *name)
{
    static const char *const presets[][2] = {
        FILM("starwars-jpeg", "0.8997"),
        FILM("starwars-mpeg1", "0.868"),
        FILM("titanic", "0.8999"),
        {"llm-requests", ss_preset_llm_requests},
        {"video-call", ss_preset_video_call},
    };
    for (size_t i = 0; i < SS_LENGTH(presets); i++)
        if (strcmp(presets[i][0], name) == 0)
            return presets[i][1];
    return NULL;
}
