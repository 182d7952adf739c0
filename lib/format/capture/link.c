/* What the link type of a capture says of the size that a packet had on the wire. */
/* The numbers and layouts are those of the tcpdump group's list of link-layer header types. */
#include "core/base.h"
#include "format/capture.h"

enum {
    RAW = 101,
    LINUX_SLL = 113,
    PRISM = 119,
    RADIOTAP = 127,
    AVS = 163,
    PPI = 192,
    ERF = 197,
    IPV4 = 228,
    IPV6 = 229,
    NFLOG = 239,
    PKTAP = 258,
    LINUX_SLL2 = 276,
    IEEE802_15_4_TAP = 283
};

enum { ETHERNET_HEADER = 14, SLL_HEADER = 16, SLL2_HEADER = 20 };

/* 0 if those bytes were not kept. */
static uint32_t number_at(const ss_record *r, size_t at, size_t width, bool big_endian)
{
    uint32_t value = 0;
    for (size_t i = 0; at + width <= r->kept && i < width; i++)
        value = value << 8 | r->bytes[at + (big_endian ? i : width - 1 - i)];
    return value;
}

/* Linux puts a header of its own in the place of the link's, which it names by its ARP type. */
static uint32_t replaced_header(const ss_record *r)
{
    enum { ARP_ETHERNET = 1, ARP_LOOPBACK = 772 };
    uint32_t type = number_at(r, r->link == LINUX_SLL ? 2 : 8, 2, true);
    return type == ARP_ETHERNET || type == ARP_LOOPBACK ? ETHERNET_HEADER : 0;
}

/* The packet is the last in a list of items, each with a length and a type, padded to 4 bytes. */
static uint32_t nflog_header(const ss_record *r)
{
    enum { FIRST_ITEM = 4, ITEM_HEADER = 4, PAYLOAD = 9 };
    for (uint32_t at = FIRST_ITEM, length;
         (length = number_at(r, at, 2, r->big_endian)) >= ITEM_HEADER; at += (length + 3) & ~3U)
        if (number_at(r, at + 2, 2, r->big_endian) == PAYLOAD)
            return length - ITEM_HEADER < r->size ? r->size - (length - ITEM_HEADER) : 0;
    return 0;
}

/* Some drivers write an AVS header under this type. */
static uint32_t prism_header(const ss_record *r)
{
    enum { USUAL = 144, AVS_MARK = 0x802110 };
    return number_at(r, 0, 3, true) == AVS_MARK ? number_at(r, 4, 4, true) : USUAL;
}

/* The length is one byte in version 2, which a flag shows. */
static uint32_t pktap_header(const ss_record *r)
{
    enum { FLAGS = 36, VERSION_2 = 0x80000 };
    return number_at(r, 0, number_at(r, FLAGS, 4, false) & VERSION_2 ? 1 : 4, false);
}

/* Only the plain types count losses. Ethernet's length includes the checksum, which other captures
 * leave out. */
static ss_sizing size_from_erf(const ss_record *r, uint32_t *size, uint64_t *drops)
{
    enum { HEADER = 16, ETHERNET = 2, LAST_PLAIN = 4, METADATA = 27, PADDING = 48, CHECKSUM = 4 };
    enum { COLOURED = 11, DSM_COLOURED = 16, HASHED = 20 };
    uint32_t type = number_at(r, 8, 1, true) & 0x7f, length = number_at(r, 14, 2, true);
    bool is_ethernet =
        type == ETHERNET || type == COLOURED || type == DSM_COLOURED || type == HASHED;
    if (r->kept < HEADER)
        return SS_SIZE_TOO_LARGE;
    *drops += type <= LAST_PLAIN ? number_at(r, 12, 2, true) : 0;
    *size = length - (is_ethernet && length > CHECKSUM ? CHECKSUM : 0);
    return type == METADATA || type == PADDING ? SS_NOT_A_PACKET : SS_SIZE_KNOWN;
}

/* Those of pflog, Apple's private type, USB, Bluetooth, PPP with a direction, Solaris's ipnet,
 * netANALYZER, Wireshark's exports, netlink and LoRaTap. */
