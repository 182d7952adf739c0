#include "plot/gnuplot.h"

#include "cli/cli.h"

enum { LONGEST_TEXT = 200 };

/* gnuplot runs what stands between backticks, even inside quotes, and expands @ and escapes. It
 * does so before it decodes octal, so all punctuation goes in that form. */
void plot_write_quoted(FILE *out, const char *text, bool as_format)
{
    char shown[LONGEST_TEXT + 1];
    cli_copy_printable(shown, sizeof shown, text);
    cli_mend_text(shown);
    fputc('"', out);
    for (const char *c = shown; *c; c++) {
        if (strchr("\"'`\\@$#;{}", *c))
            fprintf(out, "\\%03o", *c);
        else if (*c == '%' && as_format)
            fputs("%%", out);
        else
            fputc(*c, out);
    }
    fputc('"', out);
}

void plot_write_text(FILE *out, const char *command, const char *text)
{
    fputs(command, out);
    plot_write_quoted(out, text, false);
    fputs(" noenhanced", out);
}

size_t plot_text_width(const char *text)
{
    size_t count = 0;
    for (size_t at = 0; text[at] && at < LONGEST_TEXT; at++)
        count += (text[at] & 0xc0) != 0x80;
    return count;
}
