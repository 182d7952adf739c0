/* Turns the library's messages into the terms of the command line. */
#ifndef CLI_WORDING_H
#define CLI_WORDING_H

#include <stddef.h>

/* Copies the text, with each setting that is an option of the program as it is typed: `rate`
 * becomes --rate, and `negative=clip` becomes --negative clip. */
void cli_spell(const char *text, char *to, size_t size);

#endif
