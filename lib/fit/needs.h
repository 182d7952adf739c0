/* What a series needs of a link, and how bursty it is. Work is in mean samples of the trace. */
#ifndef SS_FIT_NEEDS_H
#define SS_FIT_NEEDS_H

#include "queue/capacities.h"

/* Only the first of the demands are reported; the others lie between and beyond them. */
enum { SS_REPORTED_DEMANDS = 6, SS_MOST_SCALES = 40 };

extern const ss_demand ss_demands[SS_DEMANDS];

typedef struct {
    double mean, capacity[SS_DEMANDS];
    double sd[SS_MOST_SCALES]; /* of the means of 2^i samples */
} ss_needs;

/* A buffer that holds much of a trace of n samples says nothing of it. */
static inline bool ss_demand_applies(int demand, size_t n)
{
    return 10 * ss_demands[demand].buffer <= (double)n;
}

/* The scales at which a trace of n samples has 64 blocks or more. */
size_t ss_scales_of(size_t n);

/* Capacities that are there already are first guesses. */
void ss_measure_needs(ss_work work, size_t scales, double tolerance, ss_needs *needs);

#endif
