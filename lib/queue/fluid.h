/* One slot of a fluid queue: q <- min(max(q + work - rate, 0), buffer). The queues of core/vector
 * take the same step, several at once and in single precision. */
#pragma once

#include "core/base.h"

/* x if the condition holds, else 0, without a branch that could not be predicted. */
static inline double ss_only_if(bool condition, double x)
{
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    bits &= -(uint64_t)condition;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* The backlog after a slot that would leave `left`, which is the backlog before it, plus its work,
 * less the rate. What `left` has above the buffer is lost. */
static inline double ss_fluid_backlog(double left, double buffer)
{
    left = ss_at_least(left, copysign(0, buffer)); /* a plain 0 would be compiled to a branch */
    return left < buffer ? left : buffer;
}

/* A queue that also knows what a little more rate would have saved. A zeroed one is empty. */
typedef struct {
    double backlog;
    int64_t climb; /* the slots since it was last empty or full */
    bool was_full; /* since it was last empty */
} ss_fluid_state;

typedef struct {
    double left;  /* as above */
    double slope; /* if work is lost, a little more rate saves so many times as much */
    bool is_new_burst;
} ss_fluid_slot;

/* More rate saves work in each slot of the climb. If the buffer holds a `delay`, and so grows with
 * the rate, that growth is saved too on a climb from empty. */
static inline ss_fluid_slot ss_fluid_step(ss_fluid_state *q, double rise, double buffer,
                                          double delay)
{
    double left = q->backlog + rise;
    ss_fluid_slot slot = {left, (double)(q->climb + 1) + ss_only_if(!q->was_full, delay),
                          !q->was_full};
    q->climb = (q->climb + 1) & -(int64_t)((left > 0) & (left <= buffer));
    q->was_full = (left > buffer) | (q->was_full & (left > 0));
    q->backlog = ss_fluid_backlog(left, buffer);
    return slot;
}
