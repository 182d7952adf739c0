/* Reads the model file of selfsim(5). */
#include "model/dist.h"
#include "model/farima.h"
#include "model/model.h"

#include <string.h>

enum { MOST_QUANTILES = 1 << 20 };

typedef enum { PROCESS, HURST, AR, MA, GOP, MARGINAL, END, KEYS } key;

static const char *const key_names[KEYS] = {"process", "H", "ar", "ma", "gop", "marginal", "end"};

typedef struct {
    const char *at, *end;
    size_t line;
    char word[SS_MAX_GOP + 2];
    bool seen[KEYS], is_farima;
    double hurst;
    ss_farima arma;
    ss_model *model;
    ss_error *err;
} parser;

static bool is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

static bool is_space(char c)
{
    return c == ' ' || c == '\t' || is_line_end(c);
}

/* The next word, of this line unless `any_line`; false if there is none. */
static bool next_word(parser *p, bool any_line)
{
    for (bool comment = false; p->at < p->end; p->at++) {
        if (is_line_end(*p->at) && !any_line)
            return false;
        p->line += *p->at == '\n' && p->at + 1 < p->end;
        comment = !is_line_end(*p->at) && (comment || *p->at == '#');
        if (!comment && !is_space(*p->at))
            break;
    }
    size_t n = 0;
    for (; p->at < p->end && !is_space(*p->at); p->at++)
        if (n + 1 < sizeof p->word)
            p->word[n++] = (char)(*p->at > ' ' && *p->at <= '~' ? *p->at : '?');
    p->word[n] = '\0';
    return n > 0;
}

static ss_status expect_word(parser *p, bool any_line)
{
    return next_word(p, any_line) ? SS_OK : SS_FAIL(p->err, SS_BAD_DATA, "a value is missing");
}

static ss_status as_number(const parser *p, double *value)
{
    if (!ss_number_parse(p->word, value))
        return SS_FAIL(p->err, SS_BAD_DATA, "'%.40s' is not a number", p->word);
    return SS_OK;
}

static ss_status expect_number(parser *p, bool any_line, double *value)
{
    SS_TRY(expect_word(p, any_line));
    return as_number(p, value);
}

static ss_status read_list(parser *p, double *values, size_t *n)
{
    while (next_word(p, false)) {
        if (*n == SS_MAX_ORDER)
            return SS_FAIL(p->err, SS_BAD_DATA, "more than %d coefficients", SS_MAX_ORDER);
        SS_TRY(as_number(p, &values[(*n)++]));
    }
    return SS_OK;
}

static ss_status read_quantiles(parser *p, ss_dist **dist)
{
    double stated;
    SS_TRY(expect_number(p, false, &stated));
    if (stated < 2 || stated > MOST_QUANTILES || stated != floor(stated))
        return SS_FAIL(p->err, SS_BAD_DATA, "there must be 2 to %d quantiles", MOST_QUANTILES);
    size_t count = (size_t)stated;
    SS_AUTO double *points = NULL;
    SS_ALLOC(points, 2 * count, p->err);
    for (size_t i = 0; i < count; i++) {
        SS_TRY(expect_number(p, true, &points[i]));
        SS_TRY(expect_number(p, true, &points[count + i]));
    }
    return ss_dist_quantiles(dist, points, points + count, count, p->err);
}

static ss_status read_marginal(parser *p)
{
    SS_TRY(expect_word(p, false));
    if (p->word[1])
        return SS_FAIL(p->err, SS_BAD_DATA, "a frame type is one letter or *, not '%.40s'",
                       p->word);
    ss_dist **dist = &p->model->marginal[(unsigned char)p->word[0]];
    if (*dist)
        return SS_FAIL(p->err, SS_BAD_DATA, "frame type %c has two marginals", p->word[0]);
    SS_TRY(expect_word(p, false));
    return strcmp(p->word, "quantiles") == 0 ? read_quantiles(p, dist)
                                             : ss_dist_parse(dist, p->word, p->err);
}

