/* Sequential steady-state simulation: delete the transient, then stop once every buffer's interval
 * has been trusted and narrow enough at two checks in a row. */
#ifndef SS_QUEUE_STOPPING_H
#define SS_QUEUE_STOPPING_H

#include "queue/input.h"
#include "queue/station.h"

typedef struct {
    uint64_t next_check, deleted; /* counted in arrivals */
    bool past_transient, passed_last_check, reached, done;
} ss_stopping;

ss_stopping ss_stopping_start(const ss_queue_settings *settings);

/* To be called when `next_check` arrivals have been served. */
ss_status ss_stopping_check(ss_stopping *stop, ss_station *stations, size_t count,
                            const ss_input *input, ss_error *err);

#endif
