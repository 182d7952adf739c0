/* Closed forms: Poisson arrivals for packet queues, and Norros's tail for slotted ones. */
#ifndef SS_QUEUE_THEORY_H
#define SS_QUEUE_THEORY_H

#include "queue/input.h"
#include "queue/plan.h"

/* Sets the row's theory and formula, if there is one for its kind, buffer and level. */
void ss_add_theory(const ss_queue_plan *plan, const ss_input *input, double rate,
                   ss_queue_result *row);

/* Norros's P(Q > level) for FGN, where `spare` is the rate less the mean; NaN unless that is above
 * 0. */
double ss_norros_tail(double hurst, double spare, double sd, double level);

#endif
