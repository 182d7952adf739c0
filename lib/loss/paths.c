/* Davies and Harte's embedding. The least eigenvalue of the circle is the variance of the white
 * part. */
#include "loss/bursts.h"

#define LARGEST_CIRCLE ((size_t)1 << 22)
#define ROUNDING 1e-9

static ss_status transform_acf(const ss_path_law *law, const ss_process *process,
                               double complex *in, double *out, ss_error *err)
{
    SS_TRY(ss_process_acf(process, out, law->size / 2 + 1, err));
    for (size_t k = 0; k <= law->size / 2; k++)
        in[k] = out[k];
    fftw_execute_dft_c2r(law->plan, in, out);
    return SS_OK;
}

/* Leaves the eigenvalues in the amplitudes. */
static ss_status embed(ss_path_law *law, const ss_process *process, ss_error *err)
{
    SS_AUTO double complex *in = NULL;
    SS_AUTO double complex *out = NULL;
    size_t half = law->size / 2;
    ss_path_law_release(law);
    SS_TRY(ss_plan_array(&in, half + 1, err));
    SS_TRY(ss_plan_array(&out, half, err));
    SS_TRY(ss_plan_new(&law->plan, SS_REAL_BACKWARD, law->size, in, out, err));
    SS_TRY(transform_acf(law, process, in, (double *)out, err));
    SS_ALLOC(law->amplitude, half + 1, err);
    memcpy(law->amplitude, out, (half + 1) * sizeof *law->amplitude);
    return SS_OK;
}

ss_status ss_path_law_init(ss_path_law *law, const ss_process *process, size_t length,
                           ss_error *err)
{
    ss_extent eigenvalues = {.min = -1};
    *law = (ss_path_law){.length = length, .size = length};
    while (eigenvalues.min < -ROUNDING) {
        law->size *= 2;
        if (law->size > LARGEST_CIRCLE)
            return SS_FAIL(
                err, SS_BAD_DATA,
                "this correlation cannot be simulated exactly, as its short memory lasts too long");
        SS_TRY(embed(law, process, err));
        eigenvalues = ss_kernels()->extent(law->amplitude, law->size / 2 + 1);
    }
    double white = fmax(0, eigenvalues.min);
    law->white_sd = sqrt(white);
    for (size_t k = 0; k <= law->size / 2; k++)
        law->amplitude[k] = sqrt(fmax(0, law->amplitude[k] - white) / (double)law->size /
                                 (k == 0 || 2 * k == law->size ? 1 : 2));
    if (eigenvalues.max - white < ROUNDING)
        ss_path_law_release(law);
    return SS_OK;
}

void ss_path_law_release(ss_path_law *law)
{
    ss_plan_free(law->plan);
    free(law->amplitude);
    law->plan = NULL;
    law->amplitude = NULL;
}

ss_status ss_path_init(ss_path *path, const ss_path_law *law, ss_error *err)
{
    double complex *aligned;
    SS_TRY(ss_plan_array(&path->spectrum, law->size / 2 + 1, err));
    SS_TRY(ss_plan_array(&aligned, law->size / 2, err));
    path->smooth = memset(aligned, 0, law->size * sizeof *path->smooth);
    SS_ALLOC(path->white, law->length, err);
    SS_ALLOC(path->normals, law->size + law->length, err);
    return SS_OK;
}

void ss_path_release(ss_path *path)
{
    free(path->spectrum);
    free(path->smooth);
    free(path->white);
    free(path->normals);
}

void ss_path_draw(ss_path *path, const ss_path_law *law)
{
    size_t half = law->size / 2,
           groups = (law->length + (law->amplitude ? law->size : 0)) / SS_NORMAL_GROUP;
    const float *z = path->normals + law->length;
    ss_kernels()->singles->normals(&path->random, path->group, groups, path->normals);
    ss_kernels()->singles->widen(path->normals, law->length, path->white);
    path->group += groups;
    if (!law->amplitude)
        return;
    path->spectrum[0] = law->amplitude[0] * z[0];
    path->spectrum[half] = law->amplitude[half] * z[1];
    for (size_t k = 1; k < half; k++)
        path->spectrum[k] = CMPLX(law->amplitude[k] * z[2 * k], law->amplitude[k] * z[2 * k + 1]);
    fftw_execute_dft_c2r(law->plan, path->spectrum, path->smooth);
}
