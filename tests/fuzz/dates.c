/* Dated rows, by a format or in a zone, as a series and as events. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const ss_setting ways[] = {{"from", 0, "text"},
                                      {"time-zone", 0, "local"},
                                      {"time-zone", 0, "-05:30"},
                                      {"time-format", 0, "dmy"},
                                      {"time-format", 0, "%d %H:%M:%S.%f%z"},
                                      {"time-format", 0, "%Y,%j"}};
    REQUIRE(setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", 0) == 0);
    if (size > 1)
        read_input(data, size - 2, ways[data[size - 2] % (sizeof ways / sizeof *ways)],
                   data[size - 1]);
    return 0;
}
