/* While one column of a table is read, others may show that its rows are not one even series. */
#pragma once

#include "table/rows.h"

enum { SS_MOST_KINDS = 4, SS_MOST_KEYS = 6 };

typedef enum {
    SS_KEY_OF_REPORT, /* rows that differ in it are different quantities */
    SS_KEY_OF_EVENT,  /* what a simulator did with a packet */
    SS_KEY_OF_NODE,   /* and where */
    SS_KEY_OF_VECTOR,
    SS_KEY_BY_NAME, /* its heading is one such as "host" */
    SS_KEY_BY_TEXT, /* any other column of words */
} ss_key_role;

/* The kinds of row, as one column tells them apart. */
typedef struct {
    size_t column;
    ss_key_role role;
    size_t kinds;
    struct {
        char text[104];
        uint64_t rows;
        size_t next; /* the kind that last followed it, plus 1 */
    } kind[SS_MOST_KINDS];
    uint64_t other_rows;
    uint64_t line; /* where the second kind first stands */

    /* A turn is the rows of one kind that stand together. */
    size_t latest;
    uint64_t turn, first_turn;
    bool returns, has_uneven_turns;
} ss_row_kinds;

/* Sets up a count of kinds for each column that may tell kinds of row apart, the surest first.
 * `values` is the column that is read. Returns how many there are. */
size_t ss_choose_keys(const ss_layout *layout, size_t values, bool events,
                      ss_row_kinds key[SS_MOST_KEYS]);

void ss_count_kind(ss_row_kinds *c, ss_field field, uint64_t line);

bool ss_tells_kinds_apart(const ss_row_kinds *c, const ss_layout *layout);

/* Writes COLUMN=VALUE for one of the kinds. */
void ss_name_one_kind(const ss_row_kinds *c, const ss_layout *layout, char *text, size_t size);

/* Appends which kinds are mixed. */
void ss_describe_mixture(const ss_row_kinds *c, char *text, size_t size);

/* The step is worked out from this many differences between times. */
enum { SS_EARLY_ROWS = 64 };

/* The differences that were not one step. */
typedef struct {
    ss_occurrences gaps;
    double absent;     /* the rows that the gaps lack */
    uint64_t uneven;   /* the gaps, and all the others */
    uint64_t off_grid; /* those that are not a whole number of steps either */
} ss_unevenness;

/* How evenly the rows of a table follow each other in time. */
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

/* Whether most of the rows lie whole steps apart, as those of a series do and events do not. The
 * second also asks that there be too many for chance. */
bool ss_timeline_has_step(const ss_timeline *t);
bool ss_timeline_is_on_grid(const ss_timeline *t);

/* Starts zeroed. A caller that reads events sets `time_column`, to SIZE_MAX if they have none, and
 * `minds_gaps`. */
typedef struct {
    bool started;
    size_t time_column;
    bool minds_gaps;      /* the events go into bins, and may be the rows of a series */
    bool times_mark_rows; /* a row that has none is no sample */
    ss_date_memo memo;
    ss_date_column dates;

    /* Of the current row. Why a date has no time is in `failure`. */
    bool has_time, has_had_time;
    ss_ticks time;
    ss_error failure;

    ss_timing timing; /* SS_NOT_TIMED unless the timeline is in use */
    ss_timeline timeline;
    bool is_placed; /* the rows are placed by their times, so their order is no flaw */
    size_t keys;
    ss_row_kinds key[SS_MOST_KEYS];
} ss_watch;

/* A first column that shows no order in this many rows holds no times. */
enum { SS_TRIAL_ROWS = 1024 };

/* Finds what there is to watch, once the caller has chosen its columns. */
void ss_watch_start(ss_watch *w, const ss_rows *r);

/* Looks for the current row's time, and returns whether it has one. */
bool ss_watch_time(ss_watch *w, const ss_rows *r);

/* Then takes account of the row. */
void ss_watch_row(ss_watch *w, const ss_rows *r);

/* The column that shows the rows so far to be of several kinds, or NULL. */
const ss_row_kinds *ss_find_mixture(const ss_watch *w, const ss_layout *layout);

/* One of the watched times, or a difference of two, in seconds. */
double ss_watched_seconds(const ss_watch *w, const ss_layout *layout, ss_ticks time);

/* Gives the warnings that the rows so far call for. */
void ss_review_rows(ss_watch *w, const ss_rows *r);

/* The unit that a column of numbers is in, if its heading or its first time says so. */
static inline const ss_time_unit *ss_unit_of_time_column(const ss_column *column, ss_ticks first)
{
    return column->dates.form ? NULL
                              : ss_unit_of_times(column->name[0], ss_ticks_to_seconds(first));
}
