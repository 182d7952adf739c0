/* Distributions, models and correlations that the command line names. The caller frees them. */
#ifndef CLI_LOAD_H
#define CLI_LOAD_H

#include <selfsim/model.h>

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
