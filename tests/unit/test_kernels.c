/* Every path that the processor has, against plain loops, at every awkward length. */
#include "check.h"
#include "core/kernels.h"

enum { LONGEST = 150, ROOM = 512 };

static double x[ROOM], y[ROOM];

static void on_every_path(void (*check)(const ss_kernel_set *, size_t))
{
    ss_rng rng = seeded(1);
    ss_rng_normals(&rng, x, ROOM);
    ss_rng_normals(&rng, y, ROOM);
    x[3] = x[40] = 0;
    for (size_t path = 0; ss_kernel_path(path); path++)
        for (size_t n = 1; n <= LONGEST; n++)
            check(ss_kernel_path(path), n);
}

static void check_same_bytes(const ss_kernel_set *path, size_t n)
{
    const ss_kernel_set *both[] = {path, &ss_kernels_portable};
    double out[2][4][ROOM] = {{{0}}};
    ss_pieces table = {-2, 3, 12, (const double(*)[SS_PIECE_TERMS])y};
    EACH (i, both) {
        both[i]->normals(&(ss_address){n, 2, 3}, UINT32_MAX - 9, n, n, out[i][0]);
        both[i]->refine(&(ss_refinement){0.8, y, y + 20, 16, 6}, x + 16 + n, y + 16 + n, 64,
                        out[i][1]);
        both[i]->polynomial(y, 14, -1, 0.01, n, out[i][2]);
        assert_false(both[i]->pieces(&table, x, n, out[i][3]));
    }
    assert_memory_equal(out[0], out[1], sizeof out[0]);
}

static void check_sums(const ss_kernel_set *path, size_t n)
{
    double dot = 0, sums[SS_MOMENTS], plain[SS_MOMENTS] = {0}, min = INFINITY, max = -INFINITY;
    for (size_t i = 0; i < n; i++) {
        dot += x[i] * y[i];
        min = fmin(min, x[i]);
        max = fmax(max, x[i]);
        EACH (p, plain)
            plain[p] += x[i] * pow(-1 + 0.01 * (double)i, (double)p);
    }
    ss_extent extent = path->extent(x, n);
    assert_true(extent.min == min && extent.max == max);
    assert_int_equal(extent.zeros, (n > 3) + (n > 40));
    NEAR(extent.sum, plain[0], 1e-12);
    NEAR(path->dot(x, y, n), dot, 1e-12);
    path->moments(x, n, -1, 0.01, sums);
    EACH (p, plain)
        NEAR(sums[p], plain[p], 1e-12);
}

static void check_filters(const ss_kernel_set *path, size_t n)
{
    double smooth[ROOM], a[ROOM], b[ROOM], energy = path->analyse(x, n, y, y + 6, 6, smooth);
    path->shift(x, n, 1, a);
    path->shift(y, n, 2, b);
    path->reflect(a, b, n, 0.5);
    for (size_t k = 0; k < n; k++) {
        double low = 0, high = 0;
        for (size_t j = 0; j < 6; j++) {
            low += y[j] * x[2 * k + j];
            high += y[6 + j] * x[2 * k + j];
        }
        energy -= high * high;
        NEAR(smooth[k], low, 1e-13);
        NEAR(a[k], x[k] - y[k] / 2, 1e-14);
        NEAR(b[k], y[k] - x[k] / 2 + 1.5, 1e-14);
    }
    NEAR(energy, 0, 1e-10);

    path->synthesise(x + 8, y + 8, ss_round_up(n, 16), y, y + 6, 6, a);
    for (size_t i = 0; i < 2 * n; i++) {
        double sum = 0;
        for (size_t r = 0; r < 3; r++)
            sum += y[2 * r + i % 2] * x[8 + i / 2 - r] + y[6 + 2 * r + i % 2] * y[8 + i / 2 - r];
        NEAR(a[i], sum, 1e-13);
    }
}

TEST(what_seeds_depend_on_is_the_same_to_the_byte)
{
    on_every_path(check_same_bytes);
}

TEST(and_so_it_is_in_single_precision)
{
    enum { GROUPS = 1 << 15, MARGIN = 32, PARENTS = 3 * SS_SPLIT_STEP, WIDENED = 77 };
    static struct {
        float normals[GROUPS * SS_NORMAL_GROUP], children[2 * PARENTS];
        double wide[WIDENED];
        float lost[SS_QUEUES], climbs[SS_QUEUES];
    } out[2];
    for (size_t path = 0; ss_kernel_path(path); path++) {
        const ss_single_set *kernels = ss_kernel_path(path)->singles;
        const float *z = out[0].normals;
        /* These are enough for the rare branch that makes the far tail. */
        kernels->normals(&(ss_address){1, 2, 3}, UINT32_MAX / 16 - 9, GROUPS,
                         out[path > 0].normals);
        kernels->refine(&(ss_single_refinement){0.8F, z, z + 20, 16, 6}, z + MARGIN, z + 1001,
                        PARENTS, out[path > 0].children);
        kernels->widen(z + 1, WIDENED, out[path > 0].wide);
        ss_queue_lanes lanes = {0};
        for (int i = 0; i < SS_QUEUES; i++) {
            lanes.rate[i] = (float)i / 20;
            lanes.buffer[i] = (float)(i % 4);
        }
        kernels->queues(&lanes, z, 999);
        kernels->queues(&lanes, z + 999, 999);
        assert_true(lanes.lost[SS_QUEUES - 1] > 0);
        memcpy(out[path > 0].lost, lanes.lost, sizeof out->lost);
        memcpy(out[path > 0].climbs, lanes.climbs, sizeof out->climbs);
        if (path > 0)
            assert_memory_equal(&out[1], &out[0], sizeof out[0]);
    }
}

TEST(sums_agree_with_plain_loops)
{
    on_every_path(check_sums);
}

TEST(filters_agree_with_plain_loops)
{
    on_every_path(check_filters);
}

MAIN(CASE(what_seeds_depend_on_is_the_same_to_the_byte), CASE(and_so_it_is_in_single_precision),
     CASE(sums_agree_with_plain_loops), CASE(filters_agree_with_plain_loops))
