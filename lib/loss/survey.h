/* A rough look at the bursts of all sources, which shows how to go about a question. */
#ifndef SS_LOSS_SURVEY_H
#define SS_LOSS_SURVEY_H

#include "loss/bursts.h"

/* A burst that costs this much more than the cheapest adds nothing that can be measured. */
#define SS_NEGLIGIBLE_COST 8.0

typedef struct {
    double cost;   /* of the cheapest */
    size_t length; /* of the longest that is about as cheap, and cheaper than its neighbours */
    size_t steady; /* so many slots at the end of any cheap burst add only about 2 to its cost */
    bool jumps; /* for a tail: some cheap burst is far shorter than the time that it takes to drain
                 */
} ss_survey;

ss_survey ss_survey_bursts(const ss_traffic *traffic, ss_question question);

#endif
