/* The table of powers of ten, worked out once in long arithmetic. 10^k and 5^k share their
 * leading bits. */
#include "core/decimal.h"
#include "core/locks.h"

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