static bool has_unknown_header(uint32_t link)
{
    static const uint16_t types[] = {117, 149, 189, 201, 204, 220, 226, 240,
                                     241, 249, 252, 253, 254, 255, 256, 270};
    for (size_t i = 0; i < SS_LENGTH(types); i++)
        if (link == types[i])
            return true;
    return false;
}

ss_sizing ss_size_on_wire(const ss_record *r, uint32_t *size, uint64_t *drops)
{
    uint32_t added, replaced = 0;
    *size = r->size;
    switch (r->link) {
    case RADIOTAP:
    case PPI:
    case IEEE802_15_4_TAP:
        added = number_at(r, 2, 2, false);
        break;
    case AVS:
        added = number_at(r, 4, 4, true);
        break;
    case PKTAP:
        added = pktap_header(r);
        break;
    case PRISM:
        added = prism_header(r);
        break;
    case NFLOG:
        added = nflog_header(r);
        break;
    case LINUX_SLL:
    case LINUX_SLL2:
        added = r->link == LINUX_SLL ? SLL_HEADER : SLL2_HEADER;
        replaced = replaced_header(r);
        break;
    case ERF:
        return size_from_erf(r, size, drops);
    default:
        return has_unknown_header(r->link) ? SS_SIZE_TOO_LARGE : SS_SIZE_KNOWN;
    }
    if (added == 0 || added > r->size)
        return SS_SIZE_TOO_LARGE;
    *size = r->size - added + replaced;
    return SS_SIZE_KNOWN;
}

/* IPv4 and TCP give the length of a header as 5 or more words of 4 bytes. */
static uint32_t header_of_words(uint32_t words)
{
    return 4 * (words < 5 ? 5 : words);
}

/* The bytes of the VLAN tags and MPLS labels that start `at`, after a header with this type. */
static uint32_t tags_from(const ss_record *r, uint32_t at, uint32_t type)
{
    enum {
        VLAN = 0x8100,
        OUTER_VLAN = 0x88a8,
        OLD_OUTER_VLAN = 0x9100,
        MPLS = 0x8847,
        MPLS_MULTICAST = 0x8848
    };
    enum { TAG = 4, MOST = 16 * TAG, LAST_LABEL = 0x100 };
    uint32_t length = 0;
    for (; length < MOST && (type == VLAN || type == OUTER_VLAN || type == OLD_OUTER_VLAN);
         length += TAG)
        type = number_at(r, at + length + 2, 2, true);
    for (bool more = type == MPLS || type == MPLS_MULTICAST; more && length < MOST; length += TAG)
        more = !(number_at(r, at + length, 4, true) & LAST_LABEL);
    return length;
}

/* Headers that were not kept are taken for IPv4 and TCP, without options. */
bool ss_measure_headers(const ss_record *r, uint32_t *beside_ip, uint32_t *beside_payload)
{
    enum { IPV6_HEADER = 40, UDP = 17, UDP_HEADER = 8 };
    uint32_t ip = 0, sent = 0;
    if (r->link == SS_LINK_ETHERNET) {
        ip = sent = ETHERNET_HEADER;
    } else if (r->link == LINUX_SLL || r->link == LINUX_SLL2) {
        ip = r->link == LINUX_SLL ? SLL_HEADER : SLL2_HEADER;
        sent = replaced_header(r);
    } else if (r->link != RAW && r->link != IPV4 && r->link != IPV6) {
        return false;
    }
    uint32_t tags =
        ip ? tags_from(r, ip, number_at(r, r->link == LINUX_SLL2 ? 0 : ip - 2, 2, true)) : 0;
    ip += tags;
    *beside_ip = sent + tags + r->checksum;
    uint32_t first = number_at(r, ip, 1, true);
    bool is_v6 = first >> 4 == 6;
    uint32_t network = is_v6 ? IPV6_HEADER : header_of_words(first & 15);
    bool is_udp = number_at(r, ip + (is_v6 ? 6 : 9), 1, true) == UDP;
    uint32_t tcp = header_of_words(number_at(r, ip + network + 12, 1, true) >> 4);
    *beside_payload = *beside_ip + network + (is_udp ? UDP_HEADER : tcp);
    return true;
}
