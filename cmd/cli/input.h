/* The program's input: the file that is its last operand, or standard input. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include "cli/options.h"

#include <selfsim/model.h>
#include <selfsim/packet.h>

/* Samples at a time: enough to spread the cost of a system call, and few enough to stay in cache.
 */
enum { CLI_BLOCK = 1 << 14 };

/* The descriptor of a file, or of standard input for "-". */
int cli_open_file(const char *path);

/* Opens it as a series, or as a table that has at least so many columns. */
ss_reader *cli_open_input(void);
ss_reader *cli_open_table(size_t columns);
const char *cli_input_name(void);

/* For a program of several inputs: closes any before, and opens a file, or standard input for "-"
 * or NULL. -n counts afresh. */
ss_reader *cli_open_next_input(const char *path);

/* What a program needs of each event: its time, its size too, or any marks as well. */
typedef enum { CLI_TIMES, CLI_SIZES, CLI_MARKS } cli_event_columns;

/* Reads the input, which has been opened, as events. */
ss_trace *cli_open_events(cli_event_columns wanted);

/* The next packets of that events; returns 0 at the end. */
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

/* The unit of a series, as the input or a model gives it and --sample-unit overrides it. */

/* Settles the axis of the series that is about to be read. */
ss_axis cli_input_axis(ss_reader *reader);

/* Returns the unit that was `given` or, if that is NULL, the unit of the series that is being read.
 * NULL stands for the bytes in a slot. Warns of any doubt, and if the samples are to be `in_bytes`
 * but are not. */
const char *cli_series_unit(ss_reader *reader, const char *given, bool in_bytes);

/* Gives the setting `sample-unit` that value. */
void cli_default_unit(ss_reader *reader, bool in_bytes);

/* Whether any setting is given in bytes or bits, or asks for an answer in them. */
bool cli_uses_bytes(void);

/* The bytes or events that a sample of 1 stands for; 1 if the unit is NULL. */
double cli_worth(const char *unit, double slot);

/* Distributions, models and correlations that the command line names. The caller frees them. */

/* As ss_dist_parse(), and also empirical:FILE. */
ss_dist *cli_load_dist(const char *text);

enum { CLI_FRAME_TYPES = 256 };

typedef struct {
    ss_dist *marginal[CLI_FRAME_TYPES]; /* by the type's letter */
} cli_frame_types;

/* Takes the operands TYPE=DIST, which must give a marginal to each letter of the pattern. */
void cli_load_frame_types(const char *gop, cli_frame_types *types);

/* A model file, or the name of a preset. */
ss_model *cli_load_model(const char *name);

/* Gives the setting `slot` this value, unless that is NaN or the user gave one. If the two differ,
 * a warning says "`whose` X s apart", unless `whose` is NULL. */
void cli_default_slot(double slot, const char *whose);

/* A series of autocovariances, or the report of ssacf. */
ss_process *cli_load_acf(const char *path);

/* "fgn" or "farima", with the text of -H, --ar and --ma, each of which may be NULL. */
ss_process *cli_make_process(const char *kind, const char *hurst, const char *ar, const char *ma);

#endif
