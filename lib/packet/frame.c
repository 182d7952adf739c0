#include "packet/frame.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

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

void ss_frame_headers(uint8_t to[SS_FRAME_HEADERS], const ss_endpoint *source,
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
