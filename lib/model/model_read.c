/* Reads the model file of selfsim-model(5). */
#include "model/dist.h"
#include "model/file.h"
#include "model/process.h"

/* Reads the entry `twin` of a model file, and checks every number's range. */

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

static ss_status read_blueprint(ss_words *in, ss_model *model)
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

/* Reads the entry `change` of a model file. */

/* No ratio of two capacities that fit in single precision has a larger logarithm. */
#define LARGEST_LOG 100

static ss_status read_capacity_change(ss_words *in, ss_capacity_change *c)
{
    SS_TRY(ss_expect_within(in, "a noise", 0, LARGEST_LOG, &c->noise));
    for (ss_part_spread *s = c->cut; s < c->cut + SS_CUTS; s++) {
        SS_TRY(ss_expect_within(in, "a median", -LARGEST_LOG, LARGEST_LOG, &s->median));
        SS_TRY(ss_expect_within(in, "a spread", 0, LARGEST_LOG, &s->below));
        SS_TRY(ss_expect_within(in, "a spread", 0, LARGEST_LOG, &s->above));
    }
    return SS_OK;
}

static ss_status read_change(ss_words *in, double version, ss_model *model)
{
    SS_ALLOC(model->change, 1, in->err);
    ss_change *c = model->change;
    SS_TRY(ss_expect_within(in, "the drift", 0, SS_MOST_PARTS, &c->level.drift));
    SS_TRY(ss_expect_within(in, "the latest level", -1, 1, &c->level.latest));
    ss_growth *g = &c->level.growth;
    SS_TRY(ss_expect_within(in, "the trend", -LARGEST_LOG, LARGEST_LOG, &g->rate));
    g->error = fabs(g->rate) / 4; /* version 3 kept a trend only if it was about so sure */
    if (version >= 4) {
        SS_TRY(ss_expect_within(in, "its error", 0, LARGEST_LOG, &g->error));
        SS_TRY(ss_expect_within(in, "the step", -LARGEST_LOG, LARGEST_LOG, &g->step));
        SS_TRY(ss_expect_within(in, "its time", -1, 0, &g->step_time));
        SS_TRY(ss_expect_either(in, "straight", "compound", &g->is_straight));
        SS_TRY(ss_expect_either(in, "levelled", "kept", &c->level.is_levelled));
    }
    if (g->is_straight && !(g->rate >= 0 && g->rate < 1))
        return SS_FAIL(in->err, SS_BAD_DATA, "a straight trend must be from 0 to under 1");
    SS_TRY(ss_expect_keyword(in, "mean"));
    SS_TRY(read_capacity_change(in, &c->of_mean));
    for (size_t l = 0; l < SS_KEPT_LOSSES; l++) {
        for (ss_kept_capacity *k = c->kept[l]; k < c->kept[l] + SS_KEPT_BUFFERS; k++) {
            SS_TRY(ss_expect_keyword(in, "capacity"));
            SS_TRY(ss_expect_within(in, "a capacity", 0, 1e15, &k->capacity));
            SS_TRY(read_capacity_change(in, &k->change));
        }
    }
    return SS_OK;
}

enum { MOST_QUANTILES = 1 << 20 };

/* Those from LENGTH on came with version 2, those from SHARING on with 3, and FLOWS with 4. */
typedef enum {
    PROCESS,
    HURST,
    AR,
    MA,
    GOP,
    MARGINAL,
    END,
    LENGTH,
    GAUSSIAN_ERROR,
    TWIN,
    SHARING,
    SLOT,
    START,
    UNIT,
    CHANGE,
    PACKETS,
    FLOWS,
    KEYS
} key;

static const char *const key_names[KEYS] = {
    "process",        "H",    "ar",      "ma",   "gop",   "marginal", "end",    "length",
    "gaussian-error", "twin", "sharing", "slot", "start", "unit",     "change", "packets",
    "flows"};

typedef struct {
    ss_words in;
    double version;
    bool seen[KEYS], is_farima;
    double hurst;
    ss_farima arma;
    ss_model *model;
} parser;

static ss_status read_list(parser *p, double *values, size_t *n)
{
    while (ss_next_token(&p->in, false)) {
        if (*n == SS_MAX_ORDER)
            return SS_FAIL(p->in.err, SS_BAD_DATA, "more than %d coefficients", SS_MAX_ORDER);
        SS_TRY(ss_as_number(&p->in, &values[(*n)++]));
    }
    return SS_OK;
}

