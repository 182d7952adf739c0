/* Control groups, read from made-up kernel files, and the order of bytes. */
#include "check.h"
#include "core/system.h"

#include <ftw.h>
#include <sys/stat.h>
#include <unistd.h>

static char place[32];

static int enter_new_folder(__attribute__((unused)) void **state)
{
    snprintf(place, sizeof place, "/tmp/selfsim-XXXXXX");
    return !mkdtemp(place) || chdir(place) != 0;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static int remove_folder(__attribute__((unused)) void **state)
{
    return nftw(place, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static void put(const char *path, const char *text)
{
    char folder[256];
    for (const char *slash = path; (slash = strchr(slash + 1, '/'));) {
        snprintf(folder, sizeof folder, "%.*s", (int)(slash - path), path);
        mkdir(folder, 0700);
    }
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
}

TEST(version_2_takes_the_tightest_of_the_group_and_its_parents)
{
    put("self/cgroup", "1:name=systemd:/other\n0::/slurm/job_7/step\n");
    put("self/mountinfo", "20 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
                          "30 20 0:26 / my\\040groups rw shared:4 - cgroup2 cgroup2 rw\n");
    put("my groups/slurm/job_7/step/memory.max", "max\n");
    put("my groups/slurm/job_7/step/cpu.max", "max 100000\n");
    put("my groups/other/memory.max", "1\n");
    assert_true(isinf(ss_cgroup_memory("self")) && isinf(ss_cgroup_processors("self")));

    put("my groups/slurm/job_7/memory.max", "1000\n");
    put("my groups/slurm/job_7/memory.current", "700\n");
    put("my groups/slurm/job_7/memory.stat", "anon 200\ninactive_file 400\nactive_file 100\n");
    put("my groups/slurm/memory.max", "5000\n");
    NEAR(ss_cgroup_memory("self"), 800, 0);
    put("my groups/slurm/memory.current", "4700\n");
    NEAR(ss_cgroup_memory("self"), 300, 0);
    put("my groups/slurm/memory.current", "5001\n");
    NEAR(ss_cgroup_memory("self"), 0, 0);

    put("my groups/slurm/cpu.max", "125000 50000\n");
    NEAR(ss_cgroup_processors("self"), 3, 0);
    put("my groups/cpu.max", "1000 100000\n");
    NEAR(ss_cgroup_processors("self"), 1, 0);
}

TEST(version_1_in_a_container_that_sees_only_its_own_part)
{
    put("self/cgroup", "5:cpuset:/\n4:cpu,cpuacct:/box/1\n3:memory:/box/1/job\n");
    put("self/mountinfo", "1 0 0:1 / set rw - cgroup cgroup rw,cpuset\n"
                          "2 0 0:2 /box/1 cpu rw - cgroup cgroup rw,cpu,cpuacct\n"
                          "3 0 0:3 /box/1/j wrong rw - cgroup cgroup rw,memory\n"
                          "4 0 0:3 /box/1 memory rw - cgroup cgroup rw,memory\n");
    put("memory/memory.limit_in_bytes", "9223372036854771712\n");
    put("memory/job/memory.limit_in_bytes", "1000\n");
    put("memory/job/memory.usage_in_bytes", "600\n");
    put("memory/job/memory.stat", "inactive_file 9\ntotal_inactive_file 50\n");
    NEAR(ss_cgroup_memory("self"), 450, 0);

    put("cpu/cpu.cfs_period_us", "100000\n");
    put("cpu/cpu.cfs_quota_us", "-1\n");
    assert_true(isinf(ss_cgroup_processors("self")));
    put("cpu/cpu.cfs_quota_us", "200000\n");
    NEAR(ss_cgroup_processors("self"), 2, 0);
}

TEST(files_that_are_missing_or_strange_set_no_limit)
{
    assert_true(isinf(ss_cgroup_memory("self")));
    put("self/cgroup", "nonsense\n0::/\n");
    assert_true(isinf(ss_cgroup_memory("self")));
    put("self/mountinfo", " - \n1 0 0:1 / top\\ rw - cgroup2 none rw\n");
    put("top\\/cpu.max", "100000\n");
    put("top\\/memory.max", "");
    assert_true(isinf(ss_cgroup_memory("self")) && isinf(ss_cgroup_processors("self")));
}

TEST(words_take_the_order_of_bytes_that_is_named)
{
    uint32_t big = ss_big_endian32(0x01020304);
    uint64_t little = ss_little_endian64(0x0807060504030201);
    assert_memory_equal(&big, "\1\2\3\4", 4);
    assert_memory_equal(&little, "\1\2\3\4\5\6\7\10", 8);
}

#define IN_FOLDER(test) cmocka_unit_test_setup_teardown(test, enter_new_folder, remove_folder)

MAIN(IN_FOLDER(version_2_takes_the_tightest_of_the_group_and_its_parents),
     IN_FOLDER(version_1_in_a_container_that_sees_only_its_own_part),
     IN_FOLDER(files_that_are_missing_or_strange_set_no_limit),
     CASE(words_take_the_order_of_bytes_that_is_named))
