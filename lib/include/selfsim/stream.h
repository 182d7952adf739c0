/* Reading and writing the sample streams and tables of selfsim-formats(5). */
#ifndef SELFSIM_STREAM_H
#define SELFSIM_STREAM_H

#include <selfsim/base.h>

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

/* Returns a cell of the current row as text, which lasts until the next call. */
const char *ss_reader_text(ss_reader *reader, size_t column);

/* Returns the number of the line, or of the packet, that was read last. */
uint64_t ss_reader_line(const ss_reader *reader);

typedef struct ss_writer ss_writer;

/* Describes the settings that a writer takes. */
const ss_method *ss_writer_method(void);

/* Makes a writer of samples. `name` is for messages. The descriptor stays the caller's to close. */
ss_status ss_writer_new(ss_writer **writer, int fd, const char *name, const ss_setting *settings,
                        ss_error *err);

/* Releases a writer, which may be NULL. */
void ss_writer_free(ss_writer *writer);

/* Writes n samples. It keeps nothing back, so there is nothing to flush. */
ss_status ss_writer_write(ss_writer *writer, const double *x, size_t n, ss_error *err);

/* Writes all the bytes, or fails with SS_IO or SS_CLOSED. `name` is for messages. */
ss_status ss_write_bytes(int fd, const char *name, const void *bytes, size_t length, ss_error *err);

/* Returns the bytes in the UTF-8 character at `text`, or 0 if none starts there. */
size_t ss_utf8_length(const char *text, size_t available);

SS_END_DECLS
#endif
