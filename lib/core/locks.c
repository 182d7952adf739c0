#include "core/locks.h"

#include <pthread.h>

static pthread_mutex_t locks[SS_LOCKS] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER,
                                          PTHREAD_MUTEX_INITIALIZER};

void ss_lock(ss_lock_name lock)
{
    pthread_mutex_lock(&locks[lock]);
}

void ss_unlock(ss_lock_name lock)
{
    pthread_mutex_unlock(&locks[lock]);
}

static void take_all(void)
{
    for (ss_lock_name lock = 0; lock < SS_LOCKS; lock++)
        ss_lock(lock);
}

static void release_all(void)
{
    for (ss_lock_name lock = 0; lock < SS_LOCKS; lock++)
        ss_unlock(lock);
}

/* A child has only the thread that forked, so no other could ever release a lock there. */
__attribute__((constructor)) static void hold_across_fork(void)
{
    pthread_atfork(take_all, release_all, release_all);
}
