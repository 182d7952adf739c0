/* The reader's state, which the files of this folder share. A row of text passes from rows.c, which
 * splits, filters and checks it, to values.c, which reads its cells. Meanwhile watch.c looks at the
 * columns that are not read, and review.c turns what it finds into warnings. */
#ifndef SS_PACKET_READER_H
#define SS_PACKET_READER_H

#include "packet/capture.h"
#include "stream/binary.h"
#include "table/census.h"
#include "table/filter.h"
#include "table/timeline.h"

#include <selfsim/stream.h>

typedef enum { SS_MISSING_ERROR, SS_MISSING_SKIP, SS_MISSING_ZERO, SS_MISSING_PREVIOUS } ss_missing;

typedef enum {
    SS_NOTE_TITLE,
    SS_NOTE_ROWS,
    SS_NOTE_VARIABLES,
    SS_NOTE_BLANK,
    SS_NOTE_MIXED,
    SS_NOTE_ORDER,
    SS_NOTE_STEP,
    SS_NOTE_GAPS,
    SS_NOTE_COUNTER,
    SS_NOTE_UNITS,
    SS_NOTE_TIME_UNIT,
    SS_NOTE_NOT_TIMES,
    SS_NOTE_MISSING,
    SS_NOTE_CUT_SHORT,
    SS_NOTE_LAST_BIN,
    SS_NOTES
} ss_note;

/* Why a column is thought to hold the times of the rows. */
typedef enum { SS_NOT_TIMED, SS_TIMED_BY_PLACE, SS_TIMED_BY_NAME, SS_TIMED_SURELY } ss_timing;

typedef struct {
    bool started;
    ss_timing timing;
    size_t time_column;
    ss_timeline timeline;
    size_t keys;
    ss_census census[SS_MOST_KEYS];
    ss_rising rising;
    uint64_t next_review; /* a line */
} ss_watch;

/* A first column that shows no order in this many rows holds no times. */
enum { SS_TRIAL_ROWS = 1024 };

static inline bool ss_watch_is_on_trial(const ss_watch *w)
{
    return w->timing == SS_TIMED_BY_PLACE && w->timeline.rows < SS_TRIAL_ROWS;
}

struct ss_reader {
    ss_source source;
    ss_format format;
    ss_missing missing;
    size_t max_samples;
    uint64_t samples, missing_count, missing_told;
    bool counting; /* the setting `counter` */
    ss_counter counter;
    bool as_events, concluded;

    ss_sample_type type; /* these three are for binary samples */
    uint64_t samples_left;
    double previous;

    ss_capture capture;
    ss_captured packet;

    ss_layout layout;
    ss_filter filter;
    char chosen[SS_NAME_SIZE]; /* the setting `column` */
    char given[160];           /* the settings that it takes to read this input again */
    size_t last_column_used;   /* of those that count from the left, plus 1 */
    ss_fields row;
    ss_fields pending; /* the fields of the row that belong to the series */
    size_t next_field;
    bool selected, whole_rows; /* the series is every field in turn ... */
    size_t column;             /* ... or this column */
    uint64_t blank_line, list_line;
    char text[256];

    ss_watch watch;
    bool noted[SS_NOTES], told[SS_NOTES];
    ss_error note[SS_NOTES];
};

/* Keeps the first warning of each kind. A line of 0 is left out of it. */
void ss_reader_note(ss_reader *r, ss_note kind, uint64_t line, const char *format, ...)
    SS_PRINTF(4);

/* Applies the rule for missing values: NaN means skip. The caller adds the place to a message. */
ss_status ss_reader_replace_missing(ss_reader *r, double previous, double *value, ss_error *err);

/* Turns a reading, or a missing one if it is NaN, into an increment, or NaN to skip. The caller
 * adds the place to a message. */
ss_status ss_reader_count(ss_reader *r, ss_reading reading, uint64_t line, double previous,
                          double *value, ss_error *err);

/* As ss_reader_next_row(); unless `wait`, it gives SS_LINE_STALLED where it would have to read. */
ss_status ss_table_next_row(ss_reader *r, bool wait, ss_line_kind *kind, ss_error *err);

/* Where a column lies in the current row; it may be past the end. */
static inline size_t ss_table_place(const ss_reader *r, size_t column)
{
    bool shifts = column < r->layout.columns && r->layout.column[column].from_right;
    return shifts ? column + r->row.count - r->layout.columns : column;
}

/* The field at a place of the current row; empty if the row is short. */
static inline ss_field ss_table_field_at(const ss_reader *r, size_t place)
{
    return place < r->row.count ? r->row.field[place] : (ss_field){"", 0, false};
}

static inline ss_field ss_table_field(const ss_reader *r, size_t column)
{
    return ss_table_field_at(r, ss_table_place(r, column));
}

/* The value of a field of this column, NaN if it is to be skipped, or the error that it calls for.
 */
ss_status ss_table_value(ss_reader *r, size_t column, ss_field field, ss_cell *cell, ss_error *err);

/* The current row's date or time of day in this column; false if there is none. */
bool ss_table_date(const ss_reader *r, size_t column, ss_ticks *time);

/* Decides which fields make the series. */
ss_status ss_table_select(ss_reader *r, ss_error *err);

/* Takes account of the current row. */
void ss_watch_row(ss_reader *r);

/* Adds the warnings that the rows so far call for. */
void ss_review(ss_reader *r);

ss_status ss_read_text(ss_reader *r, double *x, size_t capacity, size_t *count, ss_error *err);
ss_status ss_read_binary(ss_reader *r, double *x, size_t capacity, size_t *count, ss_error *err);
ss_status ss_read_capture(ss_reader *r, double *x, size_t capacity, size_t *count, ss_error *err);

/* Makes the next packet of a capture the current row, as ss_table_next_row() does for text. */
ss_status ss_capture_next_row(ss_reader *r, bool wait, ss_line_kind *kind, ss_error *err);
double ss_capture_value(const ss_reader *r, size_t column);

#endif
