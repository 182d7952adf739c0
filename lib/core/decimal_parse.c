/* Decimal text to doubles, one at a time or in lines, and the powers of ten that printing needs
 * too. */
#include "core/base.h"
#include "core/decimal_digits.h"
#include "core/host.h"
#include "core/kernels.h"

/* The table of powers of ten, worked out once in long arithmetic. 10^k and 5^k share their
 * leading bits. */

/* 5^342 has 795 bits, so 2^1023 / 5^342 still has more than 128. */
enum { LIMBS = 16 };

static ss_u128 table[SS_POWER_MAX - SS_POWER_MIN + 1];

static ss_u128 leading_bits(const uint64_t *limb)
{
    int top = LIMBS - 1;
    while (limb[top] == 0)
        top--;
    int shift = __builtin_clzll(limb[top]);
    ss_u128 high = (ss_u128)limb[top] << 64 | limb[top - 1];
    return shift ? high << shift | limb[top - 2] >> (64 - shift) : high;
}

static void fill_table(void)
{
    uint64_t rising[LIMBS] = {[2] = 1};
    for (int k = 0; k <= SS_POWER_MAX; k++) {
        table[k - SS_POWER_MIN] = leading_bits(rising);
        ss_u128 carry = 0;
        for (int i = 0; i < LIMBS; i++) {
            carry += (ss_u128)rising[i] * 5;
            rising[i] = (uint64_t)carry;
            carry >>= 64;
        }
    }
    uint64_t falling[LIMBS] = {[LIMBS - 1] = UINT64_C(1) << 63};
    for (int k = -1; k >= SS_POWER_MIN; k--) {
        ss_u128 rest = 0;
        for (int i = LIMBS - 1; i >= 0; i--) {
            rest = rest << 64 | falling[i];
            falling[i] = (uint64_t)(rest / 5);
            rest -= (ss_u128)falling[i] * 5;
        }
        table[k - SS_POWER_MIN] = leading_bits(falling);
    }
}

const ss_u128 *ss_powers_of_ten(void)
{
    static atomic_bool done;
    ss_once(&done, fill_table);
    return table - SS_POWER_MIN;
}

/* No rounding boundary between doubles has more significant digits than DECISIVE_DIGITS. */
enum { DECISIVE_DIGITS = 780, EXPONENT_CAP = 100000000 };

/* Appends a run of digits to `value`, which may wrap. */
static inline const char *take_digits(const char *p, const char *end, uint64_t *value)
{
    for (; end - p >= 8; p += 8) {
        unsigned count = ss_take_word(p, value);
        if (count < 8)
            return p + count;
    }
    for (; p < end && ss_is_digit(*p); p++)
        *value = *value * 10 + (uint64_t)(*p - '0');
    return p;
}

static const char *take_exponent(const char *p, const char *end, long *exponent)
{
    if (p == end || ((*p | 0x20) != 'e' && (*p | 0x20) != 'd'))
        return p;
    const char *q = p + 1;
    bool negative = q < end && *q == '-';
    q += q < end && (*q == '-' || *q == '+');
    if (q == end || !ss_is_digit(*q))
        return p;
    long size = 0;
    for (; q < end && ss_is_digit(*q); q++)
        if (size < EXPONENT_CAP)
            size = size * 10 + (*q - '0');
    *exponent += negative ? -size : size;
    return q;
}

/* Spelled without a decimal point, the number means the same to strtod in every locale. */
static double convert_slow(const char *p, const char *end, long exponent)
{
    char text[DECISIVE_DIGITS + 32] = "0";
    size_t n = 1;
    bool dropped = false;
    for (; p < end; p++) {
        if (*p == '.' || (*p == '0' && n == 1))
            continue;
        if (n <= DECISIVE_DIGITS) {
            text[n++] = *p;
        } else {
            dropped |= *p != '0';
            exponent++;
        }
    }
    snprintf(text + n, sizeof text - n, "%de%ld", dropped, exponent - 1);
    return strtod(text, NULL);
}

static long leading_zeros(const char *p, const char *end)
{
    long zeros = 0;
    for (; p < end && (*p == '0' || *p == '.'); p++)
        zeros += *p == '0';
    return zeros;
}

