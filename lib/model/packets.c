/* The part of a model that makes packets, and its lines in a model file. */
#include "model/file.h"

#include <ctype.h>
#include <float.h>

/* Reads the entry `packets` of a model file. */

const char *const ss_fact_names[SS_FACTS] = {
    "work",        "next-work", "idle",  "sent",    "left",  "work-left",    "time-left",
    "work-each",   "time-each", "pace",  "backlog", "size",  "earlier-size", "gap",
    "earlier-gap", "mark1",     "mark2", "mark3",   "mark4", "mark5",        "mark6"};

const char *const ss_tree_names[SS_FIRST_MARK_TREE + 1] = {"count", "size", "lead", "gap", "mark"};

/* The longest slot, in nanoseconds. */
#define LONGEST 1e18
#define MOST_WORK 1e15

ss_status ss_packet_model_new(ss_packet_model **model, size_t marks, ss_error *err)
{
    *model = ss_alloc(1, sizeof **model + (SS_FIRST_MARK_TREE + marks) * sizeof(ss_tree), err);
    if (!*model)
        return SS_NO_MEMORY;
    (*model)->marks.count = marks;
    return SS_OK;
}

/* %XX stands for any byte. */
static ss_status read_word(ss_words *in, char word[SS_WORD_SIZE])
{
    SS_TRY(ss_expect_word(in, true));
    char *to = in->word;
    for (const char *c = in->word; *c; c++) {
        bool is_code = *c == '%' && isxdigit((unsigned char)c[1]) && isxdigit((unsigned char)c[2]);
        *to++ = (char)(is_code ? strtol((const char[]){c[1], c[2], '\0'}, NULL, 16) : *c);
        c += is_code ? 2 : 0;
    }
    *to = '\0';
    ss_make_word(word, in->word);
    return SS_OK;
}

static ss_status read_mark(ss_words *in, ss_mark *mark)
{
    SS_TRY(read_word(in, mark->name));
    SS_TRY(ss_expect_count(in, "words", 0, SS_MOST_WORDS, &mark->words));
    for (size_t i = 0; i < mark->words; i++)
        SS_TRY(read_word(in, mark->word[i]));
    return SS_OK;
}

/* A class whose values are all alike gives just one. */
static ss_status read_values(ss_words *in, double least, double most, bool whole, ss_tree *tree)
{
    SS_TRY(ss_expect_count(in, "classes", 1, SS_MOST_CLASSES, &tree->classes));
    for (size_t c = 0; c < tree->classes; c++) {
        double *value = tree->value + c * SS_CLASS_VALUES;
        bool single;
        SS_TRY(ss_expect_either(in, "value", "values", &single));
        for (size_t i = 0; i < SS_CLASS_VALUES; i++) {
            value[i] = least;
            if (i == 0 || !single)
                SS_TRY(ss_expect_within(in, "a value", least, most, &value[i]));
            if (whole && value[i] != floor(value[i]))
                return SS_FAIL(in->err, SS_BAD_DATA, "%.40s must be a whole number", in->word);
            least = value[i];
        }
    }
    return SS_OK;
}

static ss_status read_leaf(ss_words *in, int classes, uint32_t *below)
{
    int first, count, weight = 0;
    SS_TRY(ss_expect_whole(in, "a leaf's first class", 0, classes - 1, &first));
    SS_TRY(ss_expect_whole(in, "a leaf's number of classes", 1, classes - first, &count));
    for (int c = first; c < classes; c++, weight = 0) {
        if (c < first + count)
            SS_TRY(ss_expect_whole(in, "a weight", c == first, SS_MOST_WEIGHT, &weight));
        below[c + 1] = below[c] + (uint32_t)weight;
    }
    return SS_OK;
}

/* Children come after their parent, so every path ends. */
static ss_status read_node(ss_words *in, ss_tree *tree, size_t index)
{
    ss_node *node = &tree->node[index];
    double cut;
    int child;
    SS_TRY(ss_expect_word(in, true));
    if (strcmp(in->word, "leaf") == 0)
        return read_leaf(in, (int)tree->classes, tree->below[index]);
    while (node->fact < SS_FACTS && strcmp(in->word, ss_fact_names[node->fact]) != 0)
        node->fact++;
    if (node->fact == SS_FACTS)
        return SS_FAIL(in->err, SS_BAD_DATA, "'leaf' or a fact should come here, not '%.40s'",
                       in->word);
    SS_TRY(ss_expect_within(in, "a cut", -SS_LARGEST_MARK, SS_LARGEST_MARK, &cut));
    SS_TRY(ss_expect_whole(in, "a child", (int)index + 1, (int)tree->nodes - 2, &child));
    node->cut = (float)cut;
    node->child = (uint16_t)child;
    return SS_OK;
}

