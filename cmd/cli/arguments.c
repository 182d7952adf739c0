#include "cli/arguments.h"

#include <string.h>

cli_arguments cli;

void cli_set(cli_settings *settings, const char *name, double value, const char *text)
{
    ss_setting *s = settings->item;
    while (s->name && strcmp(s->name, name) != 0)
        s++;
    *s = (ss_setting){name, value, text};
}

const char *cli_get(const cli_settings *settings, const char *name)
{
    for (const ss_setting *s = settings->item; s->name; s++)
        if (strcmp(s->name, name) == 0)
            return s->text;
    return NULL;
}

const char *cli_take(cli_settings *settings, const char *name)
{
    const char *text = cli_get(settings, name);
    bool found = false;
    for (ss_setting *s = settings->item; s->name; s++) {
        found = found || strcmp(s->name, name) == 0;
        if (found)
            s[0] = s[1];
    }
    return text;
}
