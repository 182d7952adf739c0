/* Living in another program's process: locks that outlast a fork, and GSL's errors kept from its
 * handler. */
#include "core/host.h"

#include <gsl/gsl_errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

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

/* Our handler is installed only while some thread is in a quiet block. Meanwhile it passes the
 * errors of all other threads on to the host's. */

static _Thread_local int depth;
static unsigned quiet_threads;
static gsl_error_handler_t *hosts_handler;

static void handle(const char *reason, const char *file, int line, int code)
{
    if (depth > 0)
        return;
    ss_lock(SS_HANDLER_LOCK);
    gsl_error_handler_t *handler = hosts_handler;
    ss_unlock(SS_HANDLER_LOCK);
    if (!handler) {
        /* The host has left it to GSL, which would do this. Giving GSL its default back would let
         * a quiet error in another thread abort first, with the wrong message. */
        gsl_stream_printf("ERROR", file, line, reason);
        fflush(NULL);
        abort();
    }
    handler(reason, file, line, code);
}

static void install(void)
{
    gsl_error_handler_t *found = gsl_set_error_handler(handle);
    if (found != handle)
        hosts_handler = found;
}

/* A handler that the host has set in the meantime stays. */
static void uninstall(void)
{
    gsl_error_handler_t *found = gsl_set_error_handler(hosts_handler);
    if (found != handle)
        gsl_set_error_handler(found);
}

/* The threads that were in quiet blocks do not exist in a child. */
static void forget_other_threads(void)
{
    if (quiet_threads > 0)
        uninstall();
    quiet_threads = 0;
}

__attribute__((constructor)) static void watch_for_forks(void)
{
    pthread_atfork(NULL, NULL, forget_other_threads);
}

int ss_quiet_begin(void)
{
    if (depth == 0) {
        ss_lock(SS_HANDLER_LOCK);
        quiet_threads++;
        install();
        ss_unlock(SS_HANDLER_LOCK);
    }
    return depth++;
}

void ss_quiet_end(const int *outer_blocks)
{
    depth = *outer_blocks;
    if (depth > 0)
        return;
    ss_lock(SS_HANDLER_LOCK);
    if (--quiet_threads == 0)
        uninstall();
    ss_unlock(SS_HANDLER_LOCK);
}
