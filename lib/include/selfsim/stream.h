/* Reading and writing the sample streams and tables of selfsim-formats(5). */
#ifndef SELFSIM_STREAM_H
#define SELFSIM_STREAM_H

#include <selfsim/units.h>

SS_BEGIN_DECLS

typedef struct ss_reader ss_reader;

/* Describes the settings that a reader takes. The setting `where` may be given several times. */
const ss_method *ss_reader_method(void);

/* Makes a reader, and reads enough of `fd` to know its form. `name` is for messages. The descriptor
 * stays the caller's to close. */
ss_status ss_reader_new(ss_reader **reader, int fd, const char *name, const ss_setting *settings,
                        ss_error *err);

/* Releases a reader, which may be NULL. */
void ss_reader_free(ss_reader *reader);

/* Gives the axis of the series: what the input says, and then what the settings `slot` and
 * `sample-unit` add. It fails if the two disagree. To know the axis it reads ahead, and keeps those
 * samples for the next function. Choose the column first. */
ss_status ss_reader_axis(ss_reader *reader, ss_axis *axis, ss_error *err);

/* Reads at least one sample into x, and no more than have arrived. A count of 0 is the end. An
 * input with no samples at all is an error. */
ss_status ss_reader_read(ss_reader *reader, double *x, size_t capacity, size_t *count,
                         ss_error *err);

/* Reads the rest of the series or, unless `most` is 0, that much of it. The caller releases x with
 * free(). A series longer than the setting `max-samples` is an error. */
ss_status ss_reader_read_all(ss_reader *reader, size_t most, double **x, size_t *n, ss_error *err);

/* Returns the next thing that the user should be told of the input so far, or NULL. The text
 * belongs to the reader. Warnings about the input as a whole come at its end. */
const char *ss_reader_warning(ss_reader *reader);

/* Says that the caller stops before the end of the input, so that those warnings come now. */
void ss_reader_conclude(ss_reader *reader);

/* What can be wrong with the rows of an input. */
typedef enum {
    SS_FLAW_NONE,          /* the text of the warning says all that is known */
    SS_FLAW_MIXED_ROWS,    /* a column tells rows of several kinds apart */
    SS_FLAW_NEW_VARIABLE,  /* another saved variable begins */
    SS_FLAW_RESTART,       /* the time starts again */
    SS_FLAW_DISORDER,      /* the rows are not in order of time */
    SS_FLAW_REPEATS,       /* several rows have one time */
    SS_FLAW_NEW_STEP,      /* the time from row to row changes */
    SS_FLAW_GAPS,          /* some times have no row */
    SS_FLAW_TOTAL,         /* one of the last rows holds the sum of those above it */
    SS_FLAW_JOINED_FRAMES, /* a network card joined frames that were apart on the wire */
} ss_flaw_kind;

/* What a reader saw, from which a program can advise its user. Columns are named as a setting would
 * name them. Times are in seconds. */
typedef struct {
    ss_flaw_kind kind;
    bool spoils;   /* the samples are wrong, unless the user knows better */
    uint64_t line; /* where it first shows */
    char key[160]; /* a value for the setting `where` that picks one kind of row, or "" */

    /* The rest is set from SS_FLAW_RESTART to SS_FLAW_GAPS. */
    char times[40], values[40]; /* the column of times, and the one that is read */
    const char *time_unit;      /* the unit of its numbers, or NULL for seconds */
    double step;                /* the width of bins that the rows fit, or 0 if none is known */
    double origin;              /* where those bins start, or NaN for the first time */
    double span; /* from the earliest time to the latest, or 0 if they are in order */
} ss_flaw;

/* Returns what lies behind the warning that ss_reader_warning() gave last, or behind a failure with
 * the cause SS_CAUSE_MIXED_ROWS. It is never NULL, and it belongs to the reader. */
const ss_flaw *ss_reader_flaw(const ss_reader *reader);

/* What a table's column of times says of its rows. */
typedef struct {
    double step;  /* the seconds from one row to the next */
    double start; /* the first time, in seconds since 1970, or NaN if the times have no date */
    bool unit_is_assumed; /* the times are bare numbers, which are taken to be seconds */
    double jitter;        /* the most by which a row came early or late, as a share of the step */
} ss_row_clock;

/* Returns that for the series so far, or NULL if its rows have no times that step evenly. It
 * belongs to the reader. */
const ss_row_clock *ss_reader_clock(ss_reader *reader);

