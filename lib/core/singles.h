/* The hot loops in single precision, compiled once for each instruction set and chosen at run time.
 *
 * IEEE 754 defines each operation used here exactly, the fused multiply-add too, and every lane
 * does the same ones in the same order. So every path gives the same bytes. */
#ifndef SS_CORE_SINGLES_H
#define SS_CORE_SINGLES_H

#include "core/kernels.h"

enum { SS_NORMAL_GROUP = 64, SS_SPLIT_STEP = 64 };

/* As ss_refinement. */
typedef struct {
    float gain;
    const float *odd, *even;
    int odd_taps, even_taps;
} ss_single_refinement;

typedef struct {
    const char *name;
    /* Normal number 16 c + i of group g is part c of the four that block 16 g + i gives. */
    void (*normals)(const ss_address *, uint64_t first_group, size_t groups, float *);
    /* As the kernel of doubles, in whole steps of SS_SPLIT_STEP parents. */
    void (*refine)(const ss_single_refinement *, const float *parent, const float *white,
                   size_t parents, float *child);
    void (*widen)(const float *x, size_t n, double *y);
} ss_single_set;

/* The widest path that the processor has and SELFSIM_CPU allows. */
const ss_single_set *ss_singles(void);

/* Every path that the processor has, from the portable one up; NULL past the end. */
const ss_single_set *ss_single_path(size_t index);

extern const ss_single_set ss_singles_portable, ss_singles_avx2, ss_singles_avx512, ss_singles_neon;

#endif
