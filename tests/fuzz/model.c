#include "fuzz.h"

#include <selfsim/twin.h>

/* A blueprint that is accepted gives samples that are numbers. */
static void use_cascade(const ss_model *model, const char *text)
{
    ss_twin *twin;
    double x[300];
    if (!strstr(text, "twin cascade") ||
        ss_twin_new(&twin, &(ss_twin_spec){.model = model, .threads = 1}, NULL) != SS_OK)
        return;
    REQUIRE(ss_twin_fill(twin, 12345, x, 300, NULL) == SS_OK);
    for (size_t i = 0; i < 300; i++)
        REQUIRE(!isnan(x[i]));
    ss_twin_free(twin);
}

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
    use_cascade(model, text);
    ss_model_free(model);
    ss_model_free(again);
    free(text);
    free(same);
    return 0;
}
