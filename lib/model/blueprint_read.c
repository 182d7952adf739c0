/* Reads the entry `twin` of a model file, and checks every number's range. */
#include "core/memory.h"
#include "model/farima.h"
#include "model/words.h"

enum { ONE = 10000 }; /* in SS_SHARE_UNIT */

#define LARGEST 1e15

static ss_status read_process(ss_words *in, ss_process **process)
{
    bool fgn;
    double hurst;
    ss_farima m = {0};
    SS_TRY(ss_expect_either(in, "fgn", "farima", &fgn));
    SS_TRY(ss_expect_number(in, true, &hurst));
    if (fgn)
        return ss_process_fgn(process, hurst, in->err);
    SS_TRY(ss_expect_count(in, "ar", 0, SS_MAX_ORDER, &m.p));
    for (size_t i = 0; i < m.p; i++)
        SS_TRY(ss_expect_number(in, true, &m.ar[i]));
    SS_TRY(ss_expect_count(in, "ma", 0, SS_MAX_ORDER, &m.q));
    for (size_t i = 0; i < m.q; i++)
        SS_TRY(ss_expect_number(in, true, &m.ma[i]));
    return ss_process_farima(process, hurst, m.ar, m.p, m.ma, m.q, in->err);
}

static ss_status read_profile(ss_words *in, double least, ss_profile *p)
{
    SS_TRY(ss_expect_count(in, "profile", 0, SS_MOST_PROFILE_POINTS, &p->count));
    if (p->count == 0)
        return SS_OK;
    SS_TRY(ss_expect_within(in, "the period", 2, LARGEST, &p->period));
    SS_TRY(ss_expect_either(in, "common", "own", &p->common));
    for (size_t i = 0; i < p->count; i++)
        SS_TRY(ss_expect_within(in, "a value of the profile", least, LARGEST, &p->value[i]));
    return SS_OK;
}

static ss_status read_curve(ss_words *in, const char *keyword, double least, double most,
                            ss_curve *c)
{
    SS_TRY(ss_expect_count(in, keyword, 2, SS_MOST_KNOTS, &c->count));
    for (size_t i = 0; i < c->count; i++) {
        SS_TRY(ss_expect_within(in, "the place of a knot", i ? c->from[i - 1] : -LARGEST, LARGEST,
                                &c->from[i]));
        SS_TRY(
            ss_expect_within(in, "the value of a knot", i ? c->to[i - 1] : least, most, &c->to[i]));
    }
    return SS_OK;
}

static ss_status read_rising(ss_words *in, const char *what, int count, int *values)
{
    for (int i = 0; i < count; i++)
        SS_TRY(ss_expect_whole(in, what, i ? values[i - 1] : -2 * ONE, 2 * ONE, &values[i]));
    return SS_OK;
}

static ss_status read_class(ss_words *in, double least, ss_size_class *c)
{
    SS_TRY(ss_expect_keyword(in, "class"));
    SS_TRY(ss_expect_within(in, "the limit of a class", least, LARGEST, &c->limit));
    SS_TRY(ss_expect_whole(in, "the number of peaks", 1, SS_MOST_PEAKS, &c->peaks));
    SS_TRY(ss_expect_whole(in, "the number of tilts", 1, SS_MOST_TILTS, &c->tilts));
    SS_TRY(read_rising(in, "a cut", c->peaks - 1, c->peak_cut));
    SS_TRY(read_rising(in, "a cut", c->tilts - 1, c->tilt_cut));
    for (int cell = 0; cell < c->peaks * c->tilts; cell++) {
        ss_share_law *law = &c->law[cell / c->tilts][cell % c->tilts];
        SS_TRY(ss_expect_whole(in, "a slope", -ONE, ONE, &law->slope));
        SS_TRY(read_rising(in, "a share", SS_SHARE_KNOTS, law->residual));
    }
    return SS_OK;
}

static ss_status read_splitting(ss_words *in, ss_splitting *c)
{
    SS_TRY(ss_expect_count(in, "blocks", 4, SS_MOST_TOP_BLOCKS, &c->top_blocks));
    SS_TRY(ss_expect_keyword(in, "wander"));
    SS_TRY(ss_expect_within(in, "the wander", 0, 0.3, &c->wander));
    SS_TRY(ss_expect_count(in, "splits", 1, SS_MOST_SPLITS, &c->splits));
    SS_ALLOC(c->split, c->splits, in->err);
    for (size_t level = c->splits; level-- > 0;) {
        ss_split *s = &c->split[level];
        SS_TRY(read_curve(in, "curve", 0, LARGEST, &s->curve));
        SS_TRY(ss_expect_count(in, "classes", 1, SS_MOST_SIZE_CLASSES, &s->classes));
        for (size_t i = 0; i < s->classes; i++)
            SS_TRY(read_class(in, i ? s->size_class[i - 1].limit : 0, &s->size_class[i]));
    }
    return SS_OK;
}

ss_status ss_read_blueprint(ss_words *in, ss_model *model)
{
    bool splitting;
    SS_ALLOC(model->blueprint, 1, in->err);
    ss_blueprint *blueprint = model->blueprint;
    SS_TRY(ss_expect_either(in, "cascade", "gaussian", &splitting));
    SS_TRY(ss_expect_within(in, "an error", 0, LARGEST, &model->twin_error));
    SS_TRY(read_process(in, &blueprint->process));
    SS_TRY(read_profile(in, splitting ? 0 : -LARGEST, &blueprint->profile));
    SS_TRY(read_curve(in, "scores", -9, 9, &blueprint->scores));
    return splitting ? read_splitting(in, &blueprint->splitting) : SS_OK;
}
