/* The parts of a fit to flows. Each fills in its share of the model, which is the caller's to free
 * even on failure. */
#pragma once

#include "model/flows.h"

#include <selfsim/event.h>

/* For each of four loads of a shared link, the mean slowdown and then a high quantile. */
enum { SS_SLOWDOWNS = 8 };

/* What blocks are told apart by. Each is a sum over their flows. */
enum { SS_BLOCK_TIME, SS_BLOCK_BYTES, SS_BLOCK_SLOWDOWN, SS_BLOCK_FACTS };

/* A model may start from the longest blocks, or from those of one of the levels just below. */
enum { SS_TOP_LEVELS = 3 };

/* Learns the sizes, the classes and their ways from the facts of n flows, whose gaps have a mean
 * of 1. `top` gets the blocks of the highest levels in turn, for the caller to free. */
ss_status ss_learn_blocks(double *const fact[SS_BLOCK_FACTS], size_t n, ss_flow_model *model,
                          ss_numbers top[SS_TOP_LEVELS], ss_error *err);

/* Learns the hosts, the pairs and how they return. `pairs` gets how many the trace had, beside
 * those of its largest flows. */
ss_status ss_learn_pairs(const ss_flow *flows, const double *size, size_t n, ss_flow_model *model,
                         size_t *pairs, ss_error *err);
