#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size > 0)
        read_input(data, size - 1, (ss_setting){"from", 0, data[size - 1] >= 240 ? "ns3" : "text"},
                   data[size - 1]);
    return 0;
}
