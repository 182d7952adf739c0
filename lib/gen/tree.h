/* A series that is built from the top down: level l + 1 is the parent of level l, each sample of it
 * splits into two, and level 0 is the output. A sample depends only on its position, so any
 * stretch can be made without those before it, and by any thread. */
#ifndef SS_GEN_TREE_H
#define SS_GEN_TREE_H

#include "core/error.h"

enum {
    SS_TOP = 62,
    /* No more children than this, and twice the reach, are asked for at once. */
    SS_TREE_BLOCK = 4096,
    /* `split` may read this many samples to either side of those that it needs, and write as many
     * past those that it is asked for. */
    SS_TREE_SLACK = 256,
};

typedef struct {
    size_t sample_size;  /* in bytes */
    size_t scratch_size; /* for each thread */
    int reach[SS_TOP];   /* the parents on each side that a split at each level looks at */
    /* Makes the children, at `level`, of `count` parents from number `first`, which is at `parent`.
     */
    void (*split)(const void *context, int level, int64_t first, size_t count, const void *parent,
                  void *child, void *scratch);
    void (*give)(const void *samples, size_t n, double *x);
    const void *context;
} ss_tree_rule;

typedef struct ss_tree ss_tree;

ss_status ss_tree_new(ss_tree **tree, const ss_tree_rule *rule, unsigned threads, ss_error *err);
void ss_tree_free(ss_tree *tree);

/* Forgets all that was made. The caller then fills in the top level, samples -margin to margin. */
void *ss_tree_reset(ss_tree *tree, size_t *margin);

ss_status ss_tree_seek(ss_tree *tree, uint64_t position, ss_error *err);
ss_status ss_tree_fill(ss_tree *tree, double *x, size_t n, ss_error *err);

/* floor(i / 2), also below zero */
static inline int64_t ss_parent_of(int64_t i)
{
    return (i - (i & 1)) / 2;
}

#endif
