/* Writes the entry `packets` of a model file. */
#include "core/memory.h"
#include "model/writing.h"

#include <float.h>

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
