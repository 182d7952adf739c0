/* Sorts the values of one quantity into a few classes. */
#ifndef SS_FIT_CLASSES_H
#define SS_FIT_CLASSES_H

#include "core/error.h"
#include "model/packets.h"

typedef struct {
    size_t count;
    double cut[SS_MOST_CLASSES]; /* a class has the values above the cut before, up to its own */
} ss_classes;

/* Sorts x, which has at least one value. Unless `value` is NULL, it gets SS_CLASS_VALUES of each
 * class, which stand for equal shares of it. */
ss_status ss_find_classes(double *x, size_t n, ss_classes *classes, double *value, ss_error *err);

size_t ss_class_of(const ss_classes *classes, double x);

#endif
