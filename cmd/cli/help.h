/* --help and --list, from the same tables that the parser uses. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

void cli_print_help(void);
void cli_print_list(void);

#endif
