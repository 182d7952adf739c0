#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *const formats[] = {"bin", "f64", "f32", "ns2"};
    if (size > 1)
        read_input(data, size - 2, (ss_setting){"from", 0, formats[data[size - 2] % 4]},
                   data[size - 1]);
    return 0;
}
