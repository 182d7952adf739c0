/* The program's input: the file that is its last operand, or standard input. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include <selfsim/packet.h>

/* Samples at a time: enough to spread the cost of a system call, and few enough to stay in cache.
 */
enum { CLI_BLOCK = 1 << 14 };

/* The descriptor of a file, or of standard input for "-". */
int cli_open_file(const char *path);

ss_reader *cli_open_input(void);
const char *cli_input_name(void);

/* For a program of several inputs: closes any before, and opens a file, or standard input for "-"
 * or NULL. -n counts afresh. */
ss_reader *cli_open_next_input(const char *path);

/* The input as timed events. If they must be `sized`, the second of two columns needs no --weight.
 */
ss_trace *cli_open_trace(bool sized);

/* The same if the input is packets by its format, or --weight is given. Otherwise it returns NULL,
 * and the input is a series. A capture with -c size is the series of its sizes. */
ss_trace *cli_open_packets_or_series(ss_reader **series);

/* The same for a capture or a list of packets. Without --weight the sizes are the column "size", or
 * else the second if the columns have no names. Without --marks, a `mark` that is not NULL is the
 * column of that name, or else the last of three. */
ss_trace *cli_open_packet_list(const char *mark);

/* The next packets of that trace; returns 0 at the end. */
size_t cli_read_packets(const ss_packet **packets);

/* How many of `wanted` more samples -n still allows. */
size_t cli_room(size_t wanted);

/* Counts samples that were read, and passes on the reader's warnings. */
void cli_advance(size_t n);

/* Up to CLI_BLOCK samples, which the caller may overwrite; returns 0 at the end. */
size_t cli_read(double **x);

/* Moves to the next row, which counts as a sample; false at the end. */
bool cli_next_row(void);

/* All that is left, to be released with free(). */
double *cli_read_all(size_t *n);

/* Warns, given the first samples, if they look like times where amounts or gaps are wanted. */
void cli_warn_if_times(const double *x, size_t n);

/* Fails if n samples are more than --max-samples allows in memory. */
void cli_check_held(size_t n);

/* As cli_check(), for a call that does not know the name of the input. */
void cli_check_data(ss_status status);

#endif
