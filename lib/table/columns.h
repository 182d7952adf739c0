/* What is known of a text as a table, and how its columns are named. */
#ifndef SS_TABLE_COLUMNS_H
#define SS_TABLE_COLUMNS_H

#include "stream/source.h"
#include "table/cell.h"
#include "table/dates.h"
#include "table/quantity.h"
#include "table/thousands.h"
#include "table/totals.h"
#include "table/zone.h"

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
} ss_date_habit;

typedef struct {
    ss_column_kind kind;
    char name[SS_HEADERS][SS_NAME_SIZE]; /* from each line that could be the header, last first */
    char example[104];                   /* its first cell */
    char label[40];                      /* the name, if its cells are written name=value */
    bool has_lists;                      /* a cell may hold a whole series */
    bool is_constant;                    /* in the first rows */
    bool may_gain_units; /* it has held only zeros and missing values, which need none */
    ss_unit_place units;
    ss_date_habit dates;

    bool is_key;       /* it tells kinds of row apart; see the setting `keys` */
    bool is_asked_for; /* the caller has looked it up */
    bool from_right;   /* its place counts from the end of each row */
    bool is_counter;

    ss_number_style style;
    ss_thousands thousands;
    ss_totals totals;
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
    ss_dialect dialect;
    bool first_column_rises, has_labels, has_frame_types;
    uint64_t last_title;         /* the line above the data */
    char marked_header[512];     /* the start of a comment such as Zeek's #fields, or "" */
    char variable[SS_NAME_SIZE]; /* the first that Octave saved in the text, or "" */
} ss_layout;

bool ss_has_text_column(const ss_layout *layout);

bool ss_same_name(const char *a, const char *b, bool any_case);

/* Whether a heading has one of these words, in any case. The list ends with NULL. */
bool ss_heading_has(const char *heading, const char *const *words);

/* Whether a heading is one such as "time", one such as "date", or one such as "host". */
bool ss_names_times(const char *heading);
bool ss_names_dates(const char *heading);
bool ss_names_series(const char *heading);

/* Whether a row has words beyond the last column, which cannot have shifted its other cells. */
bool ss_has_spare_words(const ss_layout *layout, const ss_fields *row);

/* By its name, by its number from 1, or by its number from -1 at the right. */
ss_status ss_find_column(ss_layout *layout, const ss_source *source, const char *name,
                         size_t *column, ss_error *err);

/* Fails with the problem and a list of the columns. */
ss_status ss_refuse_with_columns(const ss_layout *layout, const ss_source *source,
                                 const char *problem, ss_error *err);

/* How a setting names a column: by its name if that is one plain word, or else by its number. */
void ss_refer_to_column(const ss_layout *layout, size_t column, char *to, size_t size);

/* Says which settings settle a number such as 1,234. */
ss_status ss_refuse_ambiguous(const ss_source *source, ss_field field, bool maybe_columns,
                              ss_error *err);

#endif
