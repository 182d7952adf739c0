/* What has been seen of the arrivals, whatever the queues made of them. */
#ifndef SS_QUEUE_INPUT_H
#define SS_QUEUE_INPUT_H

#include "queue/server.h"
#include "queue/tails.h"

typedef struct {
    ss_batches batches;
    ss_largest largest; /* of the work */
    bool keeps_squares;
    double first_work; /* the squares are about this */
    uint64_t n;
} ss_input;

/* The variance of the work can be had only with `keep_squares`. The batches are to be released. */
ss_status ss_input_init(ss_input *input, bool keep_squares, ss_error *err);

/* The chunk must fit the current batch. Returns the extent of its work. With `unit_time`, every
 * time in it is 1. */
ss_extent ss_input_add(ss_input *input, ss_chunk in, bool unit_time);

double ss_input_work(const ss_input *input);
double ss_input_time(const ss_input *input);
double ss_input_variance(const ss_input *input);

/* The measured load on a server of this rate. */
double ss_input_load(const ss_input *input, double rate);

/* Whether the work or the times stay correlated over long stretches. */
ss_status ss_input_is_correlated(const ss_input *input, bool *correlated, ss_error *err);

/* The standard error of the measured load, as a share of it. */
ss_status ss_input_load_error(const ss_input *input, bool slotted, double *error, ss_error *err);

#endif
