/* What is known of a text as a table, and which of its columns and rows the caller reads. */
#pragma once

#include "data/axis.h"
#include "data/warnings.h"
#include "table/cell.h"
#include "table/dates.h"

/* Whether the points in a column may separate thousands, as in 860 and 20.741. */
typedef struct {
    bool settled; /* they are decimal points, or it is too late to doubt it */
    size_t seen;
    double largest_whole, least_pointed;
    bool ends_in_zero;
    char pointed[12]; /* an example */
    uint64_t line;    /* where the doubt arose, or 0 */
} ss_thousands;

/* Fails if the numbers may have thousands, once there are enough of them or the input has ended. */
ss_status ss_thousands_check(const ss_thousands *t, const ss_source *source, bool ended,
                             ss_error *err);

/* Whether a column holds a sum of its values, which would pass for one more sample. */
typedef struct {
    uint64_t count;
    double sum, largest, first;
    uint64_t first_line;
    uint64_t place, line; /* of the last value that was the sum of those before it, or 0 */
    bool is_exact;        /* in too many digits for chance */
} ss_running_total;

/* Takes account of values that stand on consecutive lines. */
void ss_add_to_total(ss_running_total *t, const double *x, size_t n, uint64_t first_line);

bool ss_is_total_of(const ss_running_total *t, double value);

/* Warns if it does, once the input has ended. */
void ss_review_totals(const ss_running_total *t, ss_warnings *warnings);

enum { SS_NAME_SIZE = 128, SS_HEADERS = 3, SS_MOST_COLUMNS = 4096 };

typedef enum { SS_COLUMN_EMPTY, SS_COLUMN_NUMBERS, SS_COLUMN_TIMES, SS_COLUMN_TEXT } ss_column_kind;

typedef enum { SS_NO_UNITS, SS_UNITS_INSIDE, SS_UNITS_BESIDE } ss_unit_place;

typedef enum {
    SS_NO_DATES,
    SS_DATES_WRITTEN,
    SS_DATES_STATED,  /* by the setting `time-format` */
    SS_DATES_COMPACT, /* these and the next are numbers too */
    SS_DATES_DAY_NUMBERS
} ss_date_form;

/* How a column's dates or times of day are written. */
typedef struct {
    ss_date_form form;
    size_t before, after; /* the cells beside its own that belong to each */
    ptrdiff_t day_apart;  /* how far to the right the date of a time of day is, if not beside it */
    unsigned orders;      /* those that the first rows allow */

    /* Of numbers that may be a spreadsheet's days, whether or not they are taken to be. */
    bool may_be_days, look_like_days;
    int decimals;
} ss_date_style;

typedef struct {
    ss_column_kind kind;
    char name[SS_HEADERS][SS_NAME_SIZE]; /* from each line that could be the header, last first */
    char example[104];                   /* its first cell */
    char label[40];                      /* the name, if its cells are written name=value */
    bool has_lists;                      /* a cell may hold a whole series */
    /* If the first rows are taken for times: */
    bool is_like_epoch; /* they step as times since 1970 do */
    bool is_uneven, has_repeats, mostly_rises;
    bool only_rises; /* as a counter does, which may wrap now and then */

    bool is_constant;    /* in the first rows */
    bool has_codes;      /* some of their numbers are names, as 007 is */
    bool may_gain_units; /* it has held only zeros and missing values, which need none */
    ss_unit_place units;
    ss_date_style dates;

    bool is_key;       /* it tells kinds of row apart; see the setting `keys` */
    bool is_asked_for; /* the caller has looked it up */
    bool from_right;   /* where its place in a row is in doubt, it counts from the end */
    bool is_counter;

    ss_number_style style;
    ss_thousands thousands;
    ss_running_total totals;
    char first_unit[SS_UNIT_SIZE];
    double previous; /* the last value read, or NaN */
} ss_column;

/* The layouts whose rows are of several kinds, and which say so in a known column. */
typedef enum { SS_ANY_TABLE, SS_SIMULATOR_EVENTS, SS_OMNET_VECTORS } ss_dialect;

typedef struct {
    char delimiter;                    /* 0 until it is stated or guessed */
    ss_number_style style;             /* likewise */
    char time_format[SS_LONGEST_DATE]; /* "" unless it is stated */
    unsigned stated_orders;            /* of dates, or 0 */
    ss_zone zone;

    size_t columns; /* 0 if there is no data */
    ss_column *column;
    size_t headers;
    size_t words; /* the columns up to the last that holds text */
    ss_dialect dialect;
    bool first_column_rises, has_labels, has_frame_types;
    bool has_packet_lines;       /* of our own, which have a time, a size and any marks */
    char marked_header[512];     /* the start of a comment such as Zeek's #fields, or "" */
    char variable[SS_NAME_SIZE]; /* the first that Octave saved in the text, or "" */
    ss_series_unit title_unit;   /* that a line above the data names */
    ss_axis axis;                /* that a comment above the data states */
} ss_layout;

