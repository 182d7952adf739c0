/* What the files that write a model share. A failed write shows when the stream is closed. */
#ifndef SS_MODEL_WRITING_H
#define SS_MODEL_WRITING_H

#include "model/model.h"

#include <stdio.h>

/* The fewest digits that read back to the same number, whatever the locale. */
static inline void ss_write_number(FILE *out, const char *before, double value)
{
    char number[SS_NUMBER_SIZE];
    ss_number_format(number, value, 0);
    fprintf(out, "%s%s", before, number);
}

static inline void ss_write_numbers(FILE *out, const double *values, size_t n)
{
    for (size_t i = 0; i < n; i++)
        ss_write_number(out, " ", values[i]);
}

void ss_write_packets(FILE *out, const ss_packet_model *packets);

#endif
