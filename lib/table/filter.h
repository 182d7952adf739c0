/* The setting `where`, which picks rows by what some of their cells hold. */
#ifndef SS_TABLE_FILTER_H
#define SS_TABLE_FILTER_H

#include "table/columns.h"

enum { SS_MOST_CONDITIONS = 16 };

typedef struct {
    char name[SS_NAME_SIZE], value[256];
    double number;   /* the value, or NaN */
    ptrdiff_t place; /* of the column: from 0, or from -1 at the right */
} ss_condition;

/* Starts zeroed. A row is taken if, in each column named, it has one of the values given. */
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

#endif
