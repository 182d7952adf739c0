/* A report as a person reads it, on a terminal. */
#ifndef CLI_ALIGNED_H
#define CLI_ALIGNED_H

#include <selfsim/base.h>

/* Writes `value` as far as the second digit of the half-width of the interval from lo to hi, and to
 * two digits at least. Returns false, having written nothing, if there is no such interval. */
bool cli_format_supported(char text[SS_NUMBER_SIZE], double value, double lo, double hi);

/* Holds a copy of the next cell of a table. The first row is the header. */
void cli_hold_cell(const char *text, size_t columns);

/* Writes the whole rows that are held. The header is repeated if a column has had to grow. */
void cli_write_aligned(size_t columns);

#endif
