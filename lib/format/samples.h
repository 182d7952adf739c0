/* Binary samples: a bin stream, bare f64 or f32, or a .npy file. */
#ifndef SS_FORMAT_SAMPLES_H
#define SS_FORMAT_SAMPLES_H

#include "data/axis.h"
#include "format/format.h"

/* Five letters, the format version, and the two bytes that make a little-endian NaN. */
#define SS_MAGIC "SSBIN\x02\xf8\x7f"

/* From version 2 the axis follows as a line of text, in words of six bytes and these two. */
#define SS_AXIS_NAN "\xf9\x7f"

enum { SS_MAGIC_SIZE = 8, SS_MAGIC_LETTERS = 5, SS_AXIS_BYTES = 6 };

typedef struct {
    char kind; /* 'f' for floating point, 'i' for signed and 'u' for unsigned integers */
    size_t size;
    bool big_endian;
} ss_sample_type;

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "samples are copied as they are");

struct ss_samples {
    ss_source *source;
    ss_value_rules *rules;
    ss_sample_type type;
    bool is_counted; /* a header has said how many are left */
    uint64_t left, taken;
    double previous;
    ss_axis axis;
    bool has_axis, is_in_axis; /* the first has been read; one is being read */
    char axis_text[SS_AXIS_TEXT_SIZE];
    size_t axis_length;
    ss_i128 *exact; /* NULL, or room for integers as they are, since a double holds only 53 bits */
};

/* Sets up for doubles, or for floats if those were stated. */
ss_samples ss_samples_of(ss_source *source, ss_stated_format stated, ss_value_rules *rules);

/* The header for so many doubles. Its size does not depend on the count. */
enum { SS_NPY_HEADER_SIZE = 128 };
void ss_make_npy_header(uint64_t count, char header[SS_NPY_HEADER_SIZE]);

/* As ss_reader_read(). */
ss_status ss_read_samples(ss_samples *s, double *x, size_t capacity, size_t *count, ss_error *err);

#endif
