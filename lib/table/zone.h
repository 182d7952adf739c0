/* The zone of the times that name none, and the changes of its clocks. */
#ifndef SS_TABLE_ZONE_H
#define SS_TABLE_ZONE_H

#include "table/clock.h"

/* Starts zeroed, which is UTC. */
typedef struct {
    bool is_stated;
    bool is_local; /* the C library knows its offsets ... */
    int offset;    /* ... or it is always so many seconds ahead of UTC */

    /* The offsets well before and after one day, once they have been looked up. */
    bool has_day;
    int64_t day;
    int before, after;
} ss_zone;

/* From the setting `time-zone`. */
ss_status ss_zone_init(ss_zone *zone, const char *text, ss_error *err);

/* Gives the times since 1970 at which the zone's clocks showed these seconds, the earlier first.
 * Returns how many there are: 2 in an hour that came twice, and 0 in one that was left out.
 * Unless the letters are "", a local zone must have had those. */
size_t ss_zone_times(ss_zone *zone, int64_t shown, const char *letters, int64_t times[2]);

/* From the text of a setting: seconds, a time such as 5ms, a time of day, or a date that can be
 * read in one way only. Sets `is_date` for the last, which is in the zone unless it names its own.
 */
ss_status ss_read_moment(const char *setting, const char *text, ss_zone *zone, ss_ticks *ticks,
                         bool *is_date, ss_error *err);

/* Whether the clocks of some zone are apt to change when they show this. */
bool ss_clocks_may_change(int64_t shown);

#endif