static inline bool ss_takes_marked_row(const ss_layout *layout, const ss_fields *row)
{
    return layout->column->kind == SS_COLUMN_TEXT &&
           ss_is_marked_row(row, layout->columns, layout->delimiter);
}

/* Why a column is thought to hold the times of the rows. */
typedef enum { SS_NOT_TIMED, SS_TIMED_BY_PLACE, SS_TIMED_BY_NAME, SS_TIMED_SURELY } ss_timing;

ss_timing ss_timing_of(const ss_layout *layout, size_t column);

/* Finds the likeliest column of times, when the column `values` is read, or SIZE_MAX if none is. */
ss_timing ss_find_times(const ss_layout *layout, size_t values, size_t *column);

/* Whether the numbers in a column count from 1970. */
bool ss_counts_from_1970(const ss_column *column);

/* Counts the columns of numbers beside that of the times, if any, and gives the last. */
size_t ss_count_values(const ss_layout *layout, size_t times, size_t *column);

/* The unit that a column's headings name, or else the titles. Sizes with none are in bytes. */
ss_series_unit ss_unit_of_column(const ss_layout *layout, size_t column);

/* As ss_reader_has_events() and ss_reader_find_sizes(). */
bool ss_lists_events(const ss_layout *layout);
bool ss_find_sizes(const ss_layout *layout, size_t *column);

bool ss_same_name(const char *a, const char *b, bool any_case);

/* Whether one of a heading's words is in such a list as ss_is_among() takes. */
bool ss_heading_has(const char *heading, const char *words);

/* Whether a heading is one such as "time", one such as "date", or one such as "host". */
bool ss_names_times(const char *heading);
bool ss_names_dates(const char *heading);
bool ss_names_series(const char *heading);

/* Whether its heading and its first rows both say that a column is a counter. */
bool ss_is_surely_counter(const ss_column *column);

/* By its name, by its number from 1, or by its number from -1 at the right. */
ss_status ss_find_column(ss_layout *layout, const ss_source *source, const char *name,
                         size_t *column, ss_error *err);

/* How a setting names a column: by its name if that is one plain word, or else by its number. */
void ss_refer_to_column(const ss_layout *layout, size_t column, char *to, size_t size);

/* Says which settings settle a number such as 1,234. */
ss_status ss_refuse_ambiguous(const ss_source *source, ss_field field, bool maybe_columns,
                              ss_error *err);

/* Which columns of a table the caller reads. Only the first four members are set at the start. */
typedef struct {
    ss_layout *layout;
    const ss_source *source;
    char name[SS_NAME_SIZE]; /* the setting `column` */
    bool counting;           /* the setting `counter` */

    bool as_events;           /* the rows are events, and not a series */
    bool is_made, whole_rows; /* the series is every field in turn ... */
    size_t column;            /* ... or this column */
    bool is_implied;          /* by the table, which has times beside it */

} ss_choice;

/* How many columns the setting `column` says that there are at least; 0 if it names none. */
size_t ss_columns_implied(const ss_choice *c);

/* Decides which fields make the series, unless that has been done. */
ss_status ss_choose_series(ss_choice *c, ss_error *err);

/* As ss_reader_select() and ss_reader_find_column(). */
void ss_select_column(ss_choice *c, size_t column);
ss_status ss_choose_column(ss_choice *c, const char *name, size_t *column, ss_error *err);

enum { SS_MOST_CONDITIONS = 16 };

typedef struct {
    char name[SS_NAME_SIZE], value[256];
    double number;   /* the value, or NaN */
    ptrdiff_t place; /* of the column: from 0, or from -1 at the right */
} ss_condition;

/* The setting `where`. A row is taken if, in each column named, it has one of the values given. */
typedef struct {
    size_t count;
    ss_condition condition[SS_MOST_CONDITIONS];
    bool is_bound;      /* the conditions have their places, and are in force */
    bool numbered_rows; /* only rows that start with a digit are data */
} ss_filter;

/* Adds COLUMN=VALUE, or several of those between commas. */
ss_status ss_filter_add(ss_filter *f, const char *text, ss_error *err);

/* Finds the columns. */
ss_status ss_filter_bind(ss_filter *f, ss_layout *layout, const ss_source *source, ss_error *err);

bool ss_filter_takes(const ss_filter *f, const ss_fields *row);

static inline bool ss_filter_is_active(const ss_filter *f)
{
    return f->is_bound || f->numbered_rows;
}

/* Works out the layout from the first lines, by the guesses of guess/guesses.h.
 * The layout starts with what was stated of its delimiter and style. `columns_needed` is 0 if no
 * column is chosen. Leaves the source at the first row, and the filter bound to its columns. */
ss_status ss_find_layout(ss_source *source, size_t columns_needed, ss_layout *layout,
                         ss_filter *filter, ss_warnings *warnings, ss_error *err);