static ss_status read_tree(ss_words *in, ss_packet_model *p, size_t which)
{
    static const double most[] = {[SS_COUNT_TREE] = UINT32_MAX,
                                  [SS_SIZE_TREE] = UINT32_MAX,
                                  [SS_LEAD_TREE] = LONGEST,
                                  [SS_GAP_TREE] = LONGEST};
    ss_tree *tree = &p->tree[which];
    SS_TRY(ss_expect_keyword(in, "tree"));
    SS_TRY(ss_expect_keyword(in, ss_tree_names[ss_min(which, SS_FIRST_MARK_TREE)]));
    if (which < SS_FIRST_MARK_TREE) {
        SS_TRY(read_values(in, 0, most[which], true, tree));
    } else {
        ss_mark *mark = &p->marks.mark[which - SS_FIRST_MARK_TREE];
        SS_TRY(read_mark(in, mark));
        SS_TRY(mark->words ? read_values(in, 0, (double)mark->words - 1, true, tree)
                           : read_values(in, -SS_LARGEST_MARK, SS_LARGEST_MARK, false, tree));
    }
    SS_TRY(ss_expect_count(in, "nodes", 1, SS_MOST_NODES, &tree->nodes));
    for (size_t i = 0; i < tree->nodes; i++)
        SS_TRY(read_node(in, tree, i));
    return SS_OK;
}

ss_status ss_read_packets(ss_words *in, ss_model *model)
{
    size_t marks;
    SS_TRY(ss_expect_count(in, "marks", 0, SS_MOST_MARKS, &marks));
    SS_TRY(ss_packet_model_new(&model->packets, marks, in->err));
    ss_packet_model *p = model->packets;
    SS_TRY(ss_expect_named(in, "resolution", 1, LONGEST, &p->resolution));
    SS_TRY(ss_expect_named(in, "drain", 0, MOST_WORK, &p->drain));
    SS_TRY(ss_expect_named(in, "busiest", 1, MOST_WORK, &p->busiest));
    SS_TRY(ss_expect_named(in, "mean-size", DBL_EPSILON, UINT32_MAX, &p->mean_size));
    for (size_t which = 0; which < SS_FIRST_MARK_TREE + marks; which++)
        SS_TRY(read_tree(in, p, which));
    const ss_tree *sizes = &p->tree[SS_SIZE_TREE];
    if (ss_largest_value(sizes) == 0)
        return SS_FAIL(in->err, SS_BAD_DATA, "all the sizes of the packets are 0");
    return SS_OK;
}

/* Writes the entry `packets` of a model file. */

static void write_word(FILE *out, const char *word)
{
    fputc(' ', out);
    for (const unsigned char *c = (const unsigned char *)word; *c; c++)
        fprintf(out, *c > '~' || *c == '%' || *c == '#' ? "%%%02X" : "%c", *c);
}

static void write_mark(FILE *out, const ss_mark *mark)
{
    write_word(out, mark->name);
    fprintf(out, " words %zu", mark->words);
    for (size_t i = 0; i < mark->words; i++)
        write_word(out, mark->word[i]);
}

static void write_leaf(FILE *out, const uint32_t *below, size_t classes)
{
    size_t first = 0, end = classes;
    while (below[first + 1] == 0)
        first++;
    while (below[end - 1] == below[classes])
        end--;
    fprintf(out, "\nleaf %zu %zu", first, end - first);
    for (size_t c = first; c < end; c++)
        fprintf(out, " %u", (unsigned)(below[c + 1] - below[c]));
}

/* With the fewest digits that read back to the same single-precision cut. */
static void write_branch(FILE *out, ss_node node)
{
    char text[SS_NUMBER_SIZE];
    double cut;
    for (int digits = FLT_DIG; digits <= FLT_DECIMAL_DIG; digits++) {
        ss_number_format(text, node.cut, digits);
        if (ss_number_parse(text, &cut) && (float)cut == node.cut)
            break;
    }
    fprintf(out, "\n%s %s %d", ss_fact_names[node.fact], text, node.child);
}

static void write_tree(FILE *out, const ss_tree *tree)
{
    fprintf(out, "\nclasses %zu", tree->classes);
    for (size_t c = 0; c < tree->classes; c++) {
        const double *value = tree->value + c * SS_CLASS_VALUES;
        bool single = value[0] == value[SS_CLASS_VALUES - 1];
        fputs(single ? "\nvalue" : "\nvalues", out);
        ss_write_numbers(out, value, single ? 1 : SS_CLASS_VALUES);
    }
    fprintf(out, "\nnodes %zu", tree->nodes);
    for (size_t i = 0; i < tree->nodes; i++) {
        if (tree->node[i].child)
            write_branch(out, tree->node[i]);
        else
            write_leaf(out, tree->below[i], tree->classes);
    }
}

void ss_write_packets(FILE *out, const ss_packet_model *p)
{
    fprintf(out, "packets marks %zu", p->marks.count);
    ss_write_number(out, "\nresolution ", p->resolution);
    ss_write_number(out, "\ndrain ", p->drain);
    ss_write_number(out, "\nbusiest ", p->busiest);
    ss_write_number(out, "\nmean-size ", p->mean_size);
    for (size_t which = 0; which < SS_FIRST_MARK_TREE + p->marks.count; which++) {
        fprintf(out, "\ntree %s", ss_tree_names[ss_min(which, SS_FIRST_MARK_TREE)]);
        if (which >= SS_FIRST_MARK_TREE)
            write_mark(out, &p->marks.mark[which - SS_FIRST_MARK_TREE]);
        write_tree(out, &p->tree[which]);
    }
    fputc('\n', out);
}
