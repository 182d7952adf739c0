/* What a model of flows adds. selfsim-model(5) gives the format.
 *
 * The trace's flows are taken in blocks of 1, 2, 4 and so on, and like blocks of one length form a
 * class. The model keeps, for each class, the ways in which its blocks were made of two halves. */
#pragma once

#include "core/base.h"

enum {
    SS_MOST_FLOWS = 1 << 28,
    SS_MOST_FLOW_LEVELS = 28,
    SS_MOST_FLOW_BLOCKS = 256,
    SS_RETURNS = 32, /* the distances that are kept for each octave of a pair's uses */
};

typedef struct {
    size_t count;
    double *value;
} ss_numbers;

/* For each class, how many ways it has; and for each way in turn, the classes of its two halves. */
typedef struct {
    ss_numbers ways, halves;
} ss_flow_level;

typedef struct {
    double hosts, gap; /* the second is the mean, in seconds */
    double roughness;  /* of the series that puts the top blocks in order */

    ss_numbers sizes, counts; /* rising, and the flows that have each */
    ss_numbers gaps;          /* in mean gaps, for each class of one flow, by rising size */
    size_t levels;
    ss_flow_level level[SS_MOST_FLOW_LEVELS]; /* of the blocks of 2, 4, ... flows */
    ss_numbers top;                           /* the longest blocks, by rising load */

    /* A pair is two numbers, a source and a destination. */
    ss_numbers large;       /* the pair of each of the largest flows, by rising size */
    ss_numbers pairs, uses; /* of all the other flows */
    ss_numbers returns;     /* how many flows on a pair is used again */
} ss_flow_model;

void ss_flow_model_free(ss_flow_model *model);

double ss_total_of(ss_numbers numbers);
double ss_mean_flow_size(const ss_flow_model *model);
