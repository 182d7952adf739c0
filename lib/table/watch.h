/* While one column of a table is read, others may show that its rows are not one even series. */
#ifndef SS_TABLE_WATCH_H
#define SS_TABLE_WATCH_H

#include "table/census.h"
#include "table/dating.h"
#include "table/timeline.h"

typedef struct ss_rows ss_rows;

/* Why a column is thought to hold the times of the rows. */
typedef enum { SS_NOT_TIMED, SS_TIMED_BY_PLACE, SS_TIMED_BY_NAME, SS_TIMED_SURELY } ss_timing;

/* Starts zeroed. A caller that reads events sets `time_column`, to SIZE_MAX if they have none. */
typedef struct {
    bool started;
    size_t time_column;
    bool times_mark_rows; /* a row that has none is no sample */
    ss_date_memo memo;
    ss_dating dating;

    /* Of the current row. Why a date has no time is in `failure`. */
    bool has_time, has_had_time;
    ss_ticks time;
    ss_error failure;

    ss_timing timing; /* SS_NOT_TIMED unless the timeline is in use */
    ss_timeline timeline;
    size_t keys;
    ss_census census[SS_MOST_KEYS];
} ss_watch;

/* A first column that shows no order in this many rows holds no times. */
enum { SS_TRIAL_ROWS = 1024 };

static inline bool ss_watch_is_on_trial(const ss_watch *w)
{
    return w->timing == SS_TIMED_BY_PLACE && w->timeline.rows < SS_TRIAL_ROWS;
}

/* Looks for the current row's time, and returns whether it has one. */
bool ss_watch_time(ss_watch *w, const ss_rows *r);

/* Then takes account of the row. */
void ss_watch_row(ss_watch *w, const ss_rows *r);

/* Gives the warnings that the rows so far call for. */
void ss_review_rows(ss_watch *w, const ss_rows *r);

/* False if the rows have no times that step evenly. */
bool ss_find_clock(ss_watch *w, const ss_rows *r, ss_row_clock *clock);

#endif