static ss_status read_quantiles(parser *p, ss_dist **dist)
{
    double stated;
    SS_TRY(ss_expect_number(&p->in, false, &stated));
    if (stated < 2 || stated > MOST_QUANTILES || stated != floor(stated))
        return SS_FAIL(p->in.err, SS_BAD_DATA, "there must be 2 to %d quantiles", MOST_QUANTILES);
    size_t count = (size_t)stated;
    SS_SCRATCH(double, points, 2 * count, p->in.err);
    for (size_t i = 0; i < count; i++) {
        SS_TRY(ss_expect_number(&p->in, true, &points[i]));
        SS_TRY(ss_expect_number(&p->in, true, &points[count + i]));
    }
    return ss_dist_quantiles(dist, points, points + count, count, p->in.err);
}

static ss_status read_marginal(parser *p)
{
    SS_TRY(ss_expect_word(&p->in, false));
    if (p->in.word[1])
        return SS_FAIL(p->in.err, SS_BAD_DATA, "a frame type is one letter or *, not '%.40s'",
                       p->in.word);
    ss_dist **dist = &p->model->marginal[(unsigned char)p->in.word[0]];
    if (*dist)
        return SS_FAIL(p->in.err, SS_BAD_DATA, "frame type %c has two marginals", p->in.word[0]);
    SS_TRY(ss_expect_word(&p->in, false));
    return strcmp(p->in.word, "quantiles") == 0 ? read_quantiles(p, dist)
                                                : ss_dist_parse(dist, p->in.word, p->in.err);
}

static ss_status read_value(parser *p, key k)
{
    switch (k) {
    case PROCESS:
        SS_TRY(ss_expect_word(&p->in, false));
        p->is_farima = strcmp(p->in.word, "farima") == 0;
        if (!p->is_farima && strcmp(p->in.word, "fgn") != 0)
            return SS_FAIL(p->in.err, SS_BAD_DATA, "the process is fgn or farima, not '%.40s'",
                           p->in.word);
        return SS_OK;
    case HURST:
        return ss_expect_number(&p->in, false, &p->hurst);
    case AR:
        return read_list(p, p->arma.ar, &p->arma.p);
    case MA:
        return read_list(p, p->arma.ma, &p->arma.q);
    case GOP:
        SS_TRY(ss_expect_word(&p->in, false));
        return ss_model_set_gop(p->model, p->in.word, p->in.err);
    case MARGINAL:
        return read_marginal(p);
    case LENGTH:
        return ss_expect_within(&p->in, "the length", 1, 1e15, &p->model->length);
    case GAUSSIAN_ERROR:
        return ss_expect_within(&p->in, "an error", 0, 1e15, &p->model->gaussian_error);
    case TWIN:
        return read_blueprint(&p->in, p->model);
    case SHARING:
        p->model->sharing_chosen = true;
        return ss_expect_keyword(&p->in, "chosen");
    case SLOT:
        return ss_expect_within(&p->in, "the slot", 1e-12, 1e9, &p->model->axis.slot);
    case START:
        return ss_expect_within(&p->in, "the start", 0, 1e11, &p->model->axis.start);
    case UNIT:
        SS_TRY(ss_expect_word(&p->in, false));
        if (ss_axis_set_unit(&p->model->axis, p->in.word, NULL) != SS_OK)
            return SS_FAIL(p->in.err, SS_BAD_DATA, "the unit is a size or a rate, not '%.40s'",
                           p->in.word);
        return SS_OK;
    case CHANGE:
        return read_change(&p->in, p->version, p->model);
    case PACKETS:
        return ss_read_packets(&p->in, p->model);
    case FLOWS:
        return ss_read_flows(&p->in, p->model);
    default:
        return SS_OK;
    }
}

