#include "core/plan.h"

#include "core/locks.h"
#include "core/memory.h"

#include <limits.h>
#include <sys/mman.h>

enum { ALIGNMENT = 64, PLANNER_BYTES = 4 << 20, BYTES_PER_POINT = 128 };

/* The host may plan too, and FFTW's own lock keeps its plans and ours apart. A lock that came while
 * it did so would be released without having been taken, so the lock comes when the library is
 * loaded. Its code is in libfftw3_threads, which must then never be unloaded; the library is linked
 * so. In libfftw3_omp this call does nothing, so our own threads also take SS_PLANNER_LOCK. */
__attribute__((constructor)) static void lock_the_planner(void)
{
    fftw_make_planner_thread_safe();
}

/* FFTW aborts when an allocation fails, so see first that the most it might want is there. */
static ss_status check_room(size_t n, ss_error *err)
{
    size_t bytes = PLANNER_BYTES + BYTES_PER_POINT * n;
    SS_TRY(ss_require_memory((double)bytes, err));
    void *probe = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (probe == MAP_FAILED)
        return SS_FAIL(err, SS_NO_MEMORY, "not enough memory for a transform of %zu points", n);
    munmap(probe, bytes);
    return SS_OK;
}

ss_status ss_plan_new(fftw_plan *plan, ss_plan_kind kind, size_t n, void *in, void *out,
                      ss_error *err)
{
    if (n > INT_MAX)
        return SS_FAIL(err, SS_NO_MEMORY, "a transform of %zu points is too large", n);
    SS_TRY(check_room(n, err));

    /* Measuring would cost more than it saves, and make results depend on timing. */
    unsigned flags = FFTW_ESTIMATE | FFTW_DESTROY_INPUT;
    ss_lock(SS_PLANNER_LOCK);
    if (kind == SS_REAL_FORWARD)
        *plan = fftw_plan_dft_r2c_1d((int)n, in, out, flags);
    else if (kind == SS_REAL_BACKWARD)
        *plan = fftw_plan_dft_c2r_1d((int)n, in, out, flags);
    else
        *plan = fftw_plan_dft_1d((int)n, in, out, kind == SS_FORWARD ? FFTW_FORWARD : FFTW_BACKWARD,
                                 flags);
    ss_unlock(SS_PLANNER_LOCK);
    return *plan ? SS_OK : SS_FAIL(err, SS_NO_MEMORY, "FFTW cannot transform %zu points", n);
}

void ss_plan_free(fftw_plan plan)
{
    if (!plan)
        return;
    ss_lock(SS_PLANNER_LOCK);
    fftw_destroy_plan(plan);
    ss_unlock(SS_PLANNER_LOCK);
}

ss_status ss_plan_array(double complex **array, size_t count, ss_error *err)
{
    size_t bytes = ss_round_up(count * sizeof **array, ALIGNMENT);
    SS_TRY(ss_require_memory((double)bytes, err));
    *array = aligned_alloc(ALIGNMENT, bytes);
    return *array ? SS_OK : SS_FAIL(err, SS_NO_MEMORY, "not enough memory for a transform");
}
