#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);
    ss_dist *dist;
    ss_error err;
    if (text && ss_dist_parse(&dist, text, &err) == SS_OK) {
        use_marginal(dist);
        ss_dist_free(dist);
    }
    free(text);
    return 0;
}
