#include "format/packet_writer.h"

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

/* Every time counts from one origin, so the errors of the sleeps do not add up. */
static double seconds_ahead(ss_pace *p, double time)
{
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
    if (!p->started) {
        ask_for_exact_sleeps();
        p->origin = now - (p->skips_wait ? fmax(time / p->speed - SS_LONGEST_LEAD, 0) : 0);
        p->started = true;
    }
    return p->origin + time / p->speed - now;
}

/* A lag is told at once, as the run may have no end, and again each time that it has doubled. */
static void wait_until(ss_pace *p, double time)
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

enum { LONGEST_RECORD = 16 + SS_LARGEST_FRAME };

ss_status ss_make_room(ss_packet_writer *w, ss_error *err)
{
    return sizeof w->buffer - w->used < LONGEST_RECORD ? ss_packet_flush(w, err) : SS_OK;
}

/* Packets that are due together are written together. */
static ss_status keep_pace(ss_packet_writer *w, uint64_t time, ss_error *err)
{
    double seconds = (double)time / (double)w->format->steps_per_second;
    if (seconds_ahead(&w->pace, seconds) > 0)
        SS_TRY(ss_packet_flush(w, err));
    wait_until(&w->pace, seconds);
    return SS_OK;
}

ss_status ss_packet_put(ss_packet_writer *w, ss_i128 time, uint32_t size, ss_error *err)
{
    if (time > UINT64_MAX - w->start)
        return SS_FAIL(err, SS_BAD_DATA, "the trace has passed the longest time it can hold");
    SS_TRY(ss_make_room(w, err));
    if (w->pace.speed > 0)
        SS_TRY(keep_pace(w, (uint64_t)time, err));
    SS_TRY(w->format->put(w, w->start + (uint64_t)time, size, err));
    w->previous_time = (uint64_t)time;
    w->packets++;
    return SS_OK;
}

ss_status ss_packet_flush(ss_packet_writer *w, ss_error *err)
{
    size_t used = w->used;
    w->used = 0;
    return ss_write_bytes(w->fd, w->name, w->buffer, used, err);
}
