/* What the link type of a capture says of the size that a packet had on the wire. */
#ifndef SS_PACKET_LINK_H
#define SS_PACKET_LINK_H

#include <selfsim/base.h>

/* A packet as its record has it. */
typedef struct {
    uint32_t link;
    bool big_endian; /* the byte order of the file, which some headers share */
    const uint8_t *bytes;
    size_t kept;
    uint32_t size; /* with any header that the capture added */
} ss_record;

enum { SS_LINK_ETHERNET = 1 };

typedef enum {
    SS_SIZE_KNOWN,
    SS_SIZE_TOO_LARGE, /* by an added header, whose length is not known */
    SS_NOT_A_PACKET
} ss_sizing;

/* Sets the size without the headers that were never sent, and adds any drops that they record. */
ss_sizing ss_size_on_wire(const ss_record *r, uint32_t *size, uint64_t *drops);

/* The bytes of a frame up to its IP header, and up to the end of its TCP or UDP header. False if
 * cards do not join the frames of this link. */
bool ss_measure_headers(const ss_record *r, uint32_t *to_ip, uint32_t *to_payload);

#endif
