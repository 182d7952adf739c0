/* Standard output, or the file of -o, which appears only once it is whole. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include <stdbool.h>
#include <stddef.h>

/* Call before the work starts, so that a bad path costs nothing. Returns the descriptor. */
int cli_open_output(void);
const char *cli_output_name(void);
bool cli_output_is_terminal(void);
void cli_write_bytes(const void *bytes, size_t length);

/* For a program that writes to the descriptor itself. */
void cli_expect_writes(bool binary);

/* The same for a series, in the format asked for. */
void cli_open_series(void);
void cli_write_series(const double *x, size_t n);

/* Completes the output; returns the exit status. */
int cli_finish(void);

#endif
