/* pcap is a header, whose first word shows the byte order, and then a record for each packet. */
#include "core/memory.h"
#include "packet/capture.h"

enum { MARK = 4, HEADER = 24, USUAL_LONGEST_PACKET = 1 << 18 };

typedef struct {
    size_t record_header, longest_packet;
    uint64_t stamps_per_second, ticks_per_stamp;
    uint32_t link;
} pcap;

/* Microseconds, nanoseconds, and the modified pcap whose records have longer headers. */
static const char marks[][MARK + 1] = {"\xd4\xc3\xb2\xa1", "\xa1\xb2\xc3\xd4", "\x4d\x3c\xb2\xa1",
                                       "\xa1\xb2\x3c\x4d", "\x34\xcd\xb2\xa1", "\xa1\xb2\xcd\x34"};

static ss_claim claim(ss_opening *o)
{
    for (size_t i = 0; i < SS_LENGTH(marks); i++)
        if (ss_opens_with(o, marks[i], MARK))
            return SS_MINE;
    return SS_NOT_MINE;
}

/* Files that cat has joined have a header where a record would be. Its version is 2.4, and
 * the word after that is 0. */
static bool is_at_header(const ss_source *s)
{
    const char *at = s->data + s->start;
    if (memcmp(at + MARK, *at == '\xa1' ? "\0\2\0\4" : "\2\0\4\0", 4) != 0)
        return false;
    for (size_t i = 0; i < SS_LENGTH(marks); i++)
        if (memcmp(at, marks[i], MARK) == 0)
            return true;
    return false;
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
    c->link = ss_number_at(p, 20, 4) & UINT16_MAX;
    s->start += HEADER;
    return SS_OK;
}

static ss_status read_records(ss_packets *p, ss_batch *b, ss_error *err)
{
    const pcap *c = p->own;
    ss_add_parts(p, b);
    while (b->count < b->room) {
        SS_NEED_BYTES(p, b, c->record_header, err);
        uint64_t fraction = ss_number_at(p, 4, 4), kept = ss_number_at(p, 8, 4);
        if (kept == 0 && is_at_header(p->source)) {
            SS_TRY(read_header(p, err));
            continue;
        }
        if (kept > c->longest_packet || fraction > c->stamps_per_second)
            return ss_refuse_damage(p, "a record has an impossible length or time", err);
        SS_NEED_BYTES(p, b, c->record_header + kept, err);
        uint64_t stamp = ss_number_at(p, 0, 4) * c->stamps_per_second + fraction;
        ss_add_record(p, b, (ss_ticks)stamp * c->ticks_per_stamp, c->link, c->record_header, kept,
                      (uint32_t)ss_number_at(p, 12, 4));
        p->source->start += c->record_header + kept;
    }
    return SS_OK;
}

const ss_input_kind ss_pcap_input = {claim, SS_FORM_CAPTURE, .own_size = sizeof(pcap),
                                     .open = read_header, .read = read_records};
