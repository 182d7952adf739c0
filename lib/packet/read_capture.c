/* A capture as a table with the columns time and size. */
#include "packet/reader.h"

ss_status ss_capture_next_row(ss_reader *r, bool wait, ss_line_kind *kind, ss_error *err)
{
    SS_TRY(ss_capture_next(&r->capture, &r->source, wait, &r->packet, kind, err));
    if (r->capture.cut_short)
        ss_reader_note(
            r, SS_NOTE_CUT_SHORT, 0,
            "the capture is cut short after packet %.0f; only the whole packets are read",
            (double)r->source.line);
    return SS_OK;
}

double ss_capture_value(const ss_reader *r, size_t column)
{
    return column == SS_CAPTURE_TIME ? ss_ticks_to_seconds(r->packet.time) : r->packet.size;
}

ss_status ss_read_capture(ss_reader *r, double *x, size_t capacity, size_t *count, ss_error *err)
{
    for (; *count < capacity; ++*count) {
        ss_line_kind kind;
        SS_TRY(ss_capture_next_row(r, *count == 0, &kind, err));
        if (kind != SS_LINE_CONTENT)
            break;
        x[*count] = ss_capture_value(r, r->column);
    }
    return SS_OK;
}
