/* Reading and writing the sample streams and tables of selfsim(5). */
#ifndef SELFSIM_STREAM_H
#define SELFSIM_STREAM_H

#include <selfsim/base.h>

SS_BEGIN_DECLS

typedef struct ss_reader ss_reader;

/* The settings that a reader takes. */
const ss_method *ss_reader_method(void);

/* Reads enough of `fd` to know its form. `name` is for messages. The descriptor stays the
 * caller's to close. */
ss_status ss_reader_new(ss_reader **reader, int fd, const char *name, const ss_setting *settings,
                        ss_error *err);
void ss_reader_free(ss_reader *reader);

/* At least one sample, and no more than have arrived; a count of 0 is the end. An input with no
 * samples at all is an error. */
ss_status ss_reader_read(ss_reader *reader, double *x, size_t capacity, size_t *count,
                         ss_error *err);

/* The rest of the series or, unless `most` is 0, that much of it; to be released with free(). More
 * than max-samples is an error. */
ss_status ss_reader_read_all(ss_reader *reader, size_t most, double **x, size_t *n, ss_error *err);

/* The next thing that the user should be told of the input so far, or NULL. */
const char *ss_reader_warning(ss_reader *reader);

/* Text can be read as a table instead. Binary input has no columns. They count from 0 here, and
 * a column with no name has "". */
size_t ss_reader_columns(const ss_reader *reader);
const char *ss_reader_column_name(const ss_reader *reader, size_t column);

/* The column with this name, or this number counting from 1. NULL asks for the one that
 * ss_reader_read() would use. */
ss_status ss_reader_find_column(ss_reader *reader, const char *name, size_t *column, ss_error *err);

/* Makes this column the series, before any of it is read. */
void ss_reader_select(ss_reader *reader, size_t column);

ss_status ss_reader_next_row(ss_reader *reader, bool *found, ss_error *err);

/* A cell of the current row. A missing number that is to be skipped is NaN. The text lasts until
 * the next call. */
ss_status ss_reader_number(ss_reader *reader, size_t column, double *value, ss_error *err);
const char *ss_reader_text(ss_reader *reader, size_t column);

/* The number of the line read last. */
uint64_t ss_reader_line(const ss_reader *reader);

typedef struct ss_writer ss_writer;

const ss_method *ss_writer_method(void);
ss_status ss_writer_new(ss_writer **writer, int fd, const char *name, const ss_setting *settings,
                        ss_error *err);
void ss_writer_free(ss_writer *writer);

/* Keeps nothing back, so there is nothing to flush. */
ss_status ss_writer_write(ss_writer *writer, const double *x, size_t n, ss_error *err);

/* Writes all the bytes, or fails with SS_IO or SS_CLOSED. */
ss_status ss_write_bytes(int fd, const char *name, const void *bytes, size_t length, ss_error *err);

/* The bytes in the UTF-8 character at `text`, or 0 if none starts there. */
size_t ss_utf8_length(const char *text, size_t available);

SS_END_DECLS
#endif
