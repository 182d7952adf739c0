#include "gen/calendar.h"

#include "core/memory.h"

ss_status ss_calendar_add_far(ss_calendar *calendar, uint64_t delay, ss_error *err)
{
    SS_RESERVE(calendar->far, calendar->far_capacity, calendar->far_count + 1, err);
    uint64_t *heap = calendar->far, time = calendar->now + delay;
    size_t hole = calendar->far_count++;
    for (; hole > 0 && heap[(hole - 1) / 2] > time; hole = (hole - 1) / 2)
        heap[hole] = heap[(hole - 1) / 2];
    heap[hole] = time;
    return SS_OK;
}

static void remove_earliest(ss_calendar *calendar)
{
    uint64_t *heap = calendar->far, moved = heap[--calendar->far_count];
    size_t hole = 0;
    for (size_t child = 1; child < calendar->far_count; child = 2 * hole + 1) {
        child += child + 1 < calendar->far_count && heap[child + 1] < heap[child];
        if (heap[child] >= moved)
            break;
        heap[hole] = heap[child];
        hole = child;
    }
    heap[hole] = moved;
}

uint64_t ss_calendar_advance(ss_calendar *calendar)
{
    uint64_t *slot = &calendar->near[++calendar->now % SS_NEAR_SLOTS], departing = *slot;
    *slot = 0;
    for (; calendar->far_count > 0 && calendar->far[0] == calendar->now; departing++)
        remove_earliest(calendar);
    return departing;
}
