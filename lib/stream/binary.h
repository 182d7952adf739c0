/* The formats of input, and how binary samples are stored. */
#ifndef SS_STREAM_BINARY_H
#define SS_STREAM_BINARY_H

#include <selfsim/base.h>

/* Five letters, the format version, and the two bytes that make a little-endian NaN. */
#define SS_MAGIC "SSBIN\x01\xf8\x7f"

enum { SS_MAGIC_SIZE = 8, SS_MAGIC_LETTERS = 5 };

typedef enum { SS_FORMAT_TEXT, SS_BIN, SS_F64, SS_F32, SS_NS2, SS_NS3, SS_NPY, SS_PCAP } ss_format;

typedef struct {
    char kind; /* 'f' for floating point, 'i' for signed and 'u' for unsigned integers */
    size_t size;
    bool big_endian;
} ss_sample_type;

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "samples are copied as they are");

#endif
