/* Grows a tree that gives the distribution of one quantity, from examples of it. */
#ifndef SS_FIT_GROW_H
#define SS_FIT_GROW_H

#include "core/error.h"
#include "model/packets.h"

typedef struct {
    float fact[SS_FACTS];
    double value;
} ss_example;

typedef struct {
    ss_example *example;
    size_t count, capacity;
    double copies; /* so many of them show the same packet */
} ss_examples;

/* The tree starts zeroed. Without examples it always gives 0. */
ss_status ss_grow_tree(const ss_examples *examples, size_t most_leaves, ss_tree *tree,
                       ss_error *err);

#endif
