/* A program's command line, from a table. The parameters of the library's methods become options
 * by themselves. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "cli/arguments.h"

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

#endif