const char *ss_decimal_parse(const char *text, const char *end, double *value)
{
    if (text == end)
        return NULL;
    bool negative = *text == '-';
    const char *first = text + (negative | (*text == '+')), *p = first;
    uint64_t digits = 0;
    long exponent = 0;
    if (end - p >= 2 && p[1] == '.' && ss_is_digit(*p))
        digits = (uint64_t)(*p++ - '0');
    else
        p = take_digits(p, end, &digits);
    long count = p - first;
    if (p < end && *p == '.') {
        const char *fraction = p + 1;
        p = take_digits(fraction, end, &digits);
        exponent = fraction - p;
        count -= exponent;
    }
    if (count == 0)
        return NULL;
    const char *stop = take_exponent(p, end, &exponent);
    bool fits = count <= SS_FAST_DIGITS || count - leading_zeros(first, p) <= SS_FAST_DIGITS;
    double size;
    if (!fits || !ss_convert_digits(digits, exponent, ss_powers_of_ten(), &size))
        size = convert_slow(first, p, exponent);
    *value = size * (1 - 2 * negative);
    return stop;
}

bool ss_number_parse(const char *text, double *value)
{
    const char *end = text + strlen(text), *p = ss_decimal_parse(text, end, value);
    double second;
    if (p && *p == '^' && (p = ss_decimal_parse(p + 1, end, &second)))
        *value = copysign(pow(fabs(*value), second), *value);
    else if (p && *p == '/' && (p = ss_decimal_parse(p + 1, end, &second)))
        *value /= second;
    return p == end && isfinite(*value);
}

/* Lines that hold one number each. Those without an exponent are read back from their ends, so
 * that no branch depends on their lengths. */

enum { TAIL = 24 };

/* [-]digits[.digits] that fills [p, stop), with no branch on its length: the fraction is read
 * back from the end. TAIL bytes before `stop` and 8 after it must be there to read. */
static inline bool parse_plain(const char *p, const char *stop, const ss_u128 *powers,
                               double *value)
{
    static const uint64_t keep[2 * TAIL / 8] = {0, 0, 0, UINT64_MAX, UINT64_MAX, UINT64_MAX};
    bool negative = *p == '-';
    uint64_t head = ss_load_digits(p += negative), word[TAIL / 8], others = 0;
    int count = __builtin_ctzll(ss_non_digits(head) | UINT64_C(1) << 63) / 8;
    long places = stop - (p + count) - (p[count] == '.');
    if (count == 0 || places > SS_FAST_DIGITS || (p[count] != '.' && places != 0))
        return false;

#pragma GCC unroll 3
    for (size_t i = 0; i < TAIL / 8; i++) {
        memcpy(&word[i], (const char *)keep + places + 8 * i, sizeof *word);
        word[i] = ss_little_endian64(word[i]) & ss_load_digits(stop - TAIL + 8 * i);
        others |= ss_non_digits(word[i]);
    }
    uint64_t whole = ss_eight_digits(head << (64 - 8 * count));
    uint64_t digits = whole * ss_ten_to[places] + ss_eight_digits(word[0]) * ss_ten_to[16] +
                      ss_eight_digits(word[1]) * ss_ten_to[8] + ss_eight_digits(word[2]);
    double size;
    if (others || whole >= ss_ten_to[SS_FAST_DIGITS - places] ||
        !ss_convert_digits(digits, -places, powers, &size))
        return false;
    *value = copysign(size, -(double)negative + 0.5);
    return true;
}

#ifdef __x86_64__
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))

enum { WIDTH = 32, BATCH = 64, WORTH_A_BATCH = 4 /* plain lines in a row */ };

AVX2 SS_INLINE __m256i load(const void *bytes)
{
    return _mm256_loadu_si256(bytes);
}

/* A bit for each byte that is c. */
AVX2 SS_INLINE uint32_t find(__m256i bytes, char c)
{
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(c)));
}

/* Ones in the last `count` bytes. */
AVX2 SS_INLINE __m256i last_bytes(size_t count)
{
    static const int64_t ramp[] = {0, 0, 0, 0, -1, -1, -1, -1};
    return load((const char *)ramp + count);
}

typedef struct {
    uint32_t eights[8]; /* the first, second, fifth and sixth are the groups of 8 digits */
    size_t places;
    uint64_t sign;
} grouped_number;

/* Notes where the lines after the first start, until there are at least BATCH. Two are written for
 * each WIDTH bytes whether or not they are there, which saves a branch that cannot be predicted. */
AVX2 static size_t find_lines(const char *text, size_t length, size_t *start)
{
    size_t n = 0;
    for (size_t at = 0; n < BATCH && at + WIDTH <= length; at += WIDTH) {
        uint64_t newlines = find(load(text + at), '\n');
        size_t *next = start + n + 1;
        n += (size_t)__builtin_popcountll(newlines);
        do {
            for (int i = 0; i < 2; i++, newlines &= newlines - 1)
                *next++ = at + 1 + (size_t)__builtin_ctzll(newlines | UINT64_C(1) << (WIDTH - 1));
        } while (newlines);
    }
    return n;
}

