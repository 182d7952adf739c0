/* The split and the gridded transforms, against one plain FFTW transform. */
#include "check.h"
#include "core/fft.h"

static const size_t sizes[] = {
    1, 2, 3, 500, 512, 514, 578, 1000, 4096, 6007, 9000, 65537, 2 * (size_t)65537, 300000, 1 << 19};

static double x[1 << 19], copy[1 << 19];
static double complex spectrum[(1 << 18) + 1];

static void draw_and_transform(size_t n)
{
    ss_rng rng = seeded(n);
    ss_rng_normals(&rng, x, n);
    fftw_plan plan = fftw_plan_dft_r2c_1d((int)n, x, spectrum, FFTW_ESTIMATE);
    fftw_execute(plan);
    fftw_destroy_plan(plan);
}

static void supply(__attribute__((unused)) void *context, ss_run run)
{
    for (size_t i = 0; i < run.count; i++)
        run.values[i] = spectrum[run.first + i * run.stride];
}

TEST(the_periodogram_is_fftws_at_any_length)
{
    EACH (s, sizes) {
        draw_and_transform(sizes[s]);
        OK(ss_periodogram(x, sizes[s], 0, 3, copy, &error));
        for (size_t j = 0; j <= sizes[s] / 2; j++)
            NEAR(copy[j], ss_norm(spectrum[j]) / (double)sizes[s], 1e-8);
    }
}

TEST(the_backward_transform_undoes_fftws)
{
    EACH (s, sizes) {
        size_t n = sizes[s], wanted = s % 2 ? n : n / 3;
        draw_and_transform(n);
        OK(ss_fft_backward(copy, n, wanted, 3, supply, NULL, &error));
        for (size_t t = 0; t < wanted; t++)
            NEAR(copy[t] / (double)n, x[t], 1e-12);
    }
}

MAIN(CASE(the_periodogram_is_fftws_at_any_length), CASE(the_backward_transform_undoes_fftws))
