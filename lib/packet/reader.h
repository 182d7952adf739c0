/* The public reader, which only holds the parts together. reader.c sets them up, and reading.c and
 * events.c call on them; no part knows of the reader. */
#ifndef SS_PACKET_READER_H
#define SS_PACKET_READER_H

#include "packet/kinds.h"
#include "table/table.h"

enum { SS_CAPTURE_TIME, SS_CAPTURE_SIZE, SS_CAPTURE_COLUMNS };

struct ss_reader {
    const ss_input_kind *kind;
    ss_source source;
    ss_warnings warnings;
    ss_value_rules rules;
    ss_layout layout; /* of text or a capture; other input has no columns */
    ss_choice choice;

    /* The form of the input says which of these is in use. */
    ss_samples samples;
    ss_table table;
    ss_packets packets;
    ss_batch *captured; /* its first event is the current row */

    size_t max_samples;
    uint64_t samples_read, next_review;
    bool concluded;
    ss_row_clock clock;
    ss_series_unit unit;
    char text[256];
};

#endif
