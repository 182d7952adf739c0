/* Tells from its first bytes what an input is. */
#ifndef SS_STREAM_SIGNATURE_H
#define SS_STREAM_SIGNATURE_H

#include "stream/binary.h"
#include "stream/source.h"

/* Sets `format` if the input is bin, a capture or a NumPy file, and sets up decoding of wide text.
 * Fails, saying how to read it, on a file of another kind. */
ss_status ss_recognise(ss_source *s, ss_format *format, ss_error *err);

#endif
