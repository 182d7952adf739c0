/* pcap is a header, whose first word shows the byte order, and then a record for each packet. */
#include "core/memory.h"
#include "packet/capture.h"

enum { HEADER = 24, USUAL_LONGEST_PACKET = 1 << 18 };

typedef struct {
    size_t record_header, longest_packet;
    uint64_t stamps_per_second, ticks_per_stamp;
} pcap;

/* Microseconds, nanoseconds, and the modified pcap whose records have longer headers. */
static ss_claim claim(ss_opening *o)
{
    return ss_mine_if(
        SS_OPENS_WITH(o, "\xd4\xc3\xb2\xa1") || SS_OPENS_WITH(o, "\xa1\xb2\xc3\xd4") ||
        SS_OPENS_WITH(o, "\x4d\x3c\xb2\xa1") || SS_OPENS_WITH(o, "\xa1\xb2\x3c\x4d") ||
        SS_OPENS_WITH(o, "\x34\xcd\xb2\xa1") || SS_OPENS_WITH(o, "\xa1\xb2\xcd\x34"));
}

static ss_status read_header(ss_packets *p, ss_error *err)
{
    ss_source *s = p->source;
    pcap *c = p->own;
    SS_TRY(ss_source_want(s, HEADER, err));
    if (ss_source_unread(s) < HEADER)
        return SS_FAIL(err, SS_BAD_DATA, "%s: the capture is cut short inside its header", s->name);
    p->big_endian = s->data[s->start] == '\xa1';
    uint64_t magic = ss_number_at(p, 0, 4);
    c->stamps_per_second = magic == 0xa1b23c4d ? 1000000000 : 1000000;
    c->ticks_per_stamp = SS_TICKS_PER_SECOND / c->stamps_per_second;
    c->record_header = magic == 0xa1b2cd34 ? 24 : 16;
    c->longest_packet =
        ss_min(ss_max(ss_number_at(p, 16, 4), USUAL_LONGEST_PACKET), SS_LONGEST_RECORD);
    s->start += HEADER;
    return SS_OK;
}

static ss_status read_records(ss_packets *p, ss_batch *b, ss_error *err)
{
    const pcap *c = p->own;
    while (b->count < b->room) {
        SS_NEED_BYTES(p, b, c->record_header, err);
        uint64_t fraction = ss_number_at(p, 4, 4), kept = ss_number_at(p, 8, 4);
        if (kept > c->longest_packet || fraction > c->stamps_per_second)
            return ss_refuse_damage(p, "a record has an impossible length or time", err);
        SS_NEED_BYTES(p, b, c->record_header + kept, err);
        uint64_t stamp = ss_number_at(p, 0, 4) * c->stamps_per_second + fraction;
        ss_batch_add_packet(b, p->source, (ss_ticks)stamp * c->ticks_per_stamp,
                            (uint32_t)ss_number_at(p, 12, 4));
        p->source->start += c->record_header + kept;
    }
    return SS_OK;
}

const ss_input_kind ss_pcap_input = {claim, SS_FORM_CAPTURE, .own_size = sizeof(pcap),
                                     .open = read_header, .read = read_records};
