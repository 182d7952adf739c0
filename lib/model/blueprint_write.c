/* Writes the entry `twin` of a model file. */
#include "model/blueprint_text.h"
#include "model/process.h"

enum { KNOTS_PER_LINE = 4, POINTS_PER_LINE = 10 };

void ss_write_number(FILE *out, const char *before, double value)
{
    char number[SS_NUMBER_SIZE];
    ss_number_format(number, value, 0);
    fprintf(out, "%s%s", before, number);
}

static void write_process(FILE *out, const ss_process *process)
{
    const ss_farima *m = &process->farima;
    ss_write_number(out, process->kind == SS_FGN ? "\nfgn " : "\nfarima ", process->hurst);
    if (process->kind == SS_FGN)
        return;
    fprintf(out, " ar %zu", m->p);
    for (size_t i = 0; i < m->p; i++)
        ss_write_number(out, " ", m->ar[i]);
    fprintf(out, " ma %zu", m->q);
    for (size_t i = 0; i < m->q; i++)
        ss_write_number(out, " ", m->ma[i]);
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

static void write_curve(FILE *out, const char *keyword, const ss_curve *c)
{
    fprintf(out, "\n%s %zu", keyword, c->count);
    for (size_t i = 0; i < c->count; i++) {
        ss_write_number(out, i % KNOTS_PER_LINE ? "   " : "\n  ", c->from[i]);
        ss_write_number(out, " ", c->to[i]);
    }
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
        write_curve(out, "curve", &s->curve);
        fprintf(out, "\nclasses %zu", s->classes);
        for (size_t i = 0; i < s->classes; i++)
            write_class(out, &s->size_class[i]);
    }
}

void ss_write_blueprint(FILE *out, const ss_model *model)
{
    const ss_blueprint *r = model->blueprint;
    ss_write_number(out, r->splitting.splits ? "twin cascade " : "twin gaussian ",
                    model->twin_error);
    write_process(out, r->process);
    write_profile(out, &r->profile);
    write_curve(out, "scores", &r->scores);
    if (r->splitting.splits)
        write_splitting(out, &r->splitting);
    fputc('\n', out);
}
