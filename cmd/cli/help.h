/* --help and --list, from the same tables that the parser uses. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/table.h"

void cli_print_help(const cli_table *table);
void cli_print_list(void);

#endif
