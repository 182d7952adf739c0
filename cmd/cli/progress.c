/* A thread draws the line, so that it moves while the library works or the input stalls. Of the
 * tools in a pipeline, only the one that holds a lock on the terminal draws. */
#include "cli/cli.h"

#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

#define DELAY 2.0

static pthread_mutex_t drawing = PTHREAD_MUTEX_INITIALIZER;
static bool running;
static double started;
static _Atomic uint64_t done;
static _Atomic double expected, share_done;

static double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec - started;
}

static bool owns_terminal(void)
{
    struct flock lock = {.l_type = F_WRLCK};
    return tcgetpgrp(STDERR_FILENO) == getpgrp() && fcntl(STDERR_FILENO, F_SETLK, &lock) == 0;
}

/* The cursor goes back to the start, so that any other output overwrites the line. */
static void draw(void)
{
    char left[64] = "";
    double samples = (double)done, total = expected > 0 ? expected : (double)cli.count;
    double share = samples > 0 && total >= samples ? samples / total : share_done;
    if (share > 0)
        snprintf(left, sizeof left, " (%.0f%%, %.0f s left)", 100 * share,
                 seconds() * (1 / share - 1));
    if (samples > 0)
        fprintf(stderr, "\r%s: %.3g samples%s, %.0f s\033[K\r", cli.program->name, samples, left,
                seconds());
    else
        fprintf(stderr, "\r%s: working%s, %.0f s\033[K\r", cli.program->name, left, seconds());
}

static void *watch(void *unused)
{
    for (bool more = true; more;) {
        nanosleep(&(struct timespec){.tv_nsec = 250000000}, NULL);
        pthread_mutex_lock(&drawing);
        more = running;
        if (more && seconds() > DELAY && owns_terminal())
            draw();
        pthread_mutex_unlock(&drawing);
    }
    return unused;
}

void cli_progress_start(void)
{
    pthread_t thread;
    if (cli.quiet || !isatty(STDERR_FILENO))
        return;
    started = seconds();
    running = true;
    if (pthread_create(&thread, NULL, watch, NULL) == 0)
        pthread_detach(thread);
}

void cli_progress_set(uint64_t samples)
{
    atomic_store_explicit(&done, samples, memory_order_relaxed);
}

void cli_progress_expect(double samples)
{
    expected = samples;
}

void cli_progress_share(void *unused, double share)
{
    (void)unused;
    done = 0;
    share_done = share;
}

static void erase(bool go_on)
{
    pthread_mutex_lock(&drawing);
    if (running && seconds() > DELAY - 0.5 && tcgetpgrp(STDERR_FILENO) == getpgrp())
        fputs("\r\033[K", stderr);
    running = running && go_on;
    pthread_mutex_unlock(&drawing);
}

void cli_progress_erase(void)
{
    erase(true);
}

void cli_progress_stop(void)
{
    erase(false);
}
