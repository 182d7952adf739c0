/* Every option of the running program, for the parser, for --help and for messages. */
#pragma once

#include "cli/options.h"

/* Either an option with a target of its own, or a parameter that goes into a list of settings. A
 * name may have several entries, and each gets the value. */
typedef struct {
    cli_option option;
    const ss_param *param;
    cli_settings *settings;
    const char *heading;
    const char *given;
    bool overridden, is_shared;
} cli_entry;

typedef struct {
    cli_entry entry[CLI_MOST_OPTIONS];
    size_t count;

    /* The shared options that are not kept in `cli` as they were typed. */
    const char *negative, *seed;
    uint64_t stream;
    bool binary, list, help, help_all, version;
} cli_option_table;

extern cli_option_table cli_table;

/* Fills it in for cli.program. */
void cli_build_table(void);

/* The first entry of this name, or NULL. */
const cli_entry *cli_find_entry(const char *name);

/* --help and --list. */
void cli_print_help(void);
void cli_print_list(void);

/* Copies the text, with each setting that is an option of the program as it is typed: `rate`
 * becomes --rate, and `negative=clip` becomes --negative clip. */
void cli_spell(const char *text, char *to, size_t size);
