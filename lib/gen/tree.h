/* A series that is built from the top down: level l + 1 is the parent of level l, each sample of it
 * splits into two, and level 0 is the output. A sample depends only on its position, so any
 * stretch can be made without those before it, and by any thread. */
#pragma once

#include "core/base.h"
#include "core/kernels.h"

#include <selfsim/process.h>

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
} ss_level_tree;

ss_status ss_tree_open(ss_level_tree *tree, unsigned threads, ss_error *err);

/* Forgets all that was made, and draws `top_count` normals, from which the caller makes `top`. */
void ss_tree_restart(ss_level_tree *tree, ss_address random, double *normals);

/* These go into an ss_generator_type as they are. */
ss_status ss_tree_fill(void *state, double *x, size_t n, ss_error *err);
ss_status ss_tree_seek(void *state, uint64_t position, ss_error *err);
void ss_tree_release(void *state);

/* floor(i / 2), also below zero */
static inline int64_t ss_parent_of(int64_t i)
{
    return (i - (i & 1)) / 2;
}

/* The filters that split each sample of FGN into two. With S = 2^H P for a parent series P,
 * D = g * S + h * W, and the children are (S + D) / 2 and (S - D) / 2. */

enum { SS_MOST_CASCADE_TAPS = 64 };

typedef struct {
    int g_taps, h_taps;
    double g[SS_MOST_CASCADE_TAPS + 1]; /* odd */
    double h[SS_MOST_CASCADE_TAPS + 1]; /* even */
} ss_cascade_filter;

/* The lengths that the generator uses at this H. */
ss_cascade_filter ss_cascade_taps(double hurst);

/* Fills in g and h for the lengths in `filter`. */
ss_status ss_cascade_design(ss_cascade_filter *filter, double hurst, ss_error *err);

/* The filters that split one level of the tree, for any correlation. With S the sum of two children
 * and D their difference, D = g * S + h * W for white noise W. */

enum {
    SS_MOST_ODD_TAPS = 256,
    SS_MOST_EVEN_TAPS = 64,
    SS_SPARE_LAGS = 32,
    SS_MOST_LAGS = 2 * SS_MOST_ODD_TAPS + SS_SPARE_LAGS
};

typedef struct {
    int g_taps, h_taps;
    double g[SS_MOST_ODD_TAPS + 1];  /* odd */
    double h[SS_MOST_EVEN_TAPS + 1]; /* even */
    /* If the parents' covariance is exact, these are the errors in Cov(D[k], S[0]) and Cov(D[k],
     * D[0]), and the largest in any covariance of the children. */
    double cross_error[SS_MOST_LAGS + 1], difference_error[SS_MOST_LAGS + 1];
    double error;
} ss_level_filter;

/* The errors are known out to this lag; they only fall further on. */
static inline int ss_lags_checked(int taps)
{
    return 2 * taps + SS_SPARE_LAGS;
}

/* How an error at one level of the multiscale tree reaches its output. step[l] makes level l. */

enum { SS_TRACED_LEVELS = 7 };

/* The filters of every level of the multiscale generator. */

#define SS_COVARIANCE_TOLERANCE 2e-4

enum { SS_TOP_LAGS = 4 * SS_MOST_ODD_TAPS + 1 };

/* Every level has unit variance. */
typedef struct {
    ss_single_refinement step[SS_TOP];
    float odd[SS_TOP][SS_MOST_ODD_TAPS + 1], even[SS_TOP][SS_MOST_EVEN_TAPS + 1];
    double top_acf[SS_TOP_LAGS]; /* as far as the steps need it */
    double error;                /* a bound, for every covariance of the output */
} ss_multiscale_design;

ss_status ss_design_multiscale(const ss_process *process, ss_multiscale_design *design,
                               ss_error *err);
