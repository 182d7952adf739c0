/* The limits that Linux's control groups, of version 1 or 2, put on a process. Slurm, systemd and
 * containers all set theirs in this way. `process` is the folder that describes it: /proc/self. */
#ifndef SS_CORE_CGROUP_H
#define SS_CORE_CGROUP_H

/* The bytes that are left under the tightest limit, or infinity. */
double ss_cgroup_memory(const char *process);

/* The tightest quota of processor time, rounded up to whole processors, or infinity. */
double ss_cgroup_processors(const char *process);

/* Takes the first line of a kernel file that starts with `label`, and returns the whole number that
 * comes `position` words after it. Anything else there, such as "max" or -1, gives NaN. */
double ss_kernel_figure(const char *folder, const char *name, const char *label, int position);

#endif
