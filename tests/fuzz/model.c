#include "fuzz.h"

/* What is read can be written, and then reads back to the same text. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ss_model *model, *again;
    char *text, *same;
    ss_error err;
    size_t period;
    if (ss_model_parse(&model, (const char *)data, size, "model", &err) != SS_OK)
        return 0;
    use_marginal(ss_model_cycle(model, &period)[0]);
    REQUIRE(ss_model_format(model, &text, &err) == SS_OK);
    REQUIRE(ss_model_parse(&again, text, strlen(text), "again", &err) == SS_OK);
    REQUIRE(ss_model_format(again, &same, &err) == SS_OK && strcmp(text, same) == 0);
    ss_model_free(model);
    ss_model_free(again);
    free(text);
    free(same);
    return 0;
}
