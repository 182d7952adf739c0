/* Corrects the shares of the values that a packet model gives. */
#ifndef SS_FIT_RAKE_H
#define SS_FIT_RAKE_H

#include "fit/meter.h"

/* Takes one step towards the trace's shares, from those that were measured in twins. */
void ss_rake_trees(ss_packet_model *model, const ss_meter *trace, const ss_meter *twins);

#endif
