/* What differs between systems. Linux is asked directly; any other gets answers from POSIX. */
#ifndef SS_CORE_SYSTEM_H
#define SS_CORE_SYSTEM_H

#include <stddef.h>
#include <stdint.h>

/* The bytes that the process could still fill, or infinity if that is not known. */
double ss_free_memory(void);

/* The processors that the process can keep busy; at least 1. */
unsigned ss_processors(void);

/* Page faults cost more than the arithmetic on a long series; huge pages remove most of them. */
void ss_prefer_huge_pages(void *block, size_t bytes);

/* Each of these converts between the machine's order of bytes and the one named, either way. */
static inline uint32_t ss_big_endian32(uint32_t word)
{
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? word : __builtin_bswap32(word);
}

static inline uint64_t ss_little_endian64(uint64_t word)
{
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? word : __builtin_bswap64(word);
}

#endif
