/* Finds the group of pictures (GOP) in a list of frame types. */
#ifndef SS_FIT_GOP_H
#define SS_FIT_GOP_H

#include "model/model.h"

/* Writes the pattern that the types repeat. */
void ss_find_gop(const char *types, size_t n, char gop[SS_MAX_GOP + 1]);

/* Writes a long pattern with the same mix of groups, for types that repeat none. It leaves `gop` as
 * it is if no two key frames are near enough. */
ss_status ss_mix_gop(const char *types, size_t n, char gop[SS_MAX_GOP + 1], ss_error *err);

/* The share of the types that lie in whole copies of a pattern. */
double ss_gop_share(const char *types, size_t n, const char *pattern, size_t length);

#endif
