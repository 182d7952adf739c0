/* pcap is a header, whose first word shows the byte order, and then a record for each packet. */
#include "format/capture.h"
#include "format/packet_writer.h"

#include <arpa/inet.h>

enum { MARK = 4, HEADER = 24, USUAL_LONGEST_PACKET = 1 << 18, BILLION = 1000000000 };

/* These are bits of the word that has the link type. */
enum { HAS_CHECKSUM = 1 << 26, CHECKSUM_WORDS_AT = 28 };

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

static ss_status read_header(ss_packet_input *p, ss_error *err)
{
    ss_source *s = p->source;
    pcap *c = p->own;
    SS_TRY(ss_source_want(s, HEADER, err));
    if (ss_source_unread(s) < HEADER)
        return SS_FAIL(err, SS_BAD_DATA, "%s: the capture is cut short inside its header", s->name);
    p->big_endian = s->data[s->start] == '\xa1';
    uint64_t magic = ss_number_at(p, 0, 4);
    c->stamps_per_second = magic == 0xa1b23c4d ? BILLION : 1000000;
    c->ticks_per_stamp = SS_TICKS_PER_SECOND / c->stamps_per_second;
    c->record_header = magic == 0xa1b2cd34 ? 24 : 16;
    c->longest_packet =
        ss_min(ss_max(ss_number_at(p, 16, 4), USUAL_LONGEST_PACKET), SS_LONGEST_RECORD);
    uint64_t link = ss_number_at(p, 20, 4);
    c->link = link & UINT16_MAX;
    p->checksum = link & HAS_CHECKSUM ? 2 * (uint32_t)(link >> CHECKSUM_WORDS_AT) : 0;
    s->start += HEADER;
    return SS_OK;
}

static ss_status read_records(ss_packet_input *p, ss_event_request *request, ss_error *err)
{
    const pcap *c = p->own;
    ss_add_parts(p, request);
    while (ss_wants_more(request)) {
        SS_NEED_BYTES(p, request, c->record_header, err);
        uint64_t fraction = ss_number_at(p, 4, 4), kept = ss_number_at(p, 8, 4);
        if (kept == 0 && is_at_header(p->source)) {
            SS_TRY(read_header(p, err));
            continue;
        }
        if (kept > c->longest_packet || fraction > c->stamps_per_second)
            return ss_refuse_damage(p, "a record has an impossible length or time", err);
        SS_NEED_BYTES(p, request, c->record_header + kept, err);
        uint64_t stamp = ss_number_at(p, 0, 4) * c->stamps_per_second + fraction;
        ss_add_record(p, request, (ss_ticks)stamp * c->ticks_per_stamp, c->link, c->record_header,
                      kept, (uint32_t)ss_number_at(p, 12, 4));
        p->source->start += c->record_header + kept;
    }
    return SS_OK;
}

enum { IP_AT = 14, IP_HEADER = 20, UDP_AT = IP_AT + IP_HEADER };
enum { IPV4 = 0x0800, VERSION_AND_LENGTH = 0x4500, DO_NOT_FRAGMENT = 0x4000, HOPS = 64, UDP = 17 };

bool ss_read_address(const char *text, ss_endpoint *endpoint)
{
    char address[INET_ADDRSTRLEN] = "";
    size_t length = strcspn(text, ":");
    if (length >= sizeof address)
        return false;
    memcpy(address, text, length);
    if (text[length]) {
        const char *digits = text + length + 1;
        unsigned long port = strtoul(digits, NULL, 10);
        if (digits[strspn(digits, "0123456789")] || port == 0 || port > UINT16_MAX)
            return false;
        endpoint->port = (uint16_t)port;
    }
    return inet_pton(AF_INET, address, endpoint->address) == 1;
}

