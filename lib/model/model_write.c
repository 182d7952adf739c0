/* Writes the model file of selfsim-model(5). */
#include "model/blueprint_text.h"
#include "model/dist.h"
#include "model/process.h"

enum { POINTS_PER_LINE = 4 };

static void write_list(FILE *out, const char *key, const double *values, size_t n)
{
    if (n == 0)
        return;
    fputs(key, out);
    for (size_t i = 0; i < n; i++)
        ss_write_number(out, " ", values[i]);
    fputc('\n', out);
}

static void write_marginal(FILE *out, int type, const ss_dist *dist)
{
    fprintf(out, "marginal %c %s", type, ss_dist_describe(dist));
    if (dist->family == &ss_quantiles_family) {
        fprintf(out, " %zu", dist->count);
        for (size_t i = 0; i < dist->count; i++) {
            ss_write_number(out, i % POINTS_PER_LINE ? "   " : "\n  ", dist->lower[i]);
            ss_write_number(out, " ", dist->value[i]);
        }
    }
    fputc('\n', out);
}

/* The oldest format that holds the model, so that older releases read all that they can. */
static int version_needed(const ss_model *model)
{
    return model->sharing_chosen                                                ? 3
           : model->length > 0 || model->gaussian_error > 0 || model->blueprint ? 2
                                                                                : 1;
}

ss_status ss_model_format(const ss_model *model, char **text, ss_error *err)
{
    size_t length;
    FILE *out = open_memstream(text, &length);
    if (!out)
        return SS_FAIL(err, SS_NO_MEMORY, "not enough memory for the model's text");
    const ss_process *process = model->process;
    fprintf(out, "selfsim-model %d\nprocess %s\n", version_needed(model),
            process->kind == SS_FGN ? "fgn" : "farima");
    write_list(out, "H", &process->hurst, 1);
    write_list(out, "ar", process->farima.ar, process->farima.p);
    write_list(out, "ma", process->farima.ma, process->farima.q);
    if (model->gop[0] != SS_ANY_TYPE)
        fprintf(out, "gop %s\n", model->gop);
    for (int type = 0; type < SS_FRAME_TYPES; type++)
        if (model->marginal[type])
            write_marginal(out, type, model->marginal[type]);
    write_list(out, "length", &model->length, model->length > 0);
    write_list(out, "gaussian-error", &model->gaussian_error, model->gaussian_error > 0);
    if (model->sharing_chosen)
        fputs("sharing chosen\n", out);
    if (model->blueprint)
        ss_write_blueprint(out, model);
    fputs("end\n", out);
    bool failed = ferror(out);
    if (fclose(out) == 0 && !failed)
        return SS_OK;
    free(*text);
    *text = NULL;
    return SS_FAIL(err, SS_NO_MEMORY, "not enough memory for the model's text");
}
