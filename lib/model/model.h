/* What a model holds, and how its parts are put together. selfsim-model(5) describes its file. */
#pragma once

#include "data/axis.h"
#include "data/events.h"
#include "model/flows.h"

#include <selfsim/model.h>

/* What a model of format 2 adds: how to make its better twin. selfsim-model(5) has the formulas. */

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

/* Jobs that the time of day starts are a minute apart or more. A cycle of under so many seconds
 * comes from a source's own timer, as frames and chunks of video do. Any other is taken to be
 * common, as that needs more. */
#define SS_BRIEF_CYCLE 50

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

/* How the parts of a trace differ from each other, which shows how the traffic that follows may
 * differ from the trace. lib/queue measures it, and a model keeps it. All of it is in logarithms or
 * in shares, so it holds nothing of the trace itself. */

/* A trace is cut into 2, 4, ... and at last 64 equal parts. Noise is measured in up to 16, as
 * shorter parts mostly show the time of day. */
enum { SS_CUTS = 6, SS_NOISE_CUTS = 4, SS_MOST_PARTS = 1 << SS_CUTS };

/* Growth over one length of the trace, at its end. It is that of the level's logarithm, unless the
 * level is a straight line, and is then a share of the level at the end. */
typedef struct {
    double rate, error; /* the second is a standard error */
    bool is_straight;
    double step, step_time; /* a sudden rise of the logarithm, and when, from -1 to 0 */
} ss_growth;

/* How the mean moves. The first two leave out any growth that is followed. */
typedef struct {
    double drift;  /* the sd of the means of the eighths, beyond that of white noise */
    double latest; /* how far the last eighth is above the whole, from -1 to 1 */
    ss_growth growth;
    bool is_levelled; /* the whole trace was scaled to the level of its end */
} ss_level_change;

/* The logarithms of the parts' capacities over that of the whole, for one cut. */
typedef struct {
    double median;
    double below, above; /* the sd that each side of the median would have if it were mirrored */
} ss_part_spread;

/* How a capacity varies. */
typedef struct {
    double noise; /* the standard error of its logarithm, if the parts were independent */
    ss_part_spread cut[SS_CUTS];
} ss_capacity_change;

/* A model keeps that for each of these buffers, in mean samples, and each of these losses. */
enum { SS_KEPT_BUFFERS = 4, SS_KEPT_LOSSES = 3 };
#define SS_KEPT_BUFFER_LIST                                                                        \
    {                                                                                              \
        0.1, 1, 10, 100                                                                            \
    }
#define SS_KEPT_LOSS_LIST                                                                          \
    {                                                                                              \
        1e-5, 1e-3, 1e-2                                                                           \
    }

typedef struct {
    double capacity; /* of the whole trace, in mean samples */
    ss_capacity_change change;
} ss_kept_capacity;

typedef struct {
    ss_level_change level;
    ss_capacity_change of_mean; /* as if the buffer were so large that the mean were enough */
    ss_kept_capacity kept[SS_KEPT_LOSSES][SS_KEPT_BUFFERS];
} ss_change;

/* What a model of packets adds: how the work of a slot is cut into packets. Each quantity of each
 * packet in turn is drawn from a tree, whose branches ask about what has happened so far, and whose
 * leaves are distributions. selfsim-model(5) gives the format. */

/* What a tree may ask about. Times are in nanoseconds. */
typedef enum {
    SS_FACT_WORK,      /* of this slot */
    SS_FACT_NEXT_WORK, /* of the slot after it */
    SS_FACT_IDLE,      /* the time from the last packet to the start of the slot */
    SS_FACT_SENT,      /* the packets of this slot so far */
    SS_FACT_LEFT,      /* and those that are still to come */
    SS_FACT_WORK_LEFT,
    SS_FACT_TIME_LEFT,
    SS_FACT_WORK_EACH, /* the work left for each packet that is left */
    SS_FACT_TIME_EACH,
    SS_FACT_PACE,    /* the time left over the work left */
    SS_FACT_BACKLOG, /* in a queue that the model's `drain` serves */
    SS_FACT_SIZE,    /* this and the rest are the latest that were drawn, or those before them */
    SS_FACT_EARLIER_SIZE,
    SS_FACT_GAP,
    SS_FACT_EARLIER_GAP,
    SS_FACT_MARK,
    SS_FACTS = SS_FACT_MARK + SS_MOST_MARKS
} ss_fact;

