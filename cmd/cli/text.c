/* Users' text, made fit to be shown. */
#include "cli/messages.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

void cli_copy_printable(char *copy, size_t size, const char *text)
{
    size_t length = strnlen(text, size - 1);
    while (length > 0 && (text[length] & 0xc0) == 0x80)
        length--;
    for (size_t i = 0; i < length; i++)
        copy[i] = (char)((unsigned char)text[i] < ' ' || text[i] == '\x7f' ? ' ' : text[i]);
    copy[length] = '\0';
}

/* The converter stops at such a byte. What it writes is not needed. */
void cli_mend_text(char *text)
{
    static iconv_t converter;
    if (!converter && (intptr_t)(converter = iconv_open("UTF-16LE", "UTF-8")) == -1)
        cli_fail(CLI_FAILURE, "this system cannot convert UTF-8: %s", strerror(errno));
    for (size_t left = strlen(text); left > 0;) {
        char converted[256], *end = converted;
        size_t room = sizeof converted;
        if (iconv(converter, &text, &left, &end, &room) == (size_t)-1 && errno != E2BIG) {
            *text++ = '?';
            left--;
        }
    }
}
