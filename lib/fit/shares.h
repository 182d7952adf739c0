/* Learns from a trace how its blocks divide their work between their halves. */
#ifndef SS_FIT_SHARES_H
#define SS_FIT_SHARES_H

#include "model/blueprint.h"

enum { SS_CURVE_KNOTS = 61 };

/* The normal score of knot i, in a curve of `count` that spans the range of so many values. */
double ss_knot_score(size_t i, size_t count, size_t values);

/* How many blocks of 2^level samples are looked at in a series of n. */
size_t ss_blocks_examined(size_t n, size_t level);

/* Fills in the classes of every split, and the values of every curve, which are the quantiles of
 * the blocks. x is not negative, and has a mean near 1. */
ss_status ss_learn_shares(const double *x, size_t n, ss_splitting *splitting, ss_error *err);

#endif
