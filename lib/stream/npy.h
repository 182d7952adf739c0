/* The header of NumPy's .npy files. */
#ifndef SS_STREAM_NPY_H
#define SS_STREAM_NPY_H

#include "stream/binary.h"
#include "stream/source.h"

/* Leaves the source at the first of `count` samples. Fails unless they are one series. */
ss_status ss_npy_open(ss_source *s, ss_sample_type *type, uint64_t *count, ss_error *err);

#endif
