/* What the two generator programs share. */
#ifndef CLI_GENERATE_H
#define CLI_GENERATE_H

#include <selfsim/generate.h>

/* Fills in the method, settings, length and seed from the command line, and writes the series.
 * `block` samples are made at a time. */
void cli_generate(ss_generator_spec spec, size_t block);

#endif