static ss_status read_value(parser *p, key k)
{
    switch (k) {
    case PROCESS:
        SS_TRY(expect_word(p, false));
        p->is_farima = strcmp(p->word, "farima") == 0;
        if (!p->is_farima && strcmp(p->word, "fgn") != 0)
            return SS_FAIL(p->err, SS_BAD_DATA, "the process is fgn or farima, not '%.40s'",
                           p->word);
        return SS_OK;
    case HURST:
        return expect_number(p, false, &p->hurst);
    case AR:
        return read_list(p, p->arma.ar, &p->arma.p);
    case MA:
        return read_list(p, p->arma.ma, &p->arma.q);
    case GOP:
        SS_TRY(expect_word(p, false));
        return ss_model_set_gop(p->model, p->word, p->err);
    case MARGINAL:
        return read_marginal(p);
    default:
        return SS_OK;
    }
}

static ss_status read_entry(parser *p)
{
    if (!next_word(p, true))
        return SS_FAIL(p->err, SS_BAD_DATA, "the file is cut short: it has no 'end' line");
    key k = PROCESS;
    while (k < KEYS && strcmp(key_names[k], p->word) != 0)
        k++;
    if (k == KEYS)
        return SS_FAIL(p->err, SS_BAD_DATA, "unknown entry '%.40s'", p->word);
    if (p->seen[k] && k != MARGINAL)
        return SS_FAIL(p->err, SS_BAD_DATA, "%s is given twice", p->word);
    p->seen[k] = true;
    SS_TRY(read_value(p, k));
    if (next_word(p, k == END))
        return SS_FAIL(p->err, SS_BAD_DATA, "unexpected '%.40s' after %s", p->word, key_names[k]);
    return SS_OK;
}

static ss_status read_version(parser *p)
{
    double version;
    if (p->end - p->at >= 3 && memcmp(p->at, "\xef\xbb\xbf", 3) == 0)
        p->at += 3;
    if (p->end - p->at >= 2 &&
        (memcmp(p->at, "\xff\xfe", 2) == 0 || memcmp(p->at, "\xfe\xff", 2) == 0))
        return SS_FAIL(p->err, SS_BAD_DATA,
                       "the model is in UTF-16; convert it with iconv -f UTF-16 -t UTF-8");
    if (!next_word(p, true) || strcmp(p->word, "selfsim-model") != 0)
        return SS_FAIL_BECAUSE(p->err, SS_BAD_DATA, SS_CAUSE_NOT_A_MODEL,
                               "not a model file, which starts with 'selfsim-model'");
    SS_TRY(expect_number(p, false, &version));
    if (version != SS_MODEL_VERSION)
        return SS_FAIL(p->err, SS_BAD_DATA, "the model has format version %g, and this reads %d%s",
                       version, SS_MODEL_VERSION,
                       version > SS_MODEL_VERSION ? "; install a later selfsim" : "");
    return SS_OK;
}

static ss_status read_model(parser *p)
{
    ss_model *model = p->model;
    SS_TRY(read_version(p));
    while (!p->seen[END])
        SS_TRY(read_entry(p));
    if (!p->seen[PROCESS] || !p->seen[HURST])
        return SS_FAIL(p->err, SS_BAD_DATA, "the model needs both a process and an H");
    if (!p->is_farima && (p->seen[AR] || p->seen[MA]))
        return SS_FAIL(p->err, SS_BAD_DATA, "ar and ma belong to the process farima");
    SS_TRY(ss_model_link(model, p->err));
    for (int type = 1; type < SS_FRAME_TYPES; type++)
        if (model->marginal[type] && !strchr(model->gop, type))
            return SS_FAIL(p->err, SS_BAD_DATA, "frame type %c is not in the gop", type);
    if (!p->is_farima)
        return ss_process_fgn(&model->process, p->hurst, p->err);
    return ss_process_farima(&model->process, p->hurst, p->arma.ar, p->arma.p, p->arma.ma,
                             p->arma.q, p->err);
}

ss_status ss_model_parse(ss_model **model, const char *text, size_t length, const char *name,
                         ss_error *err)
{
    parser p = {.at = text, .end = text + length, .line = 1, .err = err};
    SS_ALLOC(p.model, 1, err);
    ss_status status = read_model(&p);
    if (status != SS_OK)
        ss_prefix_message(err, "%s:%zu", name, p.line);
    SS_RETURN_BUILT(status == SS_INVALID ? SS_BAD_DATA : status, model, p.model, ss_model_free);
}