extern const char *const ss_fact_names[SS_FACTS];

/* The count is of the packets in a slot. The lead is the time from the start of a slot to its first
 * packet, and a gap is that to each of the others from the one before. */
enum {
    SS_COUNT_TREE,
    SS_SIZE_TREE,
    SS_LEAD_TREE,
    SS_GAP_TREE,
    SS_FIRST_MARK_TREE,
    SS_TREES = SS_FIRST_MARK_TREE + SS_MOST_MARKS
};

extern const char *const ss_tree_names[SS_FIRST_MARK_TREE + 1];

enum { SS_MOST_CLASSES = 64, SS_CLASS_VALUES = 16, SS_MOST_NODES = 2047, SS_MOST_WEIGHT = 9999 };

/* A branch leads to the node `child` if its fact is at most the cut, and else to the one after. */
typedef struct {
    float cut;
    uint16_t fact, child; /* the child of a leaf is 0 */
} ss_node;

/* A leaf gives each class a weight, and the values of a class are equally likely. */
typedef struct {
    size_t classes, nodes;
    double value[SS_MOST_CLASSES * SS_CLASS_VALUES]; /* rising */
    ss_node node[SS_MOST_NODES];
    uint32_t below[SS_MOST_NODES][SS_MOST_CLASSES + 1]; /* the weight below each class of a leaf */
} ss_tree;

static inline double ss_largest_value(const ss_tree *tree)
{
    return tree->value[tree->classes * SS_CLASS_VALUES - 1];
}

typedef struct {
    double resolution; /* all times are whole multiples of so many nanoseconds */
    double drain;      /* in work a nanosecond */
    double busiest;    /* the most work that a slot of the trace had */
    double mean_size;  /* the model's mean work over its twins' mean count */
    ss_marks marks;
    ss_tree tree[]; /* SS_FIRST_MARK_TREE of them, and one for each mark */
} ss_packet_model;

/* All else in it is zeroed. It is released with free(). */
ss_status ss_packet_model_new(ss_packet_model **model, size_t marks, ss_error *err);

enum { SS_MODEL_VERSION = 4, SS_MAX_GOP = 1024, SS_FRAME_TYPES = 128 };

/* The frame type of a model that has only one. */
#define SS_ANY_TYPE '*'

struct ss_model {
    ss_process *process;
    char gop[SS_MAX_GOP + 1];
    ss_dist *marginal[SS_FRAME_TYPES]; /* by the type's letter */
    const ss_dist *cycle[SS_MAX_GOP];

    /* Format 2 adds these. An error is the largest by which twins miss the trace's capacity, as
     * a share of it, or 0 if it was not measured. */
    double length; /* of the trace, or 0 */
    double gaussian_error, twin_error;
    ss_blueprint *blueprint; /* NULL if the Gaussian part is the better twin */

    /* Format 3 adds these. */
    bool sharing_chosen;      /* the user said whether sources have the cycle in common */
    ss_axis axis;             /* of the trace */
    ss_change *change;        /* or NULL */
    ss_packet_model *packets; /* or NULL */

    /* Format 4 adds this, and most of the growth in `change`. */
    ss_flow_model *flows; /* or NULL */
};

/* The cycle of the better twin, or NULL. */
static inline const ss_profile *ss_model_profile(const ss_model *model)
{
    return model->blueprint && model->blueprint->profile.count ? &model->blueprint->profile : NULL;
}

/* Sets the pattern, which is up to SS_MAX_GOP letters. */
ss_status ss_model_set_gop(ss_model *model, const char *gop, ss_error *err);

/* Gives an empty model, or NULL. */
ss_model *ss_model_alloc(ss_error *err);

/* Fills in the cycle; fails if a type of the pattern has no marginal. */
ss_status ss_model_link(ss_model *model, ss_error *err);
