/* The parts of a source of flows. */
#pragma once

#include "core/random.h"
#include "model/flows.h"

#include <gsl/gsl_randist.h>
#include <selfsim/flow.h>

/* The random numbers of flows. These numbers fix what seeds give. */
enum { SS_USE_FLOWS = 132 };
enum { SS_PART_BLOCKS, SS_PART_PAIRS, SS_PART_ARRIVALS, SS_PART_ENDS, SS_PART_INCAST };

/* Who sends to whom. */

typedef struct {
    uint32_t source, destination;
} ss_ends;

static inline ss_ends ss_pair_at(ss_numbers pairs, size_t i)
{
    return (ss_ends){(uint32_t)pairs.value[2 * i], (uint32_t)pairs.value[2 * i + 1]};
}

/* Carries a pair from among `own` hosts to so many. Fewer hosts are folded, and more hold copies
 * side by side, of which one is drawn. */
ss_ends ss_place_ends(ss_ends ends, uint32_t own, uint32_t hosts, ss_rng *rng);

/* It starts zeroed but for `rng`, and its ends are uniform unless it has a matrix or partners. */
typedef struct {
    ss_rng rng;
    uint32_t count, in_matrix;
    const ss_matrix_entry *entry;
    size_t entries;
    gsl_ran_discrete_t *matrix;
    uint32_t *partner;
} ss_hosts;

ss_status ss_hosts_use_matrix(ss_hosts *hosts, const ss_matrix_entry *entry, size_t entries,
                              ss_error *err);

/* Gives each host a partner, along one cycle through them all. */
ss_status ss_hosts_permute(ss_hosts *hosts, ss_error *err);

ss_ends ss_draw_ends(ss_hosts *hosts);

/* A load is a mean over the hosts. This warns if the matrix, or else the model, gives one of them
 * more in the long run than its link can carry. */
ss_status ss_check_busiest(const ss_hosts *hosts, const ss_flow_model *model, double load,
                           ss_notes *warnings, ss_error *err);

/* The flows of a model, an epoch at a time. An epoch has as many flows as the trace had. */

typedef struct ss_flow_twin ss_flow_twin;

ss_status ss_flow_twin_new(ss_flow_twin **twin, const ss_flow_model *model, ss_seed seed,
                           ss_error *err);
void ss_flow_twin_free(ss_flow_twin *twin);

/* Gives the first n flows of a new epoch. The gaps before them have a mean of 1, and their sizes
 * are the means of n equal slices of the trace's. */
ss_status ss_flow_twin_draw(ss_flow_twin *twin, size_t n, double *gap, double *size, ss_error *err);

/* Gives those flows their ends. The gaps and sizes of later epochs do not depend on it. */
void ss_flow_twin_ends(ss_flow_twin *twin, uint32_t hosts, ss_ends *ends);
