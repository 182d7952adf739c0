/* The headers of an Ethernet frame that holds an IPv4 packet with a UDP datagram of zeros. */
#ifndef SS_PACKET_FRAME_H
#define SS_PACKET_FRAME_H

#include <selfsim/base.h>

/* In bytes. As in a capture, Ethernet's own checksum is not counted. */
enum { SS_FRAME_HEADERS = 42, SS_SMALLEST_FRAME = 60, SS_LARGEST_FRAME = 14 + 65535 };

typedef struct {
    uint8_t mac[6], address[4];
    uint16_t port;
} ss_endpoint;

/* From "192.0.2.1" or "192.0.2.1:9". The port stays as it is if none is given. */
bool ss_read_address(const char *text, ss_endpoint *endpoint);

/* From "00:00:5e:00:53:01". */
bool ss_read_mac(const char *text, ss_endpoint *endpoint);

/* `size` is that of the whole frame, and `number` tells the packets apart. */
void ss_frame_headers(uint8_t to[SS_FRAME_HEADERS], const ss_endpoint *source,
                      const ss_endpoint *destination, uint32_t size, uint16_t number);

#endif
