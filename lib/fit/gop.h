/* Finds the group of pictures (GOP) in a list of frame types. */
#ifndef SS_FIT_GOP_H
#define SS_FIT_GOP_H

#include "model/model.h"

/* Writes the pattern that the types repeat. */
void ss_find_gop(const char *types, size_t n, char gop[SS_MAX_GOP + 1]);

/* The share of the types that lie in whole copies of a pattern. */
double ss_gop_share(const char *types, size_t n, const char *pattern, size_t length);

#endif
