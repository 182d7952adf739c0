/* The random numbers of a twin. These numbers fix what seeds give. */
#ifndef SS_TWIN_RANDOM_H
#define SS_TWIN_RANDOM_H

#include "core/random.h"

/* Split l draws from part l. */
enum { SS_USE_TWIN = 128, SS_PART_RANKS = 64, SS_PART_START = 65, SS_PART_SOURCES = 66 };

/* The packets of each block of slots have their own random numbers. A source that is scaled up
 * fills its slots several times, each with a seed from the part of layers. */
enum { SS_USE_FILLING = 130, SS_PART_LAYERS = 67, SS_PART_PHASE = 68 };

/* A refiner chooses its pieces by one sequence, and takes the seed of its twin from a part. */
enum { SS_USE_REFINING = 131, SS_PART_PIECES = 69 };

static inline void ss_twin_block(ss_seed seed, uint32_t part, uint64_t block, uint64_t words[2])
{
    ss_address at = ss_address_of(seed, SS_USE_TWIN, part);
    ss_kernels()->bits(&at, block, 1, 1, words);
}

#endif
