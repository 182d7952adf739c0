/* The trace is taken through the steps that a twin takes, once for each tree and for each offset of
 * the slots, and each value that a twin would have drawn is an example. */
#include "fit/packets.h"

#include "twin/packets.h"

/* A leaf takes up to 330 bytes of the file, so these keep a model with six marks under 1 MB. */
static const size_t most_leaves[SS_FIRST_MARK_TREE + 1] = {256, 512, 256, 512, 128};

/* The backlog is that of a link with this load. */
#define BACKLOG_LOAD 0.2

/* A twin changes the work of a slot by up to this share too, to repay what it owes. */
#define MOST_BLUR 0.25
#define GOLDEN_STEP UINT64_C(0x9e3779b97f4a7c15)

/* A long trace has examples enough from fewer offsets. Each tree's take much memory while it grows.
 */
enum { MOST_OFFSETS = 4, ENOUGH_EXAMPLES = 1 << 17, MOST_AT_ONCE = 2, DIGITS = 6 };

typedef struct {
    const ss_packet_log *log;
    int64_t ticks; /* in a slot */
    double blur;   /* the most by which the work of a slot is changed */
    size_t tree;   /* the one whose examples are wanted */
    ss_facts facts;
    ss_examples examples;
} walk;

/* The count depends on the work alone. If it asked about earlier packets too, a twin could stay for
 * long in a state of many small packets, which the trace had only briefly. */
static ss_status offer(walk *w, size_t tree, double value, ss_error *err)
{
    ss_examples *all = &w->examples;
    if (tree != w->tree)
        return SS_OK;
    SS_RESERVE(all->example, all->capacity, all->count + 1, err);
    ss_example *e = &all->example[all->count++];
    for (size_t fact = 0; fact < SS_FACTS; fact++)
        e->fact[fact] = tree != SS_COUNT_TREE || fact == SS_FACT_WORK ? w->facts.fact[fact] : 0;
    e->value = value;
    return SS_OK;
}

static ss_status take_packet(walk *w, size_t index, double time, ss_error *err)
{
    const ss_packet_log *log = w->log;
    ss_facts *f = &w->facts;
    double size = log->kept.size[index];
    SS_TRY(offer(w, SS_SIZE_TREE, size, err));
    ss_note_size(f, size);
    SS_TRY(f->sent == 0 ? offer(w, SS_LEAD_TREE, time, err)
                        : offer(w, SS_GAP_TREE, time - f->time, err));
    ss_note_packet(f, time, size);
    for (size_t m = 0; m < log->marks.count; m++) {
        double mark = log->kept.mark[m][index];
        SS_TRY(offer(w, SS_FIRST_MARK_TREE + m, mark, err));
        f->fact[SS_FACT_MARK + m] = (float)mark;
    }
    return SS_OK;
}

/* The work that a twin has to fill is seldom a sum of real sizes, so the examples' is blurred too.
 * Otherwise a little too much of it would be read as one more small packet, at the slot's end.
 * Multiples of the golden ratio spread the blur evenly. */
static ss_status open_slot(walk *w, int64_t tick, ss_error *err)
{
    ss_totals start = ss_totals_before(w->log, tick),
              end = ss_totals_before(w->log, tick + w->ticks);
    double work = end.work - start.work,
           blur = (double)(int64_t)((uint64_t)tick * GOLDEN_STEP) * 0x1p-63;
    ss_open_slot(&w->facts, work + blur * fmin(MOST_BLUR * work, w->blur),
                 ss_totals_before(w->log, tick + 2 * w->ticks).work - end.work);
    SS_TRY(offer(w, SS_COUNT_TREE, end.packets - start.packets, err));
    ss_note_count(&w->facts, end.packets - start.packets);
    return SS_OK;
}

/* A run may start within a slot. Its first packet then only sets the facts. */
static void join_slot(walk *w, size_t index, double time, int64_t tick)
{
    ss_totals start = ss_totals_before(w->log, tick), before = ss_totals_before_kept(w->log, index);
    double size = w->log->kept.size[index];
    ss_facts *f = &w->facts;
    f->sent = before.packets - start.packets;
    f->left -= f->sent;
    f->work_left -= before.work - start.work;
    ss_note_size(f, size);
    ss_note_packet(f, time, size);
}

static ss_status walk_through(walk *w, int64_t offset, ss_error *err)
{
    const ss_packet_log *log = w->log;
    int64_t tick = 0;
    for (size_t i = 0; i < log->kept.count; i++) {
        int64_t time = ss_kept_time(log, i);
        bool follows = ss_kept_follows(log, i);
        int64_t own = (time / log->tick + offset) / w->ticks * w->ticks - offset;
        if (!follows)
            tick = own - w->ticks;
        while (tick < own)
            SS_TRY(open_slot(w, tick += w->ticks, err));
        if (follows)
            SS_TRY(take_packet(w, i, (double)(time - tick * log->tick), err));
        else
            join_slot(w, i, (double)(time - tick * log->tick), tick);
    }
    return SS_OK;
}

typedef struct {
    walk unused;
    int64_t slot, offsets;
    ss_packet_model *model;
} forest;

static ss_status grow_tree(void *context, size_t tree, unsigned worker, ss_error *err)
{
    const forest *f = context;
    walk w = f->unused;
    ss_status status = SS_OK;
    (void)worker;
    w.tree = tree;
    w.examples.copies = (double)f->offsets;
    for (int64_t i = 0; i < f->offsets && status == SS_OK; i++) {
        w.facts = (ss_facts){.slot = (double)f->slot, .drain = f->model->drain};
        status = walk_through(&w, i * w.ticks / f->offsets, err);
    }
    if (status == SS_OK)
        status = ss_grow_tree(&w.examples, most_leaves[ss_min(tree, SS_FIRST_MARK_TREE)],
                              &f->model->tree[tree], err);
    free(w.examples.example);
    return status;
}

/* About one packet, but packets of one size always add up exactly. */
static double blur_of(const ss_packet_log *log)
{
    double mean = log->work / (double)log->packets, squares = 0;
    for (size_t i = 0; i < log->kept.count; i++)
        squares += (log->kept.size[i] - mean) * (log->kept.size[i] - mean);
    return fmin(mean, sqrt(squares / (double)log->kept.count));
}

ss_status ss_learn_packets(const ss_packet_log *log, int64_t slot, ss_packet_model **model,
                           ss_error *err)
{
    walk w = {.log = log, .ticks = slot / log->tick, .blur = blur_of(log)};
    SS_TRY(ss_packet_model_new(model, log->marks.count, err));
    ss_packet_model *p = *model;
    p->marks = log->marks;
    p->resolution = slot % log->resolution == 0 ? (double)log->resolution : 1;
    p->drain = ss_to_digits(log->work / (double)log->last / BACKLOG_LOAD, DIGITS);
    for (int64_t tick = 0; tick < (int64_t)log->ticks; tick++)
        p->busiest =
            fmax(p->busiest, ss_work_before(log, tick + w.ticks) - ss_work_before(log, tick));
    p->busiest = ss_to_digits(p->busiest, SS_VAGUE_DIGITS);
    double examples =
        fmax((double)log->kept.count, (double)log->last / (double)slot / (double)log->stride);
    forest all = {
        w, slot,
        (int64_t)fmin(fmin(MOST_OFFSETS, (double)w.ticks), ceil(ENOUGH_EXAMPLES / examples)), p};
    return ss_for_each((unsigned)ss_min(ss_fit_threads(&log->settings), MOST_AT_ONCE),
                       SS_FIRST_MARK_TREE + log->marks.count, grow_tree, &all, err);
}