/* What the unit in a column's cells, beside them or in its heading says of the series. */
typedef struct {
    /* The bytes or the events a second that a sample of 1 stands for. It is NaN if the series seems
     * to be in a unit that is not known, and 0 if nothing says that it is a rate. */
    double rate;
    bool is_in_cells;  /* the cells have units, whose prefixes the reader has multiplied out */
    bool is_increment; /* the cells are the readings of a counter */
    char
        name[SS_UNIT_NAME_SIZE]; /* the unit of the samples, for the setting `sample-unit`, or "" */
} ss_series_unit;

/* Returns that, once a sample has been read. It is never NULL, and it belongs to the reader. */
const ss_series_unit *ss_reader_unit(ss_reader *reader);

/* Returns whether the format of the input is one of packets: a capture, or a simulator's trace. */
bool ss_reader_has_packets(const ss_reader *reader);

/* Returns whether the input is a list of events, and not a series. That is so of packets, and of a
 * table whose first times are uneven. */
bool ss_reader_has_events(const ss_reader *reader);

/* Returns whether it is a log of network flows, each of which has a protocol and lasts some time.
 */
bool ss_reader_has_flows(const ss_reader *reader);

/* Returns whether its headings show a column of the times that requests take to serve, and if so
 * gives that column. */
bool ss_reader_find_service(const ss_reader *reader, size_t *column);

/* Returns whether its headings show the source and the destination of each flow, and if so gives
 * those two columns. */
bool ss_reader_find_ends(const ss_reader *reader, size_t column[2]);

/* Finds the column that holds the sizes of those events. It returns false if none plainly does. */
bool ss_reader_find_sizes(const ss_reader *reader, size_t *column);

/* Returns the number of columns. Text and captures can be read as tables, row by row; binary
 * samples have no columns. The functions below count columns from 0. */
size_t ss_reader_columns(const ss_reader *reader);

/* Returns a column's name, or "" if it has none. The text belongs to the reader. */
const char *ss_reader_column_name(const ss_reader *reader, size_t column);

/* Finds the column with this name, or with this number counting from 1, or from -1 at the right.
 * NULL asks for the one that ss_reader_read() would use. */
ss_status ss_reader_find_column(ss_reader *reader, const char *name, size_t *column, ss_error *err);

/* Makes this column the series, before any of it is read. */
void ss_reader_select(ss_reader *reader, size_t column);

/* Moves to the next row. At the end of the input, `found` is false. */
ss_status ss_reader_next_row(ss_reader *reader, bool *found, ss_error *err);

/* Reads a cell of the current row as a number. A value that is to be skipped is NaN. */
ss_status ss_reader_number(ss_reader *reader, size_t column, double *value, ss_error *err);

/* Returns a cell of the current row as text, which lasts until the next call. Before any row
 * has been read, it is the start of the column's first cell. */
const char *ss_reader_text(ss_reader *reader, size_t column);

/* Returns the number of the line, or of the packet, that was read last. */
uint64_t ss_reader_line(const ss_reader *reader);

/* Returns how many comments, blank lines and repeated headers have stood among the rows so far. */
uint64_t ss_reader_breaks(const ss_reader *reader);

typedef struct ss_writer ss_writer;

/* Describes the settings that a writer takes. */
const ss_method *ss_writer_method(void);

/* Makes a writer of samples. `name` is for messages. The descriptor stays the caller's to close. */
ss_status ss_writer_new(ss_writer **writer, int fd, const char *name, const ss_setting *settings,
                        ss_error *err);

/* Releases a writer, which may be NULL. */
void ss_writer_free(ss_writer *writer);

/* Gives the series an axis, which the format bin always keeps, and text keeps if its unit is a
 * size or a rate other than bytes. Call it before the first write. */
void ss_writer_set_axis(ss_writer *writer, const ss_axis *axis);

/* Says how many samples will be written, or with 0 that this is not known. Only the format npy
 * cares, and only if the descriptor cannot be rewound: the count must then be given, and kept to.
 * Call it before the first write. */
ss_status ss_writer_expect(ss_writer *writer, uint64_t count, ss_error *err);

/* Writes n samples. It keeps nothing back, so there is nothing to flush. */
ss_status ss_writer_write(ss_writer *writer, const double *x, size_t n, ss_error *err);

/* Writes all the bytes, or fails with SS_IO or SS_CLOSED. `name` is for messages. */
ss_status ss_write_bytes(int fd, const char *name, const void *bytes, size_t length, ss_error *err);

SS_END_DECLS
#endif
