/* Tables with a filter, a counter, marks or a column from the right, and every warning about them.
 */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *const columns[] = {"2", "-1", "x", "3"};
    const char *const filters[] = {"1=r", "1=0", "x=1,-1=a,-1=b", "vector=1"};
    if (size < 1)
        return 0;
    unsigned how = data[--size];
    ss_setting settings[5] = {{"column", 0, how & 128 ? "1" : columns[how & 3]},
                              {"missing", 0, "skip"},
                              {"counter", how >> 2 & 1, NULL},
                              {how & 8 ? "where" : NULL, 0, filters[how >> 4 & 3]}};
    const ss_setting events[] = {{"width", 10, NULL},
                                 {"max-empty", 100, NULL},
                                 {"weight", 0, columns[how & 3]},
                                 {how & 64 ? "time-unit" : NULL, 0, how & 32 ? "ns" : "d"},
                                 {0}};
    const ss_setting packets[] = {{"weight", 0, "2"}, {"marks", 0, "3,-1"}, {0}};
    int fd = memfd_create("input", 0);
    REQUIRE(pwrite(fd, data, size, 0) == (ssize_t)size);
    ss_reader *reader;
    if (ss_reader_new(&reader, fd, "input", settings, NULL) == SS_OK && how & 128)
        (how & 96) == 32 ? read_packets(reader, packets) : read_bins(reader, events);
    else if (reader)
        read_series(reader);
    ss_reader_free(reader);
    close(fd);
    return 0;
}
