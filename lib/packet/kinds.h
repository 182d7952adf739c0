/* What the reader knows of each kind of input. kinds.c lists them. */
#ifndef SS_PACKET_KINDS_H
#define SS_PACKET_KINDS_H

#include "packet/batch.h"
#include "stream/samples.h"

/* A frame that a network card joined, while its parts are being given. */
typedef struct {
    ss_ticks time;             /* of the next part, or else when the last one had been sent */
    uint32_t left;             /* of its payload */
    uint32_t headers, payload; /* in a full part */
} ss_joined_frame;

/* A binary file of packets that is being read. Starts zeroed but for the first three members. */
typedef struct {
    ss_source *source;
    ss_warnings *warnings;
    double link_rate; /* the setting `split-frames`, or NaN */

    bool big_endian;
    void *own; /* the format's state, which starts zeroed */
    ss_joined_frame splitting;
    ss_occurrences joined; /* frames too large for any link */
    uint32_t largest;
    uint64_t drops;
} ss_packets;

typedef enum { SS_FORM_SAMPLES, SS_FORM_TEXT, SS_FORM_CAPTURE, SS_FORM_RECORDS } ss_input_form;

typedef struct {
    ss_claim (*claim)(ss_opening *o);
    ss_input_form form;

    /* For samples, if they have a header. */
    ss_status (*open_samples)(ss_samples *samples, ss_error *err);

    /* For captures and records. Only `read` is needed; it adds packets to a batch. */
    size_t own_size;
    ss_status (*open)(ss_packets *p, ss_error *err);
    ss_status (*read)(ss_packets *p, ss_batch *b, ss_error *err);
    void (*release)(ss_packets *p);

    /* For a simulator's trace, which is never a series, and whose columns are fixed. */
    struct {
        const char *columns; /* in words */
        size_t time_column, size_column;
        const char *time_unit;
        bool holds_gaps;
    } trace;
} ss_input_kind;

extern const ss_input_kind ss_pcap_input, ss_pcapng_input, ss_ns2_input;

/* Finds the kind from the first bytes and from what was stated. */
ss_status ss_find_input_kind(ss_source *source, ss_stated_format stated, const ss_input_kind **kind,
                             ss_error *err);

#endif
