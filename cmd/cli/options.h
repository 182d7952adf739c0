/* What a program offers, and what its command line said. The parameters of the library's methods
 * become options by themselves. */
#pragma once

#include <inttypes.h>
#include <math.h>
#include <selfsim/base.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum { CLI_FLAG, CLI_TEXT, CLI_COUNT } cli_kind;

/* A list of them ends with a NULL name. */
typedef struct {
    char letter;
    const char *name, *argument;
    cli_kind kind;
    void *target; /* a bool, a const char * or a uint64_t */
    const char *summary;
} cli_option;

/* The groups of options that programs share. */
enum {
    CLI_READS = 1,
    CLI_WRITES = 2,
    CLI_REPORTS = 4,
    CLI_SEEDED = 8,
    CLI_READS_EVENTS = 16,
    CLI_WRITES_PACKETS = 32,
    CLI_BINS = 64,         /* it reads events as a series */
    CLI_SHOWS_FLAWS = 128, /* a picture of a flawed input is right */
    CLI_WRITES_FLOWS = 256,
};

typedef struct {
    const char *name, *summary, *operands, *example;
    const char *most_used; /* the options that lead its help, such as "rate buffer" */
    unsigned groups;
    const cli_option *options;
    const ss_method *(*methods)(size_t); /* for -m and --list */
    const ss_method *(*listed)(size_t);  /* for --list alone */
    const ss_method *(*common)(void);    /* parameters that hold whatever the method */
    const char *memory_advice;           /* what to do about a request that does not fit */
    const char *column_advice;           /* for a table of which no column was chosen */
    const char *lists;   /* those of its options that take a list, though their methods do not */
    const char *omitted; /* parameters of its groups that it has no use for */
} cli_program;

enum { CLI_MOST_OPTIONS = 128 };

typedef struct {
    ss_setting item[CLI_MOST_OPTIONS + 1];
} cli_settings;

/* What the command line said. */
typedef struct {
    const cli_program *program;
    const char *method, *output;
    cli_settings settings, reader, writer, events, packets;
    uint64_t count, threads;
    ss_seed seed;
    bool verbose, quiet, json;
    char **operands; /* those not yet taken; ends with NULL */
} cli_arguments;

extern cli_arguments cli;

/* Whether the word is in a list of words between blanks, which may be NULL. */
bool cli_is_among(const char *word, const char *list);

void cli_set(cli_settings *settings, const char *name, double value, const char *text);

/* The text of a setting, or NULL; cli_take() also removes it. */
const char *cli_get(const cli_settings *settings, const char *name);
const char *cli_take(cli_settings *settings, const char *name);

void cli_parse(const cli_program *program, int argc, char **argv);

/* Options go by their long names. */
bool cli_given(const char *name);

/* Fails if any of the options, a list such as "ar ma", was given: "--ar " and then `why`. */
void cli_refuse(const char *names, const char *why);

/* Takes the next operand, or NULL. */
const char *cli_operand(void);

/* Fails if operands are left. */
void cli_end_operands(void);

double cli_to_number(const char *option, const char *text);

/* In seconds, from a time such as 10ms. */
double cli_to_time(const char *option, const char *text);

/* For the option of this long name. */
uint64_t cli_to_count(const char *name, const char *text);
