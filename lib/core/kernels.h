/* The hot loops, compiled once for each instruction set and chosen at run time.
 *
 * `bits`, `normals`, `refine`, `polynomial` and all those in single precision give the same bytes
 * on every path: each lane does the same IEEE operations in the same order, and they are fused only
 * where the code says so. Sums differ by rounding, and so does a set that is `unfused`. */
#pragma once

#include <selfsim/base.h>

enum {
    SS_REFINE_STEP = 32, /* `refine` works in whole steps of this many parents */
    SS_SPLIT_STEP = 64,  /* and so in single precision */
    SS_NORMAL_GROUP = 64,
    SS_MOMENTS = 6,
    SS_PIECE_TERMS = 8,
    SS_QUEUES = 12, /* that are run together; their arrays have room for whole vectors */
    SS_QUEUE_ROOM = 16,
};

/* With a block number, the whole input of Philox. */
typedef struct {
    uint64_t seed;
    uint32_t stream, channel;
} ss_address;

/* D[k] = sum_{j=1..odd_taps} odd[j] (P[k-j] - P[k+j])
 *      + even[0] W[k] + sum_{j=1..even_taps} even[j] (W[k-j] + W[k+j]) */
typedef struct {
    double gain;
    const double *odd, *even;
    int odd_taps, even_taps;
} ss_refinement;

typedef struct {
    double sum, min, max;
    size_t zeros;
} ss_extent;

/* Row i is a polynomial in (x - origin) * density - i, for the nearest i. Rows 0 and `last` take
 * all that lies outside. */
typedef struct {
    double origin, density, last;
    const double (*rows)[SS_PIECE_TERMS];
} ss_pieces;

/* As ss_refinement. */
typedef struct {
    float gain;
    const float *odd, *even;
    int odd_taps, even_taps;
} ss_single_refinement;

/* Fluid queues that are fed the same work. A climb is the slots since one was empty or full. */
typedef struct {
    float rate[SS_QUEUE_ROOM], buffer[SS_QUEUE_ROOM], queue[SS_QUEUE_ROOM], climb[SS_QUEUE_ROOM];
    float lost[SS_QUEUE_ROOM], climbs[SS_QUEUE_ROOM]; /* the sums over the overflows of one call */
} ss_queue_lanes;

/* The kernels in single precision. */
typedef struct ss_single_set {
    const char *name; /* of the path, as SELFSIM_CPU gives it */
    /* Normal number 16 c + i of group g is part c of the four that block 16 g + i gives. */
    void (*normals)(const ss_address *, uint64_t first_group, size_t groups, float *);
    /* As the kernel of doubles. */
    void (*refine)(const ss_single_refinement *, const float *parent, const float *white,
                   size_t parents, float *child);
    void (*widen)(const float *x, size_t n, double *y);
    void (*queues)(ss_queue_lanes *, const float *work, size_t n);
    const struct ss_single_set *unfused; /* if the path is faster with other last bits; or NULL */
} ss_single_set;

typedef struct {
    const char *name; /* of the code for doubles, which the paths avx2 and avx512 share */
    const ss_single_set *singles;
    /* Two words, or two normals, from each of the blocks first, first + stride, ... */
    void (*bits)(const ss_address *, uint64_t first, uint64_t stride, size_t blocks, uint64_t *);
    void (*normals)(const ss_address *, uint64_t first, uint64_t stride, size_t blocks, double *);
    /* child[2k], child[2k+1] = gain P[k] +- D[k]. The taps reach beyond both ends of the input. */
    void (*refine)(const ss_refinement *, const double *parent, const double *white, size_t parents,
                   double *child);
    /* smooth[k] = sum_j low[j] x[2k+j]; returns the sum of squares of the same with `high`. */
    double (*analyse)(const double *x, size_t outputs, const double *low, const double *high,
                      int taps, double *smooth);
    /* out[2k+p] = sum_r low[2r+p] smooth[k-r] + high[2r+p] detail[k-r], for an n that is a multiple
     * of 16. */
    void (*synthesise)(const double *smooth, const double *detail, size_t n, const double *low,
                       const double *high, int taps, double *out);
    /* y[i] = sum_p coefficient[p] (start + i step)^p */
    void (*polynomial)(const double *coefficient, int terms, double start, double step, size_t n,
                       double *y);
    /* sums[p] = sum_i x[i] (start + i step)^p for p < SS_MOMENTS */
    void (*moments)(const double *x, size_t n, double start, double step, double *sums);
    /* Returns whether any result is NaN. */
    bool (*pieces)(const ss_pieces *, const double *x, size_t n, double *y);
    /* y = x + c, where y may be x */
    void (*shift)(const double *x, size_t n, double c, double *y);
    double (*dot)(const double *x, const double *y, size_t n);
    /* x, y = x - c y, y - c x */
    void (*reflect)(double *x, double *y, size_t n, double c);
    /* The sum is not finite if any value is not. */
    ss_extent (*extent)(const double *x, size_t n);
} ss_kernel_set;

/* The widest path that the processor has and SELFSIM_CPU allows. */
const ss_kernel_set *ss_kernels(void);

/* Every path that the processor has, from the portable one up; NULL past the end. */
const ss_kernel_set *ss_kernel_path(size_t index);

extern const ss_kernel_set ss_kernels_portable, ss_kernels_avx2, ss_kernels_avx512, ss_kernels_neon;
extern const ss_single_set ss_singles_portable, ss_singles_unfused, ss_singles_avx2,
    ss_singles_avx512, ss_singles_neon;
