/* What a trace says of the traffic that comes after it. selfsim-methods(7) gives the formulas. Time
 * is in lengths of the trace, and counts from its end. */
#pragma once

#include "queue/rows.h"
#include "queue/search.h"

/* Growth. */

/* A part that is all but idle counts as needing this share of the trace's mean, or else its
 * logarithm would rule every spread. */
#define SS_IDLE_SHARE 0.02

static inline double ss_log_of_share(double share)
{
    return log(fmax(share, SS_IDLE_SHARE));
}

/* Gives the means of the shortest parts of n slots, each over what its times of the week usually
 * have, or of the day if there are not two weeks. Without two days, or a slot, each is over the
 * mean of the whole. Returns the growth that they show. */
ss_status ss_measure_growth(const double *x, size_t n, double slot, double level[SS_MOST_PARTS],
                            ss_growth *growth, ss_error *err);

/* As much of that as is sure enough to be followed, which may be none. */
ss_growth ss_followed(ss_growth growth);

/* The logarithm of the level at a time, over that at the end of the trace. */
double ss_level_at(ss_growth growth, double time);

/* The same for the steady level that does what a whole stretch does, to something that goes as this
 * power of the level. */
double ss_level_over(ss_growth growth, double from, double to, double power);

/* The loss at a given rate goes about as this power of the level. */
#define SS_STEEPNESS 18

/* Reads the setting `growth`, such as 30%/y, as the growth of the logarithm in one unit of time,
 * which has `slot` seconds. It is NaN if there is no text. */
ss_status ss_read_growth(const char *text, double slot, double *rate, ss_error *err);

/* How the parts of a trace differ. */

/* Part i of k is at index k + i, so the whole is at 1. */
typedef double ss_by_part[2 * SS_MOST_PARTS];

/* Brings the means of the parts, or their capacities, to the level of the trace's end. */
void ss_level_parts(ss_by_part part, ss_growth growth, double power);

/* Fills in the drift and the latest level. The means have been levelled, and the whole has one
 * above 0. `level` is from ss_measure_growth(). */
void ss_measure_drift(ss_level_change *change, const ss_by_part mean, const double *level);
ss_capacity_change ss_capacity_change_of(const ss_by_part capacity, const ss_by_part mean);

/* What later traffic will need, and when. */

/* What is known of a trace, for one buffer and target. */
typedef struct {
    ss_level_change level;
    ss_capacity_change change;
    double capacity, mean; /* in one unit */
    double elasticity;     /* the capacity goes as this power of the level */
    double doubt;          /* the standard error of the capacity itself, as a share of it */
    double samples;        /* in the trace */
    double buffer_share;   /* of the trace's work that the buffer holds */
    double length, slot;   /* of the trace in the queue's unit of time, and the seconds in that */
    double stated;         /* as from ss_read_growth() */
    double confidence;
} ss_past;

/* Refuses settings that cannot be used with this target or slot. `asks` is whether any question is
 * about later traffic. */
ss_status ss_check_next(const ss_list *next, bool asks, double growth, double target, double slot,
                        ss_error *err);

/* The growth that later traffic is taken to have. */
ss_growth ss_growth_ahead(const ss_past *past);

/* These give rows without their buffer. The first is for a stretch that is `ratio` times as long as
 * the trace, and adds a warning for each doubt, of which its remark names the gravest. */
ss_queue_result ss_next_capacity(const ss_past *past, double ratio, ss_notes *warnings);
ss_queue_result ss_later_capacity(const ss_past *past, double time);
ss_queue_result ss_run_out(const ss_past *past, double limit);

/* This has the buffer of the row `now`. */
ss_queue_result ss_growth_row(const ss_past *past, ss_queue_result now);
