/* What a series shows beside H: its ranges of scales, its level shifts, and other doubts. */
#pragma once

#include "est/likelihood.h"

#include <selfsim/hurst.h>

/* The logscale diagram: how much a series varies at each time scale, and how sure that is. */

/* More than a series in memory can have. */
enum { SS_MOST_POINTS = 46 };

/* Point i is at the scale of 2^(i + 1) samples. Its height is half of log2 of the variance there,
 * so that a power law is a line with the slope H - 1/2. */
typedef struct {
    size_t count;
    double height[SS_MOST_POINTS];
    double covariance[SS_MOST_POINTS][SS_MOST_POINTS];
    bool spoilt[SS_MOST_POINTS]; /* cycles held most of the variance, or there is none */
} ss_diagram;

/* The diagram of what is held, less its cycles. */
ss_status ss_draw_diagram(ss_series *series, ss_diagram *diagram, ss_error *err);

/* The ranges of time scales over which one power law holds, as estimates and in words. */

#define SS_BY_SCALE "by-scale"

/* The ranges cover the whole diagram in order. Those with no power law have an H of NaN. */
typedef struct {
    size_t count, points;
    ss_estimate range[2 * SS_MOST_POINTS];
    ss_point point[2 * SS_MOST_POINTS];
    ss_notes sentences;
} ss_ranges;

/* Scales are in seconds, unless the slot is NaN. An interval is `z` standard errors each way. */
ss_status ss_find_ranges(ss_series *series, double slot, double z, ss_ranges *ranges,
                         ss_error *err);

/* Shifts of the mean, which pass for long memory. */

enum { SS_MOST_SHIFTS = 64 };

typedef struct {
    size_t at; /* the first sample at the new level, from 0 */
    double size;
} ss_shift;

typedef struct {
    double qu;                      /* Qu's statistic, for an excess at the lowest frequencies */
    bool too_steep;                 /* those rise as no stationary series' do */
    bool explained;                 /* and the shifts account for it */
    ss_shift shift[SS_MOST_SHIFTS]; /* the clearest first */
    size_t count;
    ss_local_fit rest; /* of the series less those shifts, if `explained` */
} ss_shifts;

/* Qu's critical value at 1%, for a trimming of 0.02. */
#define SS_QU_LIMIT 1.517

ss_status ss_find_shifts(const ss_acyclic *series, unsigned threads, ss_shifts *shifts,
                         ss_error *err);

/* Signs that a series is not the stationary, finite-variance noise that estimators assume. Each
 * fires on about one clean FGN series in a thousand, or fewer. */

/* `mind_cycles` is false if every estimator in use leaves them out. */
ss_status ss_find_doubts(ss_series *series, bool mind_cycles, ss_notes *doubts, ss_error *err);

/* A cycle with this share of the variance is worth a warning: in 2^15 samples its line is 80 times
 * as strong as the mean frequency. */
#define SS_STRONG_CYCLE 0.005

/* Removes the least-squares line, and returns its slope. */
double ss_detrend(double *x, size_t n);

/* Whether one step is small beside the whole range, and the steps add up, as in a running sum. x is
 * what the series holds, or what is left of that without its cycles or its trend. */
bool ss_is_like_running_sum(const ss_series *s, const double *x);

/* Whether a few samples that lie far out hold most of the variance. If so, writes a clause that
 * names them. */
enum { SS_WILD_TEXT_SIZE = 256 };
bool ss_name_wild_samples(const ss_series *s, char text[SS_WILD_TEXT_SIZE]);

/* The least index of a tail that leaves the variance finite. */
#define SS_FINITE_VARIANCE 2.0

/* Hill's estimate, by which moments below it are finite; NaN for a short series. */
ss_status ss_series_tail_index(const ss_series *s, double *index, ss_error *err);

/* Says whether a series has long memory, and gives the evidence in sentences. */

typedef struct {
    ss_verdict verdict;
    ss_notes sentences;
    const char *evidence[2 * SS_MOST_NOTES + 1];
} ss_judgement;

/* The slot may be NaN. An interval is `z` standard errors each way. The evidence starts with the
 * sentences of `lead`, which must outlive it. */
ss_status ss_judge_memory(ss_series *series, double slot, double z, const ss_notes *lead,
                          ss_judgement *judgement, ss_error *err);
