/* The marks of a table's rows, which wait here while their events are put in order. */
#ifndef SS_PACKET_MARKS_H
#define SS_PACKET_MARKS_H

#include "core/marks.h"

#include <selfsim/stream.h>

typedef struct {
    uint64_t line; /* 0 once it has been taken */
    double mark[SS_MOST_MARKS];
} ss_marked_row;

/* Starts zeroed; `row` is released with free(). */
typedef struct {
    ss_marks marks;
    size_t column[SS_MOST_MARKS];
    bool is_word[SS_MOST_MARKS];
    ss_marked_row *row;
    size_t first, end, capacity;
} ss_mark_queue;

/* `names` is a list of columns between commas. */
ss_status ss_choose_marks(ss_mark_queue *q, ss_reader *reader, const char *names, ss_error *err);

/* Holds the marks of the reader's row. `known` is false if one is missing, and the row is to be
 * skipped. */
ss_status ss_hold_marks(ss_mark_queue *q, ss_reader *reader, const char *name, bool *known,
                        ss_error *err);

/* Gives up the marks of a line that is held. */
void ss_take_marks(ss_mark_queue *q, uint64_t line, double *mark);

#endif
