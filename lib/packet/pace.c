/* Every time counts from one origin, so the errors of the sleeps do not add up. */
#include "packet/pace.h"

#include <math.h>
#include <time.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

/* Linux lets a sleep run over by 50 us unless told otherwise, which would bunch close packets. */
static void ask_for_exact_sleeps(void)
{
#ifdef __linux__
    (void)prctl(PR_SET_TIMERSLACK, 1UL, 0UL, 0UL, 0UL);
#endif
}

static double seconds_ahead(ss_pace *p, double time)
{
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
    if (!p->started) {
        ask_for_exact_sleeps();
        p->origin = now;
        p->started = true;
    }
    return p->origin + time / p->speed - now;
}

bool ss_is_early(ss_pace *p, double time)
{
    return seconds_ahead(p, time) > 0;
}

/* A lag is told at once, as the run may have no end, and again each time that it has doubled. */
void ss_wait_until(ss_pace *p, double time)
{
    const double longest_sleep = 0.5;
    double ahead;
    while ((ahead = seconds_ahead(p, time)) > 0)
        nanosleep(&(struct timespec){0, lround(1e9 * fmin(ahead, longest_sleep))}, NULL);
    p->worst = fmax(p->worst, -ahead);
    p->late += -ahead > SS_TELLING_LAG;
    if (p->tell && -ahead > fmax(SS_TELLING_LAG, 2 * p->told))
        p->tell(p->context, p->told = -ahead);
}
