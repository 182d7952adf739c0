/* Holds each packet back until its time has come. */
#ifndef SS_PACKET_PACE_H
#define SS_PACKET_PACE_H

#include <selfsim/base.h>

/* A busy machine wakes a program a few milliseconds late now and then, which is no lag. */
#define SS_TELLING_LAG 0.01

/* Starts zeroed but for the first three members. */
typedef struct {
    double speed;                                /* 0 if nothing is held back */
    void (*tell)(void *context, double seconds); /* or NULL */
    void *context;

    bool started;
    double origin; /* time 0, by the monotonic clock */
    uint64_t late; /* the packets that lagged */
    double worst, told;
} ss_pace;

/* Whether a packet's time, in seconds, is yet to come. The clock starts at the first call. */
bool ss_is_early(ss_pace *p, double time);

/* Sleeps until then, and notes how late it is. */
void ss_wait_until(ss_pace *p, double time);

#endif
