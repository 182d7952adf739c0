/* The fields of a line. */
#ifndef SS_TABLE_FIELDS_H
#define SS_TABLE_FIELDS_H

#include <selfsim/base.h>

/* As a delimiter: any run of blanks; or, for aligned headings, a tab or two blanks. */
enum { SS_BLANKS = ' ', SS_WIDE_BLANKS = '_' };

typedef struct {
    const char *text; /* without padding or quotes */
    size_t length;
    bool quoted;
} ss_field;

typedef struct {
    ss_field *field;
    size_t count, capacity;
} ss_fields;

/* Stops at a comment. */
ss_status ss_split(ss_fields *row, const char *text, size_t length, char delimiter, ss_error *err);

/* The count without the empty fields at the end. */
size_t ss_fields_used(const ss_fields *row);

/* Whether any field of a row passes the test. */
bool ss_row_has(const ss_fields *row, bool (*test)(ss_field));

/* The value of a field that is written name=value or name>value; any other field as it is. */
ss_field ss_without_label(ss_field field);

/* Leaves only the value, if the field has this name. */
void ss_remove_label(ss_field *field, const char *name);

/* Copies the field as UTF-8, taking bytes that are not for Latin-1. */
void ss_field_copy(ss_field field, char *to, size_t size);

#endif
