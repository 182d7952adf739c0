/* The program's input: the file that is its last operand, or standard input. */
#pragma once

#include "cli/options.h"

#include <selfsim/fit.h>
#include <selfsim/flow.h>
#include <selfsim/model.h>
#include <selfsim/packet.h>
#include <time.h>

/* Samples at a time: enough to spread the cost of a system call, and few enough to stay in cache.
 */
enum { CLI_BLOCK = 1 << 14 };

/* The descriptor of a file, or of standard input for "-". */
int cli_open_file(const char *path);

/* Opens it as whatever it is, or as a table that has at least so many columns. */
ss_reader *cli_open_input(void);
ss_reader *cli_open_table(size_t columns);
const char *cli_input_name(void);

/* For a program of several inputs: closes any before, and opens a file, or standard input for "-"
 * or NULL. -n counts afresh. */
ss_reader *cli_open_next_input(const char *path);

/* Whether the input, which has been opened, is to be read as events: by its own form, unless -c
 * asks for a column of it, or by an option. */
bool cli_has_events(void);

/* The axis of the series, which is settled by the first call. A program that takes --width gets
 * events in bins, as a series. Events that are read as such have only a unit. */
const ss_axis *cli_axis(void);

/* When what has been read ends, in seconds since 1970, or NaN. It is kept only for a person. */
double cli_input_end(void);

/* The date of such a time, in the zone of --time-zone or else in UTC. */
struct tm cli_calendar(double seconds);

/* Refuses an input whose gaps were closed up, as a growth would be wrong. */
void cli_check_calendar(void);

/* Gives the method's settings `slot` and `sample-unit` what that axis knows. */
void cli_pass_axis(void);

/* What a program needs of each event: its time, its size if it plainly has one, its size, or any
 * marks as well. */
typedef enum { CLI_TIMES, CLI_ANY_SIZES, CLI_SIZES, CLI_MARKS } cli_event_columns;

/* Reads the input, which has been opened, as events. */
ss_trace *cli_open_events(cli_event_columns wanted);

/* The options that name a column of service times, and its unit. */
extern const char *cli_service_column, *cli_service_unit;

// clang-format off
#define CLI_SERVICE_OPTIONS \
    {0, "service-column", "COLUMN", CLI_TEXT, &cli_service_column, \
     "the column of the time that a server takes for each request"}, \
    {0, "service-unit", "UNIT", CLI_TEXT, &cli_service_unit, \
     "its unit, such as ms, if it names none; else that of the times"}
// clang-format on

/* That column, or else one whose heading shows that it may be, or NULL. */
const char *cli_find_service(void);
bool cli_has_sizes_beside(const char *column);

/* Has the events, which have been opened, give that column in seconds. */
void cli_read_service(void);

/* Spreads the events over the step of their clock if that is coarse, and returns it, or 0. */
double cli_spread_events(void);

/* Or has cli_read() give them in bins, whose axis this returns. */
const ss_axis *cli_bin_events(cli_event_columns wanted);

/* The next packets of those events; returns 0 at the end. */
size_t cli_read_packets(const ss_packet **packets);

/* How many of `wanted` more samples -n still allows. */
size_t cli_room(size_t wanted);

/* Counts events that were read, with the gaps before them and their sizes. */
void cli_count_events(const double *gap, const double *size, size_t n);

/* Counts samples that were read, and passes on the reader's warnings. */
void cli_advance(size_t n);

/* Up to CLI_BLOCK samples, which the caller may overwrite; returns 0 at the end. */
size_t cli_read(double **x);

/* Moves to the next row, which counts as a sample; false at the end. */
bool cli_next_row(void);

/* All that is left, to be released with free(). */
double *cli_read_all(size_t *n);

/* Fails if n samples are more than --max-samples allows in memory. */
void cli_check_held(size_t n);

/* As cli_check(), for a call that does not know the name of the input. */
void cli_check_data(ss_status status);

/* Distributions, models and correlations that the command line names. The caller frees them. */

/* As ss_dist_parse(), and also empirical:FILE and cdf:FILE. */
ss_dist *cli_load_dist(const char *text);

/* A square table of weights, or rows of a source, a destination and a weight. */
ss_matrix_entry *cli_load_matrix(const char *path, size_t *entries);

enum { CLI_FRAME_TYPES = 256 };

typedef struct {
    ss_dist *marginal[CLI_FRAME_TYPES]; /* by the type's letter */
} cli_frame_types;

/* Takes the operands TYPE=DIST, which must give a marginal to each letter of the pattern. */
void cli_load_frame_types(const char *gop, cli_frame_types *types);

/* A model file, or the name of a preset. */
ss_model *cli_load_model(const char *name);

/* A series of autocovariances, or the report of ssacf. */
ss_process *cli_load_acf(const char *path);

/* "fgn" or "farima", with the text of -H, --ar and --ma, each of which may be NULL. */
ss_process *cli_make_process(const char *kind, const char *hurst, const char *ar, const char *ma);
