/* A series that is built from the top down: level l + 1 is the parent of level l, each sample of it
 * splits into two, and level 0 is the output. A sample depends only on its position, so any
 * stretch can be made without those before it, and by any thread. */
#ifndef SS_GEN_TREE_H
#define SS_GEN_TREE_H

#include "core/error.h"
#include "core/kernels.h"

enum {
    SS_TOP = 62,
    /* No more children than this, and twice the reach, are asked for at once. */
    SS_TREE_BLOCK = 4096,
    /* `split` may read this many samples to either side of those that it needs, and write as many
     * past those that it is asked for. */
    SS_TREE_SLACK = 256,
};

/* The state of such a generator starts with this. It sets the first three members. */
typedef struct {
    bool single;       /* the samples are floats, and not doubles */
    int reach[SS_TOP]; /* the parents on each side that a split at each level looks at */
    /* Makes the children, at `level`, of `count` parents from number `first`, which is at `parent`.
     * `scratch` is the thread's own, and holds SS_TREE_BLOCK + SS_TREE_SLACK samples. */
    void (*split)(const void *state, int level, int64_t first, size_t count, const void *parent,
                  void *child, void *scratch);

    ss_address random; /* level l draws from part l of this */
    void *top;         /* the samples of the top level, centred on number 0 */
    size_t top_count;

    size_t sample_size;
    int64_t margin; /* how far beyond the series' own span any level is needed */
    int64_t position;
    double *out;
    char *top_memory;
    unsigned threads;
    struct ss_cursor *cursors;
} ss_tree;

ss_status ss_tree_open(ss_tree *tree, unsigned threads, ss_error *err);

/* Forgets all that was made, and draws `top_count` normals, from which the caller makes `top`. */
void ss_tree_restart(ss_tree *tree, ss_address random, double *normals);

/* These go into an ss_generator_type as they are. */
ss_status ss_tree_fill(void *state, double *x, size_t n, ss_error *err);
ss_status ss_tree_seek(void *state, uint64_t position, ss_error *err);
void ss_tree_release(void *state);

/* floor(i / 2), also below zero */
static inline int64_t ss_parent_of(int64_t i)
{
    return (i - (i & 1)) / 2;
}

#endif
