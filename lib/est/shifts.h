/* Shifts of the mean, which pass for long memory. */
#ifndef SS_EST_SHIFTS_H
#define SS_EST_SHIFTS_H

#include "est/local.h"

enum { SS_MOST_SHIFTS = 64 };

typedef struct {
    size_t at; /* the first sample at the new level, from 0 */
    double size;
} ss_shift;

typedef struct {
    double qu;                      /* Qu's statistic, for an excess at the lowest frequencies */
    bool too_steep;                 /* those rise as no stationary series' do */
    bool explained;                 /* and the shifts account for it */
    ss_shift shift[SS_MOST_SHIFTS]; /* the clearest first */
    size_t count;
    ss_local_fit rest; /* of the series less those shifts, if `explained` */
} ss_shifts;

/* Qu's critical value at 1%, for a trimming of 0.02. */
#define SS_QU_LIMIT 1.517

ss_status ss_find_shifts(const ss_acyclic *series, unsigned threads, ss_shifts *shifts,
                         ss_error *err);

#endif
