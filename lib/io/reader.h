#ifndef SS_IO_READER_H
#define SS_IO_READER_H

#include "io/binary.h"
#include "io/layout.h"

#include <selfsim/stream.h>

typedef enum { SS_MISSING_ERROR, SS_MISSING_SKIP, SS_MISSING_ZERO, SS_MISSING_PREVIOUS } ss_missing;

typedef enum {
    SS_NOTE_TITLE,
    SS_NOTE_ROWS,
    SS_NOTE_BLANK,
    SS_NOTE_MIXED,
    SS_NOTE_MISSING,
    SS_NOTE_LAST_BIN,
    SS_NOTES
} ss_note;

struct ss_reader {
    ss_source source;
    ss_format format;
    ss_missing missing;
    size_t max_samples;
    uint64_t samples, missing_count, missing_told;
    double previous;

    ss_layout layout;
    char chosen[SS_NAME_SIZE]; /* the setting `column` */
    size_t last_column_used;
    ss_fields row;
    size_t next_field;
    bool selected, whole_rows; /* the series is every field in turn ... */
    size_t column;             /* ... or this column */
    uint64_t blank_line;
    char text[256];

    bool noted[SS_NOTES], told[SS_NOTES];
    ss_error note[SS_NOTES];
};

/* Keeps the first warning of each kind. */
void ss_reader_note(ss_reader *r, ss_note kind, uint64_t line, const char *text);

/* Applies the rule for missing values: NaN means skip. The caller adds the place to a message. */
ss_status ss_reader_replace_missing(ss_reader *r, double previous, double *value, ss_error *err);

/* As ss_reader_next_row(); unless `wait`, it gives SS_LINE_STALLED where it would have to read. */
ss_status ss_table_next_row(ss_reader *r, bool wait, ss_line_kind *kind, ss_error *err);

/* A field of the current row; empty if the row is short. */
ss_field ss_table_field(const ss_reader *r, size_t column);

/* A cell's value, or the error that it calls for. `style` and `previous` are kept up to date. */
ss_status ss_table_value(ss_reader *r, ss_field field, ss_cell *cell, ss_number_style *style,
                         double *previous, ss_error *err);

/* Decides which fields make the series. */
ss_status ss_table_select(ss_reader *r, ss_error *err);

ss_status ss_read_text(ss_reader *r, double *x, size_t capacity, size_t *count, ss_error *err);
ss_status ss_read_binary(ss_reader *r, double *x, size_t capacity, size_t *count, ss_error *err);

#endif
