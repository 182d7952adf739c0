/* The part of a model that makes flows, and its lines in a model file. */
#include "model/file.h"

#include <selfsim/flow.h>

enum { MOST_NUMBERS = 1 << 22, NUMBERS_PER_LINE = 16 };

#define LARGEST_SIZE 0x1p53

void ss_flow_model_free(ss_flow_model *m)
{
    if (!m)
        return;
    const ss_numbers lists[] = {m->sizes, m->counts, m->gaps, m->top,
                                m->large, m->pairs,  m->uses, m->returns};
    for (size_t i = 0; i < SS_LENGTH(lists); i++)
        free(lists[i].value);
    for (size_t l = 0; l < SS_MOST_FLOW_LEVELS; l++) {
        free(m->level[l].ways.value);
        free(m->level[l].halves.value);
    }
    free(m);
}

double ss_total_of(ss_numbers numbers)
{
    double total = 0;
    for (size_t i = 0; i < numbers.count; i++)
        total += numbers.value[i];
    return total;
}

double ss_mean_flow_size(const ss_flow_model *m)
{
    double bytes = 0;
    for (size_t i = 0; i < m->sizes.count; i++)
        bytes += m->sizes.value[i] * m->counts.value[i];
    return bytes / ss_total_of(m->counts);
}

typedef struct {
    double least, most;
} limits;

static limits exactly(double value)
{
    return (limits){value, value};
}

static limits places_in(ss_numbers list)
{
    return (limits){0, (double)list.count - 1};
}

/* The keyword, a count, and that many numbers. Only gaps have fractions. */
static ss_status read_numbers(ss_words *in, const char *keyword, limits count, limits each,
                              ss_numbers *list)
{
    SS_TRY(ss_expect_count(in, keyword, (int)fmin(count.least, MOST_NUMBERS + 1),
                           (int)fmin(count.most, MOST_NUMBERS), &list->count));
    SS_ALLOC(list->value, list->count + 1, in->err);
    for (double *x = list->value; x < list->value + list->count; x++) {
        SS_TRY(ss_expect_within(in, keyword, each.least, each.most, x));
        if (*x != floor(*x) && strcmp(keyword, "gaps") != 0)
            return SS_FAIL(in->err, SS_BAD_DATA, "%.40s must be a whole number", in->word);
    }
    return SS_OK;
}

static const limits some = {1, SS_MOST_FLOWS};

static ss_status read_blocks(ss_words *in, ss_flow_model *m, double flows)
{
    SS_TRY(read_numbers(in, "gaps", some, (limits){0, SS_MOST_FLOWS}, &m->gaps));
    SS_TRY(ss_expect_count(in, "levels", 0, SS_MOST_FLOW_LEVELS, &m->levels));
    limits classes = places_in(m->gaps);
    for (ss_flow_level *l = m->level; l < m->level + m->levels; l++) {
        SS_TRY(read_numbers(in, "ways", some, some, &l->ways));
        SS_TRY(read_numbers(in, "halves", exactly(2 * ss_total_of(l->ways)), classes, &l->halves));
        classes = places_in(l->ways);
    }
    double blocks = ceil(ldexp(flows, -(int)m->levels));
    if (ldexp(1, (int)m->levels) > flows)
        return SS_FAIL(in->err, SS_BAD_DATA, "a top block has more flows than the trace");
    return read_numbers(in, "top", (limits){blocks, fmin(2 * blocks + 2, SS_MOST_FLOW_BLOCKS)},
                        classes, &m->top);
}

ss_status ss_read_flows(ss_words *in, ss_model *model)
{
    size_t hosts;
    SS_ALLOC(model->flows, 1, in->err);
    ss_flow_model *m = model->flows;
    SS_TRY(ss_expect_count(in, "hosts", 2, SS_MOST_HOSTS, &hosts));
    m->hosts = (double)hosts;
    SS_TRY(ss_expect_named(in, "gap", 1e-18, 1e10, &m->gap));
    SS_TRY(ss_expect_named(in, "roughness", 0.1, 2, &m->roughness));
    SS_TRY(read_numbers(in, "sizes", some, (limits){1, LARGEST_SIZE}, &m->sizes));
    SS_TRY(read_numbers(in, "counts", exactly((double)m->sizes.count), some, &m->counts));
    double flows = ss_total_of(m->counts);
    SS_TRY(read_blocks(in, m, flows));
    const limits host = {0, m->hosts - 1};
    SS_TRY(read_numbers(in, "large", (limits){0, flows}, host, &m->large));
    SS_TRY(read_numbers(in, "uses", some, some, &m->uses));
    if (flows > SS_MOST_FLOWS || ss_total_of(m->uses) > 2 * flows)
        return SS_FAIL(in->err, SS_BAD_DATA, "there are too many flows, or uses of pairs");
    SS_TRY(read_numbers(in, "pairs", exactly(2 * (double)m->uses.count), host, &m->pairs));
    return read_numbers(in, "returns", (limits){SS_RETURNS, MOST_NUMBERS}, some, &m->returns);
}

static void write_numbers(FILE *out, const char *keyword, ss_numbers list)
{
    fprintf(out, "\n%s %zu", keyword, list.count);
    for (size_t i = 0; i < list.count; i++)
        ss_write_number(out, i % NUMBERS_PER_LINE ? " " : "\n", list.value[i]);
}

void ss_write_flows(FILE *out, const ss_flow_model *m)
{
    ss_write_number(out, "flows hosts ", m->hosts);
    ss_write_number(out, "\ngap ", m->gap);
    ss_write_number(out, "\nroughness ", m->roughness);
    write_numbers(out, "sizes", m->sizes);
    write_numbers(out, "counts", m->counts);
    write_numbers(out, "gaps", m->gaps);
    fprintf(out, "\nlevels %zu", m->levels);
    for (const ss_flow_level *l = m->level; l < m->level + m->levels; l++) {
        write_numbers(out, "ways", l->ways);
        write_numbers(out, "halves", l->halves);
    }
    write_numbers(out, "top", m->top);
    write_numbers(out, "large", m->large);
    write_numbers(out, "uses", m->uses);
    write_numbers(out, "pairs", m->pairs);
    write_numbers(out, "returns", m->returns);
    fputc('\n', out);
}
