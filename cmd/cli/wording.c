#include "cli/wording.h"

#include "cli/table.h"

#include <stdio.h>
#include <string.h>

static const cli_option *option_for(const char *setting, size_t length)
{
    for (size_t i = 0; i < cli_table.count; i++) {
        const cli_entry *e = &cli_table.entry[i];
        const char *name = e->param ? e->param->name : e->option.name;
        if (strlen(name) == length && strncmp(name, setting, length) == 0)
            return &e->option;
    }
    return NULL;
}

/* Writes the setting between the backquote at `text` and the next, if there is one. Returns how
 * much of the text that takes. */
static size_t spell_setting(const char *text, char *to, size_t size)
{
    const char *name = text + 1, *end = strchr(name, '`');
    size_t length = strcspn(name, "`=");
    const cli_option *option = option_for(name, length);
    if (!end || !option)
        return 0;
    const char *value = name[length] == '=' ? name + length + 1 : end;
    snprintf(to, size, "-%c%s%s%.*s", option->letter ? option->letter : '-',
             option->letter ? "" : option->name, value < end ? " " : "", (int)(end - value), value);
    return (size_t)(end + 1 - text);
}

void cli_spell(const char *text, char *to, size_t size)
{
    size_t used = 0;
    while (*text && used + 1 < size) {
        size_t taken = *text == '`' ? spell_setting(text, to + used, size - used) : 0;
        if (taken)
            used += strlen(to + used);
        else
            to[used++] = *text;
        text += taken ? taken : 1;
    }
    to[used] = '\0';
}
