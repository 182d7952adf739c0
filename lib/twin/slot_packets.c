/* Each draw takes one random word, and another if a time does not fit. */
#include "core/sort.h"
#include "twin/grid.h"
#include "twin/packets.h"
#include "twin/sender.h"

/* Packets seldom add up to just their slot's work. What is owed is paid over slots that hold about
 * so many of the largest packets. */
#define PACKETS_TO_REPAY 16

/* No slot's work is changed by more than this share for that, until more is owed than the busiest
 * slot holds. Otherwise the error of one busy slot would upset all the quiet ones after it. */
#define MOST_REPAID 0.25

/* A block has room for 2^29 random words, and then runs on into those of the next. */
enum { BLOCK_SHIFT = 28 };

/* Most paths through a tree are well trodden, so a branch that the processor can guess is a quarter
 * faster than a computed step. The empty statement keeps the compiler from computing it. */
static const uint32_t *find_leaf(const ss_tree *tree, const float *fact)
{
    const ss_node *node = tree->node;
    while (node->child) {
        const ss_node *next = tree->node + node->child;
        if (fact[node->fact] > node->cut) {
            __asm__ volatile("");
            next++;
        }
        node = next;
    }
    return tree->below[node - tree->node];
}

/* The class that holds this weight, by a count. Unlike those of a search, these loads need not wait
 * for each other. Past the last class a leaf has zeros. */
static size_t class_at(const uint32_t *below, size_t classes, uint32_t weight)
{
    ss_integers above = {0};
    for (size_t c = 0; c < classes; c += SS_GRID_LANES) {
        ss_integers ends;
        memcpy(&ends, below + c + 1, sizeof ends);
        above -= ends > (int32_t)weight;
    }
    return classes - (size_t)(above[0] + above[1] + above[2] + above[3]);
}

/* Draws one of the first `count` values; NaN if the leaf gives them no weight. */
static inline double draw_among(const ss_tree *tree, const uint32_t *below, size_t count,
                                ss_rng *rng)
{
    size_t end = count / SS_CLASS_VALUES, part = count % SS_CLASS_VALUES;
    uint64_t total = (uint64_t)below[end] * SS_CLASS_VALUES +
                     (part ? (uint64_t)(below[end + 1] - below[end]) * part : 0);
    if (total == 0)
        return NAN;
    uint32_t place = ss_next_below(rng, total);
    size_t low = class_at(below, tree->classes, place / SS_CLASS_VALUES);
    return tree->value[low * SS_CLASS_VALUES +
                       (place - below[low] * SS_CLASS_VALUES) / (below[low + 1] - below[low])];
}

static double draw(ss_slot_packets *f, size_t which)
{
    const ss_tree *tree = &f->model->tree[which];
    return draw_among(tree, find_leaf(tree, f->facts.fact), tree->classes * SS_CLASS_VALUES,
                      &f->rng);
}

/* A value below the limit, if the leaf has one. */
static double draw_below(ss_slot_packets *f, size_t which, double limit)
{
    const ss_tree *tree = &f->model->tree[which];
    const uint32_t *leaf = find_leaf(tree, f->facts.fact);
    double value = draw_among(tree, leaf, tree->classes * SS_CLASS_VALUES, &f->rng);
    if (value < limit)
        return value;
    size_t count = ss_count_below(tree->value, tree->classes * SS_CLASS_VALUES, limit);
    double other = draw_among(tree, leaf, count, &f->rng);
    return isnan(other) ? value : other;
}

/* If no gap of the leaf fits, the packets run on into the next slot, as they would on a busy link.
 * Past that, they share out the time that is left. */
static double draw_time(ss_slot_packets *f)
{
    const ss_facts *facts = &f->facts;
    bool leads = facts->sent == 0 && facts->time < 0;
    double from = leads ? 0 : facts->time, tick = f->model->resolution;
    double step = draw_below(f, leads ? SS_LEAD_TREE : SS_GAP_TREE, facts->slot - from),
           room = facts->slot * (f->may_run_on ? 2 : 1) - from;
    return from + (step < room
                       ? step
                       : tick * floor(room / tick * ss_next_uniform(&f->rng) / facts->left));
}

void ss_slot_packets_init(ss_slot_packets *f, const ss_packet_model *model, double slot,
                          ss_seed seed)
{
    f->model = model;
    f->facts = (ss_facts){.slot = round(slot * SS_NANOSECONDS), .drain = model->drain};
    f->owed = 0;
    ss_rng_init(&f->rng, ss_address_of(seed, SS_USE_SLOT_PACKETS, 0));
}

static double repayment(const ss_slot_packets *f, double work, double largest)
{
    double span = PACKETS_TO_REPAY * largest, owed = fabs(f->owed);
    double usual = owed / (work + span) < MOST_REPAID ? owed / (work + span) : MOST_REPAID;
    return copysign(ss_at_least(usual * work, owed - span - f->model->busiest), f->owed);
}

/* Only packets of no size come in a slot without work. */
void ss_slot_packets_open(ss_slot_packets *f, double work, double next_work, bool may_run_on)
{
    const ss_tree *sizes = &f->model->tree[SS_SIZE_TREE];
    double largest = ss_largest_value(sizes);
    double due = work > 0 ? ss_at_least(work + repayment(f, work, largest), 0) : 0;
    ss_open_slot(&f->facts, due, next_work);
    f->owed += ss_at_least(work, 0);
    f->may_run_on = may_run_on;
    if (due > 0 || sizes->value[0] == 0)
        ss_note_count(&f->facts, ss_at_least(draw(f, SS_COUNT_TREE), floor(due / largest)));
}

void ss_slot_packets_open_in_twin(ss_slot_packets *f, ss_seed seed, uint64_t slot,
                                  const double work[2])
{
    if (slot % SS_SLOTS_AT_ONCE == 0) {
        ss_slot_packets_init(f, f->model, f->facts.slot / SS_NANOSECONDS, seed);
        ss_rng_seek(&f->rng, slot / SS_SLOTS_AT_ONCE << BLOCK_SHIFT);
    }
    ss_slot_packets_open(f, work[0], work[1], (slot + 1) % SS_SLOTS_AT_ONCE != 0);
}

bool ss_slot_packets_next(ss_slot_packets *f, ss_packet *packet)
{
    ss_facts *facts = &f->facts;
    if (facts->left == 0)
        return false;
    double size = draw(f, SS_SIZE_TREE);
    ss_note_size(facts, size);
    ss_note_packet(facts, draw_time(f), size);
    f->owed -= size;
    packet->time = (int64_t)facts->time;
    packet->size = (uint32_t)size;
    for (size_t m = 0; m < f->model->marks.count; m++) {
        packet->mark[m] = draw(f, SS_FIRST_MARK_TREE + m);
        facts->fact[SS_FACT_MARK + m] = (float)packet->mark[m];
    }
    return true;
}
