/* What the reader and the writers know of each format. formats.c lists them. */
#pragma once

#include "data/axis.h"
#include "data/events.h"
#include "data/rules.h"
#include "data/source.h"

/* The choices of the setting `from`. */
typedef enum {
    SS_FROM_TEXT,
    SS_FROM_BIN,
    SS_FROM_F64,
    SS_FROM_F32,
    SS_FROM_NS2,
    SS_FROM_NS3
} ss_stated_format;

/* The first bytes of an input, which each format is asked in turn to claim. */
typedef struct {
    ss_source *source;
    ss_stated_format stated;
    ss_status status; /* of the first failure, after which nothing is read */
    ss_error *err;
} ss_opening;

typedef struct ss_samples ss_samples;
typedef struct ss_packet_input ss_packet_input;
typedef struct ss_packet_writer ss_packet_writer;

typedef enum { SS_FORM_SAMPLES, SS_FORM_TEXT, SS_FORM_CAPTURE, SS_FORM_RECORDS } ss_input_form;

typedef struct {
    /* For a format that is read. */
    ss_claim (*claim)(ss_opening *o);
    ss_input_form form;

    /* For samples, if they have a header. */
    ss_status (*open_samples)(ss_samples *samples, ss_error *err);

    /* For captures and records, of which only `read` is needed. */
    size_t own_size;
    ss_status (*open)(ss_packet_input *p, ss_error *err);
    ss_status (*read)(ss_packet_input *p, ss_event_request *request, ss_error *err);
    void (*release)(ss_packet_input *p);

    /* For a simulator's list of packets, which is never a series, and whose columns are fixed. */
    struct {
        const char *columns; /* in words */
        size_t time_column, size_column;
        const char *time_unit;
        bool holds_gaps;
    } fixed;

    /* For a format of packets that is written. `put` takes times in these steps. */
    int64_t steps_per_second;
    void (*start)(ss_packet_writer *w); /* puts a header, or is NULL */
    ss_status (*put)(ss_packet_writer *w, uint64_t time, uint32_t size, ss_error *err);
    bool counts_from_zero; /* it has no room for the setting `start` */
} ss_format;

extern const ss_format ss_pcap_format, ss_pcapng_format, ss_npy_format, ss_foreign_format,
    ss_bin_format, ss_bare_format, ss_ns2_format, ss_ns3_format, ss_mahimahi_format,
    ss_mooncake_format, ss_text_format;

/* Finds the format of an input from its first bytes, and from what was stated. */
ss_status ss_find_format(ss_source *source, ss_stated_format stated, const ss_format **format,
                         ss_error *err);

/* The choices of the setting `to` for packets, and the format of each. */
#define SS_PACKET_FORMATS "text|ns2|ns3|pcap|mahimahi|mooncake"
const ss_format *ss_packet_format(int choice);

/* Whether the input has this many bytes. */
static inline bool ss_has_bytes(ss_opening *o, size_t count)
{
    if (o->status == SS_OK)
        o->status = ss_source_want(o->source, count, o->err);
    return ss_source_unread(o->source) >= count;
}

/* Waits for more only while the bytes so far match, so that a slow writer of text is not held up.
 */
static inline bool ss_opens_with(ss_opening *o, const char *bytes, size_t length)
{
    size_t i = 0;
    while (i < length && ss_has_bytes(o, i + 1) && o->source->data[i] == bytes[i])
        i++;
    return i == length;
}

#define SS_OPENS_WITH(opening, literal) ss_opens_with(opening, literal, sizeof(literal) - 1)

/* Says why the input cannot be read, and returns SS_DAMAGED. */
static inline ss_claim ss_refuse_input(ss_opening *o, ss_cause cause, const char *why)
{
    if (o->status == SS_OK)
        o->status = SS_FAIL_BECAUSE(o->err, SS_BAD_DATA, cause, "%s: %s", o->source->name, why);
    return SS_DAMAGED;
}

/* Claims any input as text, and has the source decode it as its byte-order mark says. */
ss_claim ss_claim_text(ss_opening *o);

/* Claims an input in a binary format that was stated, and has no mark of its own. */
ss_claim ss_claim_unmarked(ss_opening *o, ss_stated_format format);

/* Binary samples: a bin stream, bare f64 or f32, or a .npy file. */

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