bool ss_read_mac(const char *text, ss_endpoint *endpoint)
{
    for (size_t i = 0; i < sizeof endpoint->mac; i++, text += 3) {
        if (strspn(text, "0123456789abcdefABCDEF") != 2 ||
            text[2] != (i + 1 < sizeof endpoint->mac ? ':' : '\0'))
            return false;
        endpoint->mac[i] = (uint8_t)strtoul(text, NULL, 16);
    }
    return true;
}

static void put_word(uint8_t *to, uint32_t value)
{
    to[0] = (uint8_t)(value >> 8);
    to[1] = (uint8_t)value;
}

/* RFC 1071: the complement of the sum of the 16-bit words, with carries added back in. */
static uint16_t checksum(const uint8_t *bytes, size_t length, uint32_t sum)
{
    for (size_t i = 0; i < length; i += 2)
        sum += (uint32_t)bytes[i] << 8 | bytes[i + 1];
    while (sum >> 16)
        sum = (sum & 0xffff) + (sum >> 16);
    return (uint16_t)~sum;
}

/* The headers of an Ethernet frame that holds an IPv4 packet with a UDP datagram of zeros. `size`
 * is that of the whole frame, and `number` tells the packets apart. */
static void make_headers(uint8_t to[SS_FRAME_HEADERS], const ss_endpoint *source,
                         const ss_endpoint *destination, uint32_t size, uint16_t number)
{
    uint8_t *ip = to + IP_AT, *udp = to + UDP_AT;
    memset(to, 0, SS_FRAME_HEADERS);
    memcpy(to, destination->mac, 6);
    memcpy(to + 6, source->mac, 6);
    put_word(to + 12, IPV4);

    put_word(ip, VERSION_AND_LENGTH);
    put_word(ip + 2, size - IP_AT);
    put_word(ip + 4, number);
    put_word(ip + 6, DO_NOT_FRAGMENT);
    put_word(ip + 8, HOPS << 8 | UDP);
    memcpy(ip + 12, source->address, 4);
    memcpy(ip + 16, destination->address, 4);
    put_word(ip + 10, checksum(ip, IP_HEADER, 0));

    put_word(udp, source->port);
    put_word(udp + 2, destination->port);
    put_word(udp + 4, size - UDP_AT);
    /* UDP's sum also covers the addresses, the protocol and the length; 0 would mean "none". */
    uint16_t sum = checksum(ip + 12, 16, UDP + size - UDP_AT);
    put_word(udp + 6, sum ? sum : 0xffff);
}

/* A pcap file is in its writer's byte order, which its first word shows. */
static void start(ss_packet_writer *w)
{
    const struct {
        uint32_t nanosecond_magic;
        uint16_t version[2];
        uint32_t unused[2], longest_kept, ethernet;
    } header = {0xa1b23c4d, {2, 4}, {0}, w->headers_only ? SS_FRAME_HEADERS : 1 << 18, 1};
    ss_put_bytes(w, &header, sizeof header);
}

static ss_status put(ss_packet_writer *w, uint64_t time, uint32_t size, ss_error *err)
{
    if (time / BILLION > INT32_MAX)
        return SS_FAIL(err, SS_BAD_DATA,
                       "pcap holds no time after 68 years, which is January 2038; use `to=text`");
    uint32_t kept = w->headers_only ? SS_FRAME_HEADERS : size;
    uint32_t record[] = {(uint32_t)(time / BILLION), (uint32_t)(time % BILLION), kept, size};
    ss_put_bytes(w, record, sizeof record);
    uint8_t *frame = (uint8_t *)w->buffer + w->used;
    memset(frame, 0, kept);
    make_headers(frame, &w->source, &w->destination, size, (uint16_t)w->packets);
    w->used += kept;
    return SS_OK;
}

const ss_format ss_pcap_format = {claim,
                                  SS_FORM_CAPTURE,
                                  .own_size = sizeof(pcap),
                                  .open = read_header,
                                  .read = read_records,
                                  .steps_per_second = BILLION,
                                  .start = start,
                                  .put = put};
