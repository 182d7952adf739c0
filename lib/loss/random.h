/* The random numbers of a study of losses. These numbers fix what seeds give. */
#ifndef SS_LOSS_RANDOM_H
#define SS_LOSS_RANDOM_H

#include "core/random.h"

enum { SS_USE_LOSS = 129, SS_PART_ROUNDS = 0, SS_PART_NORMALS, SS_PART_CHOICES, SS_PART_POOL };

/* A seed that is independent of those of all other parts and numbers. */
static inline ss_seed ss_loss_seed(ss_seed seed, uint32_t part, uint64_t number)
{
    uint64_t words[2];
    ss_address at = ss_address_of(seed, SS_USE_LOSS, part);
    ss_kernels()->bits(&at, number, 1, 1, words);
    return (ss_seed){.seed = words[0]};
}

#endif
