#include "cli/zones.h"

#include "cli/messages.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The C library takes a name that it does not know for UTC, without a word. */
static bool is_installed(const char *zone)
{
    const char *folder = getenv("TZDIR");
    char path[4096], mark[4];
    snprintf(path, sizeof path, "%s/%s", folder && *folder ? folder : "/usr/share/zoneinfo", zone);
    FILE *file = fopen(path, "rb");
    bool found =
        file && fread(mark, sizeof mark, 1, file) == 1 && !memcmp(mark, "TZif", sizeof mark);
    if (file)
        fclose(file);
    return found;
}

/* Under some names, such as GMT+1, the sign is the opposite of an offset's. */
cli_settings cli_with_local_zone(cli_settings settings)
{
    const char *zone = cli_get(&settings, "time-zone");
    if (!zone || strcmp(zone, "UTC") == 0 || strncmp(zone, "GMT", 3) == 0 || !is_installed(zone))
        return settings;
    if (setenv("TZ", zone, 1) != 0)
        cli_fail(CLI_FAILURE, "not enough memory to set the time zone");
    cli_set(&settings, "time-zone", 0, "local");
    return settings;
}
