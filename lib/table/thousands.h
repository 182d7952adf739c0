/* Whether the points in a column may separate thousands, as in 860 and 20.741. */
#ifndef SS_TABLE_THOUSANDS_H
#define SS_TABLE_THOUSANDS_H

#include "stream/source.h"

/* Starts zeroed. */
typedef struct {
    bool settled; /* they are decimal points, or it is too late to doubt it */
    size_t seen;
    double largest_whole, least_pointed;
    bool ends_in_zero;
    char pointed[12]; /* an example */
    uint64_t line;    /* where the doubt arose, or 0 */
} ss_thousands;

/* Takes account of a number, and the plain text that it was read from. */
void ss_thousands_add(ss_thousands *t, double number, const char *plain, size_t length,
                      uint64_t line);

/* Fails if the numbers may have thousands, once there are enough of them or the input has ended. */
ss_status ss_thousands_check(const ss_thousands *t, const ss_source *source, bool ended,
                             ss_error *err);

#endif
