/* Every lock that the library has. Each guards something of which the process has only one, and
 * none is taken while another is held. fork() waits until all are free, so a child finds them so.
 */
#ifndef SS_CORE_LOCKS_H
#define SS_CORE_LOCKS_H

#include <stdatomic.h>
#include <stdbool.h>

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

#endif
