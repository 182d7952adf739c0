#include "gen/tree.h"

#include "core/parallel.h"
#include "gen/generator.h"

enum {
    AHEAD = 1024,          /* high levels work this far ahead, which saves calls */
    LEAST_SHARE = 1 << 16, /* samples worth a thread */
};

#define END_OF_SERIES (INT64_C(1) << SS_TOP)

/* Samples [first, end) of one level. */
typedef struct {
    int64_t first, end;
    char *x;
} window;

/* One thread's place in every level. */
typedef struct ss_cursor {
    window level[SS_TOP + 1];
    char *memory, *scratch;
} level_cursor;

static char *sample_at(const ss_level_tree *t, const window *w, int64_t i)
{
    return w->x + (size_t)(i - w->first) * t->sample_size;
}

/* Slides a window on to start at `first`, keeping what it already has of what follows. */
static void slide(const ss_level_tree *t, window *w, int64_t first)
{
    first = 2 * ss_parent_of(first);
    if (first >= w->first && first < w->end)
        memmove(w->x, sample_at(t, w, first), (size_t)(w->end - first) * t->sample_size);
    else
        w->end = first;
    w->first = first;
}

/* Sees that level 0 holds samples [first, end): goes up to a level that holds what is needed, then
 * splits on the way down. */
static void descend(const ss_level_tree *t, level_cursor *at, int64_t first, int64_t end)
{
    int64_t goal[SS_TOP];
    int level = 0;
    for (window *w; level < SS_TOP && ((w = &at->level[level])->first > first || w->end < end);
         level++) {
        /* A run that has only begun may be a short one, so it works no further ahead than it must.
         */
        int64_t ahead = w->end > w->first && end < first + AHEAD ? first + AHEAD : end;
        int64_t last = (END_OF_SERIES >> level) + t->margin;
        slide(t, w, first);
        goal[level] = 2 * ss_parent_of((ahead < last ? ahead : last) + 1);
        first = w->end / 2 - t->reach[level];
        end = goal[level] / 2 + t->reach[level];
    }
    while (level-- > 0) {
        window *w = &at->level[level];
        t->split(t, level, w->end / 2, (size_t)(goal[level] - w->end) / 2,
                 sample_at(t, w + 1, w->end / 2), sample_at(t, w, w->end), at->scratch);
        w->end = goal[level];
    }
}

static void make_share(void *context, size_t done, size_t end, unsigned worker)
{
    const ss_level_tree *t = context;
    level_cursor *at = &t->cursors[worker];
    for (size_t n; done < end; done += n) {
        int64_t position = t->position + (int64_t)done;
        n = ss_min(end - done, SS_TREE_BLOCK - (size_t)(position % SS_TREE_BLOCK));
        descend(t, at, position, position + (int64_t)n);
        const void *samples = sample_at(t, at->level, position);
        if (t->single)
            ss_kernels()->singles->widen(samples, n, t->out + done);
        else
            memcpy(t->out + done, samples, n * sizeof *t->out);
    }
}

static ss_status refuse_past_end(ss_error *err)
{
    return SS_FAIL(err, SS_INVALID, "the cascade ends after 2^%d samples", SS_TOP);
}

ss_status ss_tree_fill(void *state, double *x, size_t n, ss_error *err)
{
    ss_level_tree *tree = state;
    if (n > (uint64_t)(END_OF_SERIES - tree->position))
        return refuse_past_end(err);
    tree->out = x;
    ss_parallel((unsigned)ss_min(tree->threads, ss_max(1, n / LEAST_SHARE)), n, make_share, tree);
    tree->position += (int64_t)n;
    return SS_OK;
}

ss_status ss_tree_seek(void *state, uint64_t position, ss_error *err)
{
    if (position >= END_OF_SERIES)
        return refuse_past_end(err);
    ((ss_level_tree *)state)->position = (int64_t)position;
    return SS_OK;
}

void ss_tree_restart(ss_level_tree *tree, ss_address random, double *normals)
{
    for (level_cursor *at = tree->cursors; at < tree->cursors + tree->threads; at++)
        for (window *w = at->level; w < at->level + SS_TOP; w++)
            w->first = w->end = 0;
    tree->position = 0;
    tree->random = random;
    ss_address top = ss_part_of(random, SS_TOP);
    ss_normals_at(&top, 0, tree->top_count, normals);
}

static size_t room_of(const ss_level_tree *t, int level)
{
    size_t span = (size_t)(level < 2 ? SS_TREE_BLOCK >> level : AHEAD);
    return ss_round_up((span + 2 * (size_t)t->margin + SS_TREE_SLACK + 8) * t->sample_size, 64);
}

static ss_status open_cursor(const ss_level_tree *t, level_cursor *at, ss_error *err)
{
    size_t used = ss_round_up((SS_TREE_BLOCK + SS_TREE_SLACK) * t->sample_size, 64);
    SS_ALLOC(at->memory, 64 + used + room_of(t, 0) + room_of(t, 1) + (SS_TOP - 2) * room_of(t, 2),
             err);
    at->scratch = at->memory + (64 - (uintptr_t)at->memory % 64);
    for (int level = 0; level < SS_TOP; level++) {
        at->level[level].x = at->scratch + used;
        used += room_of(t, level);
    }
    at->level[SS_TOP] = (window){-t->margin, t->margin + 1, t->top};
    return SS_OK;
}

ss_status ss_tree_open(ss_level_tree *tree, unsigned threads, ss_error *err)
{
    tree->sample_size = tree->single ? sizeof(float) : sizeof(double);
    for (int level = 0; level < SS_TOP; level++)
        tree->margin = (int64_t)ss_max((size_t)tree->margin, 2 * (size_t)tree->reach[level]);
    SS_ALLOC(tree->top_memory, room_of(tree, SS_TOP), err);
    tree->top = tree->top_memory + SS_TREE_SLACK * tree->sample_size;
    tree->top_count = 2 * (size_t)tree->margin + 1;
    SS_ALLOC(tree->cursors, threads, err);
    tree->threads = threads;
    for (unsigned i = 0; i < threads; i++)
        SS_TRY(open_cursor(tree, &tree->cursors[i], err));
    return SS_OK;
}

void ss_tree_release(void *state)
{
    ss_level_tree *tree = state;
    for (unsigned i = 0; i < tree->threads; i++)
        free(tree->cursors[i].memory);
    free(tree->cursors);
    free(tree->top_memory);
}
