/* Decimal digits, eight at a time in the bytes of one word. */
#ifndef SS_CORE_DECIMAL_DIGITS_H
#define SS_CORE_DECIMAL_DIGITS_H

#include "core/decimal.h"
#include "core/system.h"

#include <string.h>

#define SS_INLINE static inline __attribute__((always_inline))
#define SS_EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

/* The value of eight digits, one in each byte, the first in the lowest. */
SS_INLINE uint64_t ss_eight_digits(uint64_t bytes)
{
    bytes = (bytes * (10 << 8 | 1)) >> 8 & UINT64_C(0x00ff00ff00ff00ff);
    bytes = (bytes * (100 << 16 | 1)) >> 16 & UINT64_C(0x0000ffff0000ffff);
    return bytes * (UINT64_C(10000) << 32 | 1) >> 32;
}

/* The bytes less '0'. */
SS_INLINE uint64_t ss_load_digits(const char *p)
{
    uint64_t bytes;
    memcpy(&bytes, p, sizeof bytes);
    return ss_little_endian64(bytes) ^ SS_EACH_BYTE('0');
}

/* The top bit of the first byte that is no digit, and perhaps those of later ones. */
SS_INLINE uint64_t ss_non_digits(uint64_t bytes)
{
    return ((bytes + SS_EACH_BYTE(0x76)) | bytes) & SS_EACH_BYTE(0x80);
}

/* Appends up to eight digits to `value`, which may wrap. Returns how many. */
SS_INLINE unsigned ss_take_word(const char *p, uint64_t *value)
{
    uint64_t bytes = ss_load_digits(p), others = ss_non_digits(bytes);
    if (!others) {
        *value = *value * 100000000 + ss_eight_digits(bytes);
        return 8;
    }
    unsigned count = (unsigned)__builtin_ctzll(others) / 8;
    *value = *value * ss_ten_to[count] + ss_eight_digits(bytes << 8 << (56 - 8 * count));
    return count;
}

/* Appends a run of digits. Seven bytes after the one that ends it must be there to read. */
SS_INLINE const char *ss_take_padded_digits(const char *p, uint64_t *value)
{
    unsigned count = ss_take_word(p, value);
    while (count == 8)
        count = ss_take_word(p += 8, value);
    return p + count;
}

#endif
