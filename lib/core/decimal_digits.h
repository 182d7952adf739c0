/* Decimal digits, eight at a time in the bytes of one word, and the double that they make. */
#pragma once

#include "core/base.h"
#include "core/decimal.h"
#include "core/system.h"

enum { SS_FAST_DIGITS = 19 };

#define SS_EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

/* The value of eight digits, one in each byte, the first in the lowest. */
SS_INLINE uint64_t ss_eight_digits(uint64_t bytes)
{
    bytes = (bytes * (10 << 8 | 1)) >> 8 & UINT64_C(0x00ff00ff00ff00ff);
    bytes = (bytes * (100 << 16 | 1)) >> 16 & UINT64_C(0x0000ffff0000ffff);
    return bytes * (UINT64_C(10000) << 32 | 1) >> 32;
}

/* The eight digits of x < 10^8, one in each byte, the first in the lowest. */
SS_INLINE uint64_t ss_spread_digits(uint64_t x)
{
    uint64_t fours = x / 10000 | (x % 10000) << 32;
    uint64_t hundreds = (fours * 5243 >> 19) & UINT64_C(0x0000007f0000007f);
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = (twos * 103 >> 10) & UINT64_C(0x000f000f000f000f);
    return tens | (twos - 10 * tens) << 8;
}

SS_INLINE void ss_store_digits(char *text, uint64_t spread)
{
    spread = ss_little_endian64(spread + UINT64_C(0x3030303030303030));
    memcpy(text, &spread, sizeof spread);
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

/* digits * 10^exponent, by a 128-bit power of ten, after Eisel and Lemire. False if that does not
 * settle the rounding, or the result is not a normal number. */
SS_INLINE bool ss_convert_digits(uint64_t digits, long exponent, const ss_u128 *powers,
                                 double *value)
{
    if (digits == 0 || (exponent == 0 && digits <= INT64_MAX)) {
        *value = (double)(int64_t)digits;
        return true;
    }
    if (exponent < SS_POWER_MIN || exponent > SS_POWER_MAX)
        return false;
    ss_u128 power = powers[exponent];
    int zeros = __builtin_clzll(digits);
    digits <<= zeros;
    ss_u128 product = digits * (power >> 64) + ((ss_u128)digits * (uint64_t)power >> 64);

    /* The true product is less than 2 above this one, which matters only next to a half. */
    int carry = (int)(product >> 127);
    uint64_t high = (uint64_t)(product >> 64), half = UINT64_C(1) << (9 + carry);
    uint64_t below = high & (2 * half - 1), low = (uint64_t)product;
    if ((low == 0 && below == half) || (low >= UINT64_MAX - 1 && below == half - 1))
        return false;
    int biased = ss_binary_exponent((int)exponent) + 63 + carry - zeros + 1023;
    if (biased < 1 || biased > 2045)
        return false;
    uint64_t bits = ((uint64_t)(biased - 1) << 52) + (((high >> (9 + carry)) + 1) >> 1);
    memcpy(value, &bits, sizeof bits);
    return true;
}
