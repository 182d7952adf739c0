/* Turns the library's messages into the terms of the command line. */
#ifndef CLI_WORDING_H
#define CLI_WORDING_H

#include "cli/table.h"

/* The options of the running program. */
void cli_spell_from(const cli_table *table);

/* Copies the text, with each setting that is one of those options as it is typed: `rate` becomes
 * --rate, and `negative=clip` becomes --negative clip. */
void cli_spell(const char *text, char *to, size_t size);

#endif
