#include "plot/quote.h"

#include <selfsim/stream.h>
#include <string.h>

enum { LONGEST_TEXT = 200 };

/* gnuplot runs what stands between backticks, even inside quotes, and expands @ and escapes. It
 * does so before it decodes octal, so all punctuation goes in that form. */
void plot_write_quoted(FILE *out, const char *text, bool as_format)
{
    fputc('"', out);
    for (size_t at = 0, n = strlen(text), length; at < n && at < LONGEST_TEXT; at += length) {
        unsigned char c = (unsigned char)text[at];
        length = ss_utf8_length(text + at, n - at);
        if (length == 0 || c < ' ' || c == 0x7f)
            fputc(length == 0 ? '?' : ' ', out);
        else if (strchr("\"'`\\@$#;{}", c))
            fprintf(out, "\\%03o", c);
        else if (c == '%' && as_format)
            fputs("%%", out);
        else
            fwrite(text + at, 1, length, out);
        length += length == 0;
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
