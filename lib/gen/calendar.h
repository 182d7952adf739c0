/* Departures to come, by slot: a ring for the near future and a heap for the rest. */
#ifndef SS_GEN_CALENDAR_H
#define SS_GEN_CALENDAR_H

#include "core/error.h"

enum { SS_NEAR_SLOTS = 4096 };

typedef struct {
    uint64_t now;
    uint64_t near[SS_NEAR_SLOTS];
    uint64_t *far; /* released with free() */
    size_t far_count, far_capacity;
} ss_calendar;

ss_status ss_calendar_add_far(ss_calendar *calendar, uint64_t delay, ss_error *err);

/* 0 < delay < SS_NEAR_SLOTS */
static inline void ss_calendar_add_near(ss_calendar *calendar, uint64_t delay, uint64_t count)
{
    calendar->near[(calendar->now + delay) % SS_NEAR_SLOTS] += count;
}

static inline ss_status ss_calendar_add(ss_calendar *calendar, uint64_t delay, ss_error *err)
{
    if (delay >= SS_NEAR_SLOTS)
        return ss_calendar_add_far(calendar, delay, err);
    ss_calendar_add_near(calendar, delay, 1);
    return SS_OK;
}

/* Moves on a slot, and returns how many depart then. */
uint64_t ss_calendar_advance(ss_calendar *calendar);

#endif