/* For [-]digits[.digits], moves the digits before the point up over it, and joins neighbours into
 * numbers of 2, 4 and 8 digits. */
AVX2 SS_INLINE bool group_digits(const char *start, const char *next, grouped_number *number)
{
    const char *stop = next - 1 - (next[-2] == '\r');
    size_t negative = *start == '-', length = (size_t)(stop - start) - negative;
    if (length >= WIDTH)
        return false;
    __m256i bytes = load(stop - WIDTH);
    uint32_t points = find(bytes, '.') & (uint32_t)(UINT64_MAX << (WIDTH - length));
    size_t unmoved = points ? WIDTH - 1 - (size_t)__builtin_ctz(points) : WIDTH;
    size_t count = length - (points != 0);
    bytes = _mm256_blendv_epi8(load(stop - WIDTH - 1), bytes, last_bytes(unmoved));
    bytes = _mm256_and_si256(_mm256_sub_epi8(bytes, _mm256_set1_epi8('0')), last_bytes(count));
    __m256i twos = _mm256_maddubs_epi16(bytes, _mm256_set1_epi16(1 << 8 | 10));
    __m256i fours = _mm256_madd_epi16(twos, _mm256_set1_epi32(1 << 16 | 100));
    __m256i eights =
        _mm256_madd_epi16(_mm256_packus_epi32(fours, fours), _mm256_set1_epi32(1 << 16 | 10000));
    _mm256_storeu_si256((void *)number->eights, eights);
    number->places = unmoved % WIDTH;
    number->sign = (uint64_t)negative << 63;
    return count > 0 && !_mm256_movemask_epi8(_mm256_adds_epu8(bytes, _mm256_set1_epi8(0x76)));
}

AVX2 SS_INLINE bool convert(const grouped_number *number, const ss_u128 *powers, double *value)
{
    const uint32_t *eights = number->eights;
    uint64_t digits = eights[1] * ss_ten_to[16] + eights[4] * ss_ten_to[8] + eights[5], bits;
    double size;
    if (eights[0] > 0 || eights[1] >= 1000 ||
        !ss_convert_digits(digits, -(long)number->places, powers, &size))
        return false;
    memcpy(&bits, &size, sizeof bits);
    bits |= number->sign;
    memcpy(value, &bits, sizeof bits);
    return true;
}

/* Each step is done for a batch of lines, as one line's steps are too long a chain for the
 * processor to overlap with the next. The WIDTH + 1 bytes before `*text` must be there to read, and
 * end in a newline. */
AVX2 static size_t parse_wide_lines(const char **text, const char *end, const ss_u128 *powers,
                                    double *x, size_t capacity)
{
    size_t start[BATCH + WIDTH + 2] = {0}, n = 0;
    grouped_number number[BATCH];
    for (size_t done = BATCH; done == BATCH; n += done) {
        const char *p = *text;
        size_t found = find_lines(p, (size_t)(end - p), start), grouped = 0;
        found = ss_min(found, ss_min(BATCH, capacity - n));
        while (grouped < found &&
               group_digits(p + start[grouped], p + start[grouped + 1], &number[grouped]))
            grouped++;
        for (done = 0; done < grouped && convert(&number[done], powers, &x[n + done]);)
            done++;
        *text += start[done];
    }
    return n;
}
#endif

size_t ss_decimal_parse_lines(const char **text, const char *end, double *x, size_t capacity)
{
    const ss_u128 *powers = ss_powers_of_ten();
    const char *p = *text, *newline;
    size_t n = 0;
#ifdef __x86_64__
    bool wide = ss_kernels() != &ss_kernels_portable;
#endif
    for (size_t plain_run = 0;; n++, p = newline + 1) {
#ifdef __x86_64__
        if (wide && plain_run >= WORTH_A_BATCH && p - *text > WIDTH) {
            n += parse_wide_lines(&p, end, powers, x + n, capacity - n);
            plain_run = 0;
        }
#endif
        if (n == capacity || !(newline = memchr(p, '\n', (size_t)(end - p))))
            break;
        const char *stop = newline - (newline > p && newline[-1] == '\r');
        bool plain = stop - *text >= TAIL && end - stop > 8 && parse_plain(p, stop, powers, &x[n]);
        plain_run = plain ? plain_run + 1 : 0;
        if (!plain && (ss_decimal_parse(p + strspn(p, " "), stop, &x[n]) != stop || isinf(x[n])))
            break;
    }
    *text = p;
    return n;
}
