/* What differs between systems. Linux is asked directly; any other gets answers from POSIX. */
#pragma once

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

/* The limits that Linux's control groups, of version 1 or 2, put on a process. Slurm, systemd and
 * containers all set theirs in this way. `process` is the folder that describes it: /proc/self. */

/* The bytes that are left under the tightest limit, or infinity. */
double ss_cgroup_memory(const char *process);

/* The tightest quota of processor time, rounded up to whole processors, or infinity. */
double ss_cgroup_processors(const char *process);

/* Takes the first line of a kernel file that starts with `label`, and returns the whole number that
 * comes `position` words after it. Anything else there, such as "max" or -1, gives NaN. */
double ss_kernel_figure(const char *folder, const char *name, const char *label, int position);
