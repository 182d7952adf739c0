/* Reads the model file of selfsim-model(5). */
#include "model/dist.h"
#include "model/farima.h"
#include "model/words.h"

#include <string.h>

enum { MOST_QUANTILES = 1 << 20 };

/* Those from LENGTH on came with version 2, and those from SHARING on with version 3. */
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
    KEYS
} key;

static const char *const key_names[KEYS] = {
    "process",        "H",    "ar",      "ma",   "gop",   "marginal", "end",    "length",
    "gaussian-error", "twin", "sharing", "slot", "start", "unit",     "change", "packets"};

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
    SS_AUTO double *points = NULL;
    SS_ALLOC(points, 2 * count, p->in.err);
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
        return ss_read_blueprint(&p->in, p->model);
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
        return ss_read_change(&p->in, p->model);
    case PACKETS:
        return ss_read_packets(&p->in, p->model);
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
    if (k == KEYS || p->version < (k >= SHARING ? 3 : k >= LENGTH ? 2 : 1))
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
    if (p->seen[PACKETS] && *model->axis.unit)
        return SS_FAIL(p->in.err, SS_BAD_DATA, "packets are in bytes, and take no unit");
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
