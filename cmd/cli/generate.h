/* What the two generator programs share. */
#pragma once

#include <selfsim/generate.h>

/* What the options of CLI_GENERATOR_OPTIONS said. */
typedef struct {
    const char *process, *ar, *ma, *acf, *marginal, *model;
    uint64_t runs;
} cli_generator_arguments;

extern cli_generator_arguments cli_generator;

// clang-format off
#define CLI_GENERATOR_OPTIONS \
    {0, "runs", "R", CLI_COUNT, &cli_generator.runs, \
     "write R series of that length, from one stream after another"}, \
    {0, "process", "NAME", CLI_TEXT, &cli_generator.process, \
     "fgn (default) or farima, with d = H - 1/2"}, \
    {0, "ar", "LIST", CLI_TEXT, &cli_generator.ar, "FARIMA's autoregressive coefficients"}, \
    {0, "ma", "LIST", CLI_TEXT, &cli_generator.ma, "FARIMA's moving-average coefficients"}, \
    {0, "for", "DIST", CLI_TEXT, &cli_generator.marginal, \
     "correct the correlation for ssmarg DIST"}, \
    {0, "model", "FILE", CLI_TEXT, &cli_generator.model, "follow a model from ssfit, or a preset"}
// clang-format on

/* Fills in the spec from the command line, and writes the series, `block` samples at a time. With
 * `any_process`, the correlation is the one that the options above describe. */
void cli_generate(ss_generator_spec spec, bool any_process, size_t block);

/* The threads for an endless series. One by default: in a pipeline the other processors are busy
 * with the later stages. */
size_t cli_endless_threads(void);

/* Fails unless --runs can be this, and tells the progress line of it. */
void cli_check_runs(uint64_t runs);
