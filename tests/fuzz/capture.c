#include "fuzz.h"

#define BYTES(literal) literal, sizeof(literal) - 1

/* Each input follows a sound start, so that the records and blocks are reached at once. */
static const struct {
    const char *bytes;
    size_t length;
} starts[] = {
    {BYTES("")},
    {BYTES("\xd4\xc3\xb2\xa1\2\0\4\0\0\0\0\0\0\0\0\0\xff\xff\0\0\1\0\0\0")},
    {BYTES("\xa1\xb2\x3c\x4d\0\2\0\4\0\0\0\0\0\0\0\0\0\0\xff\xff\0\0\0\1")},
    {BYTES("\x0a\x0d\x0d\x0a\x0c\0\0\0")},
    {BYTES("\x0a\x0d\x0d\x0a\x1c\0\0\0\x4d\x3c\x2b\x1a\1\0\0\0\0\0\0\0\0\0\0\0\x1c\0\0\0")},
    {BYTES("\x0a\x0d\x0d\x0a\0\0\0\x1c\x1a\x2b\x3c\x4d\0\1\0\0\0\0\0\0\0\0\0\0\0\0\0\x1c"
           "\0\0\0\1\0\0\0\x14\0\1\0\0\0\0\0\0\0\0\0\x14")},
};

static const uint16_t links[] = {1, 101, 113, 119, 127, 163, 197, 220, 239, 258, 276};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2)
        return 0;
    size -= 2;
    size_t start = data[size] % (sizeof starts / sizeof *starts), length = starts[start].length;
    uint8_t *input = malloc(length + size + 1);
    REQUIRE(input);
    memcpy(input, starts[start].bytes, length);
    memcpy(input + length, data, size);
    if (start == 1) /* the link type */
        memcpy(input + length - 4, &links[data[size] / 6 % (sizeof links / sizeof *links)], 2);
    ss_setting split = {"split-frames", 1e6, NULL}, plain = {"from", 0, "text"};
    read_input(input, length + size, data[size + 1] & 128 ? split : plain, data[size + 1]);
    free(input);
    return 0;
}
