/* The correlation that a Gaussian series is to have: that of FGN, of FARIMA or of a table. It may
 * be corrected for a marginal, so that the series has it only after it has been shaped. */
#ifndef SS_MODEL_PROCESS_H
#define SS_MODEL_PROCESS_H

#include "model/farima.h"
#include "model/hermite.h"

#include <selfsim/process.h>

typedef enum { SS_FGN, SS_FARIMA, SS_TABLE } ss_process_kind;

struct ss_process {
    ss_process_kind kind;
    double hurst;
    ss_farima farima;
    double *table;
    size_t table_length;
    bool corrected;
    ss_attenuation attenuation;
    char name[32];
};

/* The copy's table is its own, and is released with free(). */
ss_status ss_process_copy(ss_process *to, const ss_process *from, ss_error *err);

#endif
