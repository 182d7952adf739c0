/* The built-in models. A seed must keep giving the same samples, so none of them may change. */
#include "core/error.h"

#include <selfsim/model.h>
#include <string.h>

/* The build makes these from the files in the folder presets. */
extern const char ss_preset_llm_requests[], ss_preset_video_call[];

/* H is Whittle's estimate for each film, from Jeong's Table 6.3. */
#define FILM(film, hurst)                                                                          \
    {                                                                                              \
        film, "selfsim-model 1\nprocess fgn\nH " hurst "\nmarginal * " film "\nend\n"              \
    }

const char *ss_model_preset(const char *name)
{
    static const char *const presets[][2] = {
        FILM("starwars-jpeg", "0.8997"),
        FILM("starwars-mpeg1", "0.868"),
        FILM("titanic", "0.8999"),
        {"llm-requests", ss_preset_llm_requests},
        {"video-call", ss_preset_video_call},
    };
    for (size_t i = 0; i < SS_LENGTH(presets); i++)
        if (strcmp(presets[i][0], name) == 0)
            return presets[i][1];
    return NULL;
}