static ss_status read_entry(parser *p)
{
    if (!ss_next_token(&p->in, true))
        return SS_FAIL(p->in.err, SS_BAD_DATA, "the file is cut short: it has no 'end' line");
    key k = PROCESS;
    while (k < KEYS && strcmp(key_names[k], p->in.word) != 0)
        k++;
    if (k == KEYS || p->version < 1 + (k >= LENGTH) + (k >= SHARING) + (k >= FLOWS))
        return SS_FAIL(p->in.err, SS_BAD_DATA, "unknown entry '%.40s'", p->in.word);
    if (p->seen[k] && k != MARGINAL)
        return SS_FAIL(p->in.err, SS_BAD_DATA, "%s is given twice", p->in.word);
    p->seen[k] = true;
    SS_TRY(read_value(p, k));
    if (ss_next_token(&p->in, k == END))
        return SS_FAIL(p->in.err, SS_BAD_DATA, "unexpected '%.40s' after %s", p->in.word,
                       key_names[k]);
    return SS_OK;
}

static ss_status read_version(parser *p)
{
    if (p->in.end - p->in.at >= 3 && memcmp(p->in.at, "\xef\xbb\xbf", 3) == 0)
        p->in.at += 3;
    if (p->in.end - p->in.at >= 2 &&
        (memcmp(p->in.at, "\xff\xfe", 2) == 0 || memcmp(p->in.at, "\xfe\xff", 2) == 0))
        return SS_FAIL(p->in.err, SS_BAD_DATA,
                       "the model is in UTF-16; convert it with iconv -f UTF-16 -t UTF-8");
    if (!ss_next_token(&p->in, true) || strcmp(p->in.word, "selfsim-model") != 0)
        return SS_FAIL_BECAUSE(p->in.err, SS_BAD_DATA, SS_CAUSE_NOT_A_MODEL,
                               "not a model file, which starts with 'selfsim-model'");
    SS_TRY(ss_expect_number(&p->in, false, &p->version));
    if (p->version < 1 || p->version > SS_MODEL_VERSION || p->version != floor(p->version))
        return SS_FAIL(p->in.err, SS_BAD_DATA,
                       "the model has format version %g, and this reads 1 to %d%s", p->version,
                       SS_MODEL_VERSION,
                       p->version > SS_MODEL_VERSION ? "; install a later selfsim" : "");
    return SS_OK;
}

static ss_status read_model(parser *p)
{
    ss_model *model = p->model;
    SS_TRY(read_version(p));
    while (!p->seen[END])
        SS_TRY(read_entry(p));
    if (!p->seen[PROCESS] || !p->seen[HURST])
        return SS_FAIL(p->in.err, SS_BAD_DATA, "the model needs both a process and an H");
    if (!p->is_farima && (p->seen[AR] || p->seen[MA]))
        return SS_FAIL(p->in.err, SS_BAD_DATA, "ar and ma belong to the process farima");
    if (p->seen[CHANGE] && !p->seen[LENGTH])
        return SS_FAIL(p->in.err, SS_BAD_DATA, "change needs the length of the trace");
    if (p->seen[PACKETS] && *model->axis.unit && strcmp(model->axis.unit, SS_COUNTS) != 0 &&
        strcmp(model->axis.unit, SS_UNKNOWN_UNIT) != 0)
        return SS_FAIL(p->in.err, SS_BAD_DATA, "the unit of packets is bytes, count or unknown");
    if (p->seen[PACKETS] && !(model->axis.slot * SS_NANOSECONDS >= 1))
        return SS_FAIL(p->in.err, SS_BAD_DATA, "packets need a slot of 1 ns or more");
    SS_TRY(ss_model_link(model, p->in.err));
    for (int type = 1; type < SS_FRAME_TYPES; type++)
        if (model->marginal[type] && !strchr(model->gop, type))
            return SS_FAIL(p->in.err, SS_BAD_DATA, "frame type %c is not in the gop", type);
    if (!p->is_farima)
        return ss_process_fgn(&model->process, p->hurst, p->in.err);
    return ss_process_farima(&model->process, p->hurst, p->arma.ar, p->arma.p, p->arma.ma,
                             p->arma.q, p->in.err);
}

ss_status ss_model_parse(ss_model **model, const char *text, size_t length, const char *name,
                         ss_error *err)
{
    parser p = {.in = {.at = text, .end = text + length, .line = 1, .err = err}};
    if (!(p.model = ss_model_alloc(err)))
        return SS_NO_MEMORY;
    ss_status status = read_model(&p);
    if (status != SS_OK)
        ss_prefix_message(err, "%s:%zu", name, p.in.line);
    SS_RETURN_BUILT(status == SS_INVALID ? SS_BAD_DATA : status, model, p.model, ss_model_free);
}
