/* How the parts of a trace differ from each other, which shows how the traffic that follows may
 * differ from the trace. lib/queue measures it, and a model keeps it. All of it is in logarithms or
 * in shares, so it holds nothing of the trace itself. */
#ifndef SS_MODEL_CHANGE_H
#define SS_MODEL_CHANGE_H

/* A trace is cut into 2, 4, ... and at last 64 equal parts. */
enum { SS_CUTS = 6, SS_MOST_PARTS = 1 << SS_CUTS };

/* How the mean moves. */
typedef struct {
    double drift;  /* the sd of the means of the eighths, beyond that of white noise */
    double latest; /* how far the last eighth is above the whole, from -1 to 1 */
    double trend;  /* any steady growth over the length of the trace, or else 0 */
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

#endif
