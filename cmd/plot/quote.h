/* Users' text in a gnuplot script. */
#ifndef PLOT_QUOTE_H
#define PLOT_QUOTE_H

#include <stdbool.h>
#include <stdio.h>

/* Writes a string that gnuplot takes as it is. The label of a tick is read `as_format`. */
void plot_write_quoted(FILE *out, const char *text, bool as_format);

/* Writes `command`, and then the text as a title or label that has no markup. */
void plot_write_text(FILE *out, const char *command, const char *text);

/* About how many characters of the text are drawn. */
size_t plot_text_width(const char *text);

#endif
