/* How evenly the rows of a table follow each other in time. */
#ifndef SS_TABLE_TIMELINE_H
#define SS_TABLE_TIMELINE_H

#include "stream/warnings.h"
#include "table/clock.h"

/* The step is worked out from this many differences between times. */
enum { SS_EARLY_ROWS = 64 };

/* The differences that were not one step. */
typedef struct {
    ss_occurrences gaps;
    double absent;     /* the rows that the gaps lack */
    uint64_t uneven;   /* the gaps, and all the others */
    uint64_t off_grid; /* those that are not a whole number of steps either */
} ss_unevenness;

/* Starts zeroed. */
typedef struct {
    uint64_t rows;
    ss_ticks first, last, least, most;
    ss_ticks step;    /* 0 if there is none */
    ss_ticks divisor; /* the greatest that all the differences share */
    bool is_steady;   /* a difference of one step needs no attention */
    bool descends;    /* the first rows run backwards, and their steps are judged in that way */
    double jitter;    /* the most by which a difference misses a whole number of steps, in steps */

    bool started;
    ss_ticks early[SS_EARLY_ROWS + 1];
    uint64_t early_line[SS_EARLY_ROWS + 1];

    ss_occurrences repeats, backs, restarts, changes;
    ss_unevenness unevenness;
    ss_ticks old_step, new_step, widest_step; /* the first two are those of the first change */
    uint64_t rows_before_change;

    /* The latest differences, if they are alike and are not the step. */
    ss_occurrences run;
    ss_ticks run_step;
    ss_unevenness before_run;
} ss_timeline;

void ss_timeline_attend(ss_timeline *t, ss_ticks time, uint64_t line);

static inline void ss_timeline_add(ss_timeline *t, ss_ticks time, uint64_t line)
{
    if (t->is_steady && time - t->last == t->step) {
        t->last = time;
        t->rows++;
    } else {
        ss_timeline_attend(t, time, line);
    }
}

/* Brings the counts and the extremes up to date. More rows may follow. */
void ss_timeline_settle(ss_timeline *t);

/* Whether most of the rows lie whole steps apart, as those of a series do and events do not. */
bool ss_timeline_is_on_grid(const ss_timeline *t);

#endif
