/* Living in another program's process. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>

/* Every lock that the library has. Each guards something of which the process has only one, and
 * none is taken while another is held. fork() waits until all are free, so a child finds them so.
 */

typedef enum {
    SS_PLANNER_LOCK, /* FFTW's planner */
    SS_HANDLER_LOCK, /* GSL's error handler */
    SS_SET_UP_LOCK,  /* tables that are filled on first use, and never change again */
    SS_LOCKS
} ss_lock_name;

void ss_lock(ss_lock_name lock);
void ss_unlock(ss_lock_name lock);

/* Unless `done` says that it has been, calls `set_up`, which must take no lock. */
static inline void ss_once(atomic_bool *done, void (*set_up)(void))
{
    if (*done)
        return;
    ss_lock(SS_SET_UP_LOCK);
    if (!*done)
        set_up();
    *done = true;
    ss_unlock(SS_SET_UP_LOCK);
}

/* GSL reports an error to one handler for the whole process, and the default one aborts. The
 * handler belongs to the host program, so the library must neither call it nor keep it. */

/* From here to the end of the block, GSL's errors in this thread show only in what its functions
 * return. It must come before each call that can raise one; tests/layers.sh checks that it does.
 * Such blocks may nest, but must not call back into the host. */
#define SS_QUIET_GSL                                                                               \
    __attribute__((cleanup(ss_quiet_end), unused)) const int quiet_gsl_ = ss_quiet_begin()

/* Returns the number of such blocks that the thread was already in. */
int ss_quiet_begin(void);
void ss_quiet_end(const int *outer_blocks);
