/* Runs a splitting twin. A value depends only on the seed and its place. */
#ifndef SS_TWIN_SPLITTER_H
#define SS_TWIN_SPLITTER_H

#include "model/blueprint.h"

enum { SS_TWIN_CHUNK = 4096 };

typedef struct ss_splitter ss_splitter;

/* The blueprint must outlive it. */
ss_status ss_splitter_new(ss_splitter **splitter, const ss_blueprint *blueprint, ss_error *err);
void ss_splitter_free(ss_splitter *splitter);

/* To be called when the curves of the blueprint have changed. */
void ss_splitter_refresh(ss_splitter *splitter);

/* The means of n blocks of 2^level samples, as the split above leaves them, for n <= SS_TWIN_CHUNK.
 * A series starts at a random place within a top block. */
ss_status ss_splitter_fill(ss_splitter *splitter, ss_seed seed, size_t level, uint64_t first,
                           size_t n, float *x, ss_error *err);

#endif
