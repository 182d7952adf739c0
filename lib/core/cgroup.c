/* A figure that is missing is NaN, which fmin() and fmax() pass over. */
#include "core/system.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PATH_SIZE = 4096 };

/* Reads what one group allows from its folder. */
typedef double allowance(const char *folder);

static FILE *open_in(const char *folder, const char *name)
{
    char path[PATH_SIZE];
    bool fits = (size_t)snprintf(path, sizeof path, "%s/%s", folder, name) < sizeof path;
    return fits ? fopen(path, "re") : NULL;
}

double ss_kernel_figure(const char *folder, const char *name, const char *label, int position)
{
    FILE *file = open_in(folder, name);
    if (!file)
        return NAN;
    char line[128], *rest, *word = NULL;
    while (!word && fgets(line, sizeof line, file))
        if (strncmp(line, label, strlen(label)) == 0)
            word = strtok_r(line + strlen(label), " \n", &rest);
    fclose(file);
    while (word && position-- > 0)
        word = strtok_r(NULL, " \n", &rest);
    return word && *word >= '0' && *word <= '9' ? (double)strtoull(word, NULL, 10) : NAN;
}

static bool has_item(const char *comma_list, const char *item)
{
    size_t length = strlen(item);
    for (const char *at = comma_list; at; at = strchr(at, ',')) {
        at += *at == ',';
        if (strcspn(at, ",") == length && strncmp(at, item, length) == 0)
            return true;
    }
    return false;
}

/* The lines are ID:CONTROLLERS:GROUP. Version 2 has the one that names no controller. */
static bool find_group(const char *process, const char *controller, char group[PATH_SIZE])
{
    FILE *file = open_in(process, "cgroup");
    if (!file)
        return false;
    char line[PATH_SIZE];
    bool found = false;
    while (!found && fgets(line, sizeof line, file)) {
        char *list = strchr(line, ':'), *path = list ? strchr(list + 1, ':') : NULL;
        if (!path)
            continue;
        *path++ = '\0';
        found = has_item(list + 1, controller);
        snprintf(group, PATH_SIZE, "%.*s", (int)strcspn(path, "\n"), path);
    }
    fclose(file);
    return found;
}

/* In the list of mounts, a space or a backslash is written as \040 or \134. */
static void unescape(char *text)
{
    for (char *c = text; (c = strchr(c, '\\')) && strspn(c + 1, "01234567") >= 3; c++) {
        *c = (char)((c[1] - '0') << 6 | (c[2] - '0') << 3 | (c[3] - '0'));
        memmove(c + 1, c + 4, strlen(c + 4) + 1);
    }
}

/* A mount shows the groups under its root, which in a container is not the root of them all. The
 * line is ID PARENT DEVICE ROOT POINT ... - TYPE SOURCE OPTIONS. If the mount shows the group, this
 * gives its folder and returns the length of the mount point, and otherwise 0. */
static size_t locate(const char *mount, const char *controller, const char *group,
                     char folder[PATH_SIZE])
{
    char root[1024], point[1024], type[16], options[256];
    const char *tail = strstr(mount, " - ");
    if (!tail || sscanf(mount, "%*s %*s %*s %1023s %1023s", root, point) != 2 ||
        sscanf(tail, " - %15s %*s %255s", type, options) != 2)
        return 0;
    if (*controller ? strcmp(type, "cgroup") != 0 || !has_item(options, controller)
                    : strcmp(type, "cgroup2") != 0)
        return 0;
    unescape(root);
    unescape(point);
    size_t hidden = strcmp(root, "/") == 0 ? 0 : strlen(root);
    if (strncmp(group, root, hidden) != 0 || (group[hidden] && group[hidden] != '/'))
        return 0;
    return snprintf(folder, PATH_SIZE, "%s%s", point, group + hidden) < PATH_SIZE ? strlen(point)
                                                                                  : 0;
}

/* The least that the process's group and its parents allow. Version 2's controller is "". */
static double tightest(const char *process, const char *controller, allowance *allowed_in)
{
    char group[PATH_SIZE], folder[PATH_SIZE], mount[PATH_SIZE];
    FILE *mounts = find_group(process, controller, group) ? open_in(process, "mountinfo") : NULL;
    if (!mounts)
        return INFINITY;
    size_t top = 0;
    while (!top && fgets(mount, sizeof mount, mounts))
        top = locate(mount, controller, group, folder);
    fclose(mounts);

    double least = INFINITY;
    for (char *end = top ? strchr(folder, '\0') : NULL; end; end = strrchr(folder + top, '/')) {
        *end = '\0';
        least = fmin(least, allowed_in(folder));
    }
    return least;
}

static double sole_figure(const char *folder, const char *name)
{
    return ss_kernel_figure(folder, name, "", 0);
}

static double statistic(const char *folder, const char *label)
{
    return fmax(0, ss_kernel_figure(folder, "memory.stat", label, 0));
}

/* The kernel gives up what it has cached before it kills anything. */
static double room(double limit, double used, double cached)
{
    return limit - fmin(limit, fmax(0, used - cached));
}

static double memory_in_version_1(const char *folder)
{
    return room(
        sole_figure(folder, "memory.limit_in_bytes"), sole_figure(folder, "memory.usage_in_bytes"),
        statistic(folder, "total_active_file ") + statistic(folder, "total_inactive_file "));
}

static double memory_in_version_2(const char *folder)
{
    return room(sole_figure(folder, "memory.max"), sole_figure(folder, "memory.current"),
                statistic(folder, "active_file ") + statistic(folder, "inactive_file ") +
                    statistic(folder, "slab_reclaimable "));
}

static double processors_in_version_1(const char *folder)
{
    return sole_figure(folder, "cpu.cfs_quota_us") / sole_figure(folder, "cpu.cfs_period_us");
}

static double processors_in_version_2(const char *folder)
{
    return sole_figure(folder, "cpu.max") / ss_kernel_figure(folder, "cpu.max", "", 1);
}

double ss_cgroup_memory(const char *process)
{
    return fmin(tightest(process, "memory", memory_in_version_1),
                tightest(process, "", memory_in_version_2));
}

double ss_cgroup_processors(const char *process)
{
    return fmax(1, ceil(fmin(tightest(process, "cpu", processors_in_version_1),
                             tightest(process, "", processors_in_version_2))));
}
