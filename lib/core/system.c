#include "core/system.h"

#include <math.h>
#include <unistd.h>

static double processors_online(void)
{
    return fmax(1, (double)sysconf(_SC_NPROCESSORS_ONLN));
}

#ifdef __linux__
#include "core/host.h"

#include <sched.h>
#include <stdbool.h>
#include <sys/mman.h>

double ss_free_memory(void)
{
    return fmin(1024 * ss_kernel_figure("/proc", "meminfo", "MemAvailable:", 0),
                ss_cgroup_memory("/proc/self"));
}

static double quota;

static void read_quota(void)
{
    quota = ss_cgroup_processors("/proc/self");
}

unsigned ss_processors(void)
{
    static atomic_bool done;
    ss_once(&done, read_quota);
    cpu_set_t allowed;
    bool known = sched_getaffinity(0, sizeof allowed, &allowed) == 0;
    return (unsigned)fmin(quota, known ? CPU_COUNT(&allowed) : processors_online());
}

void ss_prefer_huge_pages(void *block, size_t bytes)
{
    size_t offset = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    madvise((char *)block - offset, bytes + offset, MADV_HUGEPAGE);
}
#else
/* Only the memory that is fitted can be known, and not how much of it is in use. */
double ss_free_memory(void)
{
    long pages = sysconf(_SC_PHYS_PAGES);
    return pages > 0 ? (double)pages * (double)sysconf(_SC_PAGESIZE) : INFINITY;
}

unsigned ss_processors(void)
{
    return (unsigned)processors_online();
}

void ss_prefer_huge_pages(void *block, size_t bytes)
{
    (void)block, (void)bytes;
}
#endif
