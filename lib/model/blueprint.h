/* What a model of format 2 adds: how to make its better twin. selfsim-model(5) has the formulas. */
#ifndef SS_MODEL_BLUEPRINT_H
#define SS_MODEL_BLUEPRINT_H

#include "core/error.h"
#include <selfsim/process.h>

enum {
    SS_MOST_KNOTS = 96,
    SS_MOST_PROFILE_POINTS = 1024,
    SS_SHARE_KNOTS = 12,
    SS_MOST_PEAKS = 3,
    SS_MOST_TILTS = 4,
    SS_MOST_SIZE_CLASSES = 24,
    SS_MOST_SPLITS = 32,
    SS_MOST_TOP_BLOCKS = 256,
};

/* Shares and cuts are whole numbers of this. */
#define SS_SHARE_UNIT 1e-4

/* A rising function, straight between its knots and level beyond them. */
typedef struct {
    size_t count;
    double from[SS_MOST_KNOTS], to[SS_MOST_KNOTS];
} ss_curve;

double ss_curve_at(const ss_curve *curve, double x);

/* In the order of the words of the setting `cycle`. */
typedef enum { SS_CYCLE_COMMON, SS_CYCLE_OWN } ss_sharing;

/* A cycle, by its values at evenly spaced times within one period. */
typedef struct {
    double period; /* in samples; 0 if there is no cycle */
    bool common;   /* to all sources, as a day is; or else each has its own place in it */
    size_t count;
    double value[SS_MOST_PROFILE_POINTS];
} ss_profile;

/* Whether a period of so many seconds is about a day or a week, which all sources have in common.
 */
bool ss_is_day_or_week(double seconds);

/* The values at times first, first + 1, ... */
void ss_profile_fill(const ss_profile *profile, uint64_t first, size_t n, float *values);

/* With L, P and R the work in a block's left neighbour, itself and its right neighbour, its peak is
 * P / (L + P + R) and its tilt (L - R) / (L + P + R). The first half gets the share
 * 1/2 + slope tilt + a residual, which has these quantiles. */
typedef struct {
    int slope, residual[SS_SHARE_KNOTS];
} ss_share_law;

/* The probabilities of those quantiles. */
extern const double ss_share_probability[SS_SHARE_KNOTS];

/* The blocks whose mean is above the limit of the class before, and no more than this one's. */
typedef struct {
    double limit;
    int peaks, tilts;
    int peak_cut[SS_MOST_PEAKS - 1], tilt_cut[SS_MOST_TILTS - 1];
    ss_share_law law[SS_MOST_PEAKS][SS_MOST_TILTS];
} ss_size_class;

/* How the blocks of one level are halved. */
typedef struct {
    ss_curve curve; /* gives them their marginal first */
    size_t classes;
    ss_size_class size_class[SS_MOST_SIZE_CLASSES];
} ss_split;

/* A splitting twin. Split l halves blocks of 2^(l + 1) samples. */
typedef struct {
    size_t splits;
    size_t top_blocks; /* in an epoch, which is about as long as the trace */
    double wander;     /* the standard deviation of the logarithm of an epoch's level */
    ss_split *split;
} ss_splitting;

typedef struct {
    ss_process *process;    /* NULL if the twin is the Gaussian part itself */
    ss_splitting splitting; /* without splits if the twin is Gaussian */
    ss_profile profile;
    ss_curve scores; /* takes the result to normal scores, for the model's marginals */
} ss_blueprint;

void ss_blueprint_free(ss_blueprint *blueprint);

#endif
