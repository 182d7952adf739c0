/* The public reader, which only holds the parts together. reader.c opens it, and reading.c,
 * events.c and marks.c call on those parts, none of which knows of the reader. */
#pragma once

#include "data/order.h"
#include "format/capture.h"
#include "table/table.h"

enum { SS_CAPTURE_TIME, SS_CAPTURE_SIZE, SS_CAPTURE_COLUMNS };

struct ss_reader {
    const ss_format *format;
    ss_source source;
    ss_warnings warnings;
    ss_value_rules rules;
    ss_layout layout; /* of text or a capture; other input has no columns */
    ss_choice choice;

    /* The form of the input says which of these is in use. */
    ss_samples samples;
    ss_table table;
    ss_packet_input packets;
    ss_events captured; /* of a capture that is read as a table; the first is the current row */

    ss_placing placing; /* in use if it has a table */
    ss_axis stated;     /* by the settings */
    bool has_stated_unit;
    int meaning; /* these three are settings */
    bool flips, keeps_holes;

    /* The samples that were read to settle the axis, and have not been given yet. */
    double *ahead;
    size_t ahead_first, ahead_end, ahead_capacity;
    ss_status ahead_status;
    ss_error ahead_error;
    bool is_under_way; /* it is too late to read ahead */

    size_t max_samples;
    uint64_t samples_read, next_review;
    bool concluded;

    ss_series_unit unit;
    char *text; /* as long as a line */
};

/* Reads the increments of a timed column that is surely a counter, though no setting says so. */
void ss_notice_counter(ss_reader *r, size_t column);

/* Applies the setting `flip`. */
ss_status ss_flip(const ss_reader *r, double *x, size_t n, ss_error *err);

/* Takes events from any kind of input, in the order in which they come. */
typedef struct {
    ss_reader *reader;
    ss_event_source *source; /* what the events are put in order through */
    bool gaps, is_binned, as_series, is_weighted, has_dates;
    bool has_bare_times; /* they are numbers, and so are no dates */
    ss_time_unit unit;
    size_t time_column, weight_column;
    ss_ticks clock, last_poll;
    uint64_t records;

    ss_marks marks;
    size_t mark_column[SS_MOST_MARKS];

    /* Of flows, whose only mark is the seconds that they last. */
    ss_lives lives;
    bool has_ends;    /* their column has the times at which they end */
    double life_unit; /* in seconds; of service times too */

    bool has_hosts; /* the two marks are a source and a destination */
    bool weighs_service;
    size_t service_mark; /* past the last mark if none is the service time */
} ss_event_reader;

/* The first four members must have been set, and it fills in the source. `weight` names a column,
 * or is NULL to count events. `unit` is NULL unless it was stated. */
ss_status ss_open_events(ss_event_reader *e, const char *weight, const ss_time_unit *unit,
                         ss_error *err);

/* Gives each event the marks in these columns, which stand between commas. */
ss_status ss_choose_marks(ss_event_reader *e, const char *names, ss_error *err);

/* Or makes them flows, by one of these columns. If both are NULL, it looks for such a column.
 * `unit` is NULL unless it was stated. Writes the setting that names the column. */
ss_status ss_choose_lives(ss_event_reader *e, const char *duration, const char *end,
                          const ss_time_unit *unit, char *setting, size_t size, ss_error *err);

/* As ss_trace_set_service(). */
ss_status ss_choose_service(ss_event_reader *e, const char *name, const ss_time_unit *unit,
                            bool *is_guess, ss_error *err);

/* Puts the marks of the current row where its event will go. `time` is in the unit of the table.
 * `known` becomes false if one is missing. */
ss_status ss_read_marks(ss_event_reader *e, ss_events *to, ss_ticks time, bool *known,
                        ss_error *err);
