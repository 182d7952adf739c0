/* Writes the model file of selfsim-model(5). */
#include "model/dist.h"
#include "model/file.h"
#include "model/process.h"

enum { KNOTS_PER_LINE = 4, POINTS_PER_LINE = 10, CUTS_PER_LINE = 3 };

static void write_knots(FILE *out, const char *keyword, const double *from, const double *to,
                        size_t n)
{
    fprintf(out, "%s %zu", keyword, n);
    for (size_t i = 0; i < n; i++) {
        ss_write_number(out, i % KNOTS_PER_LINE ? "   " : "\n  ", from[i]);
        ss_write_number(out, " ", to[i]);
    }
}

static void write_list(FILE *out, const char *key, const double *values, size_t n)
{
    if (n == 0)
        return;
    fputs(key, out);
    ss_write_numbers(out, values, n);
    fputc('\n', out);
}

static void write_marginal(FILE *out, int type, const ss_dist *dist)
{
    fprintf(out, "marginal %c ", type);
    if (dist->family == &ss_quantiles_family)
        write_knots(out, "quantiles", dist->lower, dist->value, dist->count);
    else
        fputs(ss_dist_describe(dist), out);
    fputc('\n', out);
}

static void write_process(FILE *out, const ss_process *process)
{
    const ss_farima *m = &process->farima;
    ss_write_number(out, process->kind == SS_FGN ? "\nfgn " : "\nfarima ", process->hurst);
    if (process->kind == SS_FGN)
        return;
    fprintf(out, " ar %zu", m->p);
    ss_write_numbers(out, m->ar, m->p);
    fprintf(out, " ma %zu", m->q);
    ss_write_numbers(out, m->ma, m->q);
}

static void write_profile(FILE *out, const ss_profile *p)
{
    fprintf(out, "\nprofile %zu", p->count);
    if (p->count == 0)
        return;
    ss_write_number(out, " ", p->period);
    fputs(p->common ? " common" : " own", out);
    for (size_t i = 0; i < p->count; i++)
        ss_write_number(out, i % POINTS_PER_LINE ? " " : "\n  ", p->value[i]);
}

static void write_integers(FILE *out, const int *values, int count)
{
    for (int i = 0; i < count; i++)
        fprintf(out, " %d", values[i]);
}

static void write_class(FILE *out, const ss_size_class *c)
{
    ss_write_number(out, "\nclass ", c->limit);
    fprintf(out, " %d %d", c->peaks, c->tilts);
    write_integers(out, c->peak_cut, c->peaks - 1);
    write_integers(out, c->tilt_cut, c->tilts - 1);
    for (int cell = 0; cell < c->peaks * c->tilts; cell++) {
        const ss_share_law *law = &c->law[cell / c->tilts][cell % c->tilts];
        fprintf(out, "\n %d", law->slope);
        write_integers(out, law->residual, SS_SHARE_KNOTS);
    }
}

static void write_splitting(FILE *out, const ss_splitting *c)
{
    fprintf(out, "\nblocks %zu", c->top_blocks);
    ss_write_number(out, "\nwander ", c->wander);
    fprintf(out, "\nsplits %zu", c->splits);
    for (size_t level = c->splits; level-- > 0;) {
        const ss_split *s = &c->split[level];
        write_knots(out, "\ncurve", s->curve.from, s->curve.to, s->curve.count);
        fprintf(out, "\nclasses %zu", s->classes);
        for (size_t i = 0; i < s->classes; i++)
            write_class(out, &s->size_class[i]);
    }
}

static void write_blueprint(FILE *out, const ss_model *model)
{
    const ss_blueprint *blueprint = model->blueprint;
    ss_write_number(out, blueprint->splitting.splits ? "twin cascade " : "twin gaussian ",
                    model->twin_error);
    write_process(out, blueprint->process);
    write_profile(out, &blueprint->profile);
    write_knots(out, "\nscores", blueprint->scores.from, blueprint->scores.to,
                blueprint->scores.count);
    if (blueprint->splitting.splits)
        write_splitting(out, &blueprint->splitting);
    fputc('\n', out);
}

static void write_capacity_change(FILE *out, const ss_capacity_change *c)
{
    ss_write_number(out, " ", c->noise);
    for (const ss_part_spread *s = c->cut; s < c->cut + SS_CUTS; s++) {
        ss_write_number(out, (s - c->cut) % CUTS_PER_LINE ? "   " : "\n  ", s->median);
        ss_write_numbers(out, (const double[]){s->below, s->above}, 2);
    }
    fputc('\n', out);
}

static void write_change(FILE *out, const ss_change *c)
{
    const ss_growth *g = &c->level.growth;
    fputs("change", out);
    const double numbers[] = {c->level.drift, c->level.latest, g->rate,
                              g->error,       g->step,         g->step_time};
    ss_write_numbers(out, numbers, SS_LENGTH(numbers));
    fprintf(out, " %s %s\nmean", g->is_straight ? "straight" : "compound",
            c->level.is_levelled ? "levelled" : "kept");
    write_capacity_change(out, &c->of_mean);
    for (size_t l = 0; l < SS_KEPT_LOSSES; l++) {
        for (const ss_kept_capacity *k = c->kept[l]; k < c->kept[l] + SS_KEPT_BUFFERS; k++) {
            ss_write_number(out, "capacity ", k->capacity);
            write_capacity_change(out, &k->change);
        }
    }
}

ss_status ss_model_format(const ss_model *model, char **text, ss_error *err)
{
    size_t length;
    FILE *out = open_memstream(text, &length);
    if (!out)
        return SS_FAIL(err, SS_NO_MEMORY, "not enough memory for the model's text");
    const ss_process *process = model->process;
    fprintf(out, "selfsim-model %d\nprocess %s\n", SS_MODEL_VERSION,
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
    write_list(out, "slot", &model->axis.slot, model->axis.slot > 0);
    write_list(out, "start", &model->axis.start, model->axis.start > 0);
    if (*model->axis.unit)
        fprintf(out, "unit %s\n", model->axis.unit);
    if (model->blueprint)
        write_blueprint(out, model);
    if (model->change)
        write_change(out, model->change);
    if (model->packets)
        ss_write_packets(out, model->packets);
    if (model->flows)
        ss_write_flows(out, model->flows);
    fputs("end\n", out);
    bool failed = ferror(out);
    if (fclose(out) == 0 && !failed)
        return SS_OK;
    free(*text);
    *text = NULL;
    return SS_FAIL(err, SS_NO_MEMORY, "not enough memory for the model's text");
}
