#include "gen/synthesis.h"

#include "core/fft.h"
#include "core/solve.h"

/* From frequency SMOOTH_FROM on, the amplitude is a polynomial over each half of an octave, good
 * to about 1e-14. */
enum { SMOOTH_FROM = 32, MOST_BANDS = 96, LONGEST_RECORDED = 1 << 17, CHUNK = 256 };

typedef struct {
    size_t end;
    double centre, per_index; /* t = (j - centre) per_index runs over [-1, 1] */
    double polynomial[2][SS_MAX_TERMS];
} band;

typedef struct {
    size_t size;
    ss_address at;
    uint64_t streams;
    bool tabulated, recording; /* a short series notes its amplitudes in its second stream */
    double low[SMOOTH_FROM];
    band bands[MOST_BANDS];
    double amplitude[]; /* of every frequency, if tabulated */
} synthesis;

/* The standard deviation of the real and of the imaginary part. */
static double amplitude(const synthesis *s, double eigenvalue)
{
    return sqrt(fmax(eigenvalue, 0) / (2 * (double)s->size));
}

static void amplitudes_at(const synthesis *s, const ss_eigenvalues *e, double j, double *by_parity)
{
    e->smooth(e->context, 2 * M_PI * j / (double)e->size, &by_parity[0], &by_parity[1]);
    for (int parity = 0; parity < 2; parity++)
        by_parity[parity] = amplitude(s, by_parity[parity]);
}

static void fit_band(const synthesis *s, const ss_eigenvalues *e, const ss_interpolator *in,
                     size_t first, band *b)
{
    double half = (double)(b->end - first) / 2, values[2][SS_MAX_TERMS], both[2];
    b->centre = (double)first - 0.5 + half;
    b->per_index = 1 / half;
    for (int i = 0; i < in->terms; i++) {
        amplitudes_at(s, e, b->centre + half * in->node[i], both);
        values[0][i] = both[0];
        values[1][i] = both[1];
    }
    ss_interpolate(in, values[0], b->polynomial[0]);
    ss_interpolate(in, values[1], b->polynomial[1]);
}

static void fit_bands(synthesis *s, const ss_eigenvalues *e)
{
    size_t end = s->size / 2 + 1;
    s->low[0] = amplitude(s, e->at_zero);
    for (size_t j = 1; j < ss_min(end, SMOOTH_FROM); j++) {
        double both[2];
        amplitudes_at(s, e, (double)j, both);
        s->low[j] = both[j % 2];
    }
    ss_interpolator in;
    ss_interpolator_init(&in, SS_MAX_TERMS);
    band *b = s->bands;
    for (size_t first = SMOOTH_FROM; first < end; first = b++->end) {
        b->end = ss_min(end, first + first * 2 / 5);
        fit_band(s, e, &in, first, b);
    }
}

static void scale_in_band(const band *b, ss_run run)
{
    /* With an odd stride the parity alternates, so take every other frequency at a time. */
    size_t passes = 1 + run.stride % 2;
    for (size_t pass = 0; pass < passes; pass++) {
        for (size_t i = pass; i < run.count; i += passes * CHUNK) {
            size_t j = run.first + i * run.stride;
            size_t n = ss_min(CHUNK, (run.count - i + passes - 1) / passes);
            double gain[CHUNK];
            ss_kernels()->polynomial(b->polynomial[j % 2], SS_MAX_TERMS,
                                     ((double)j - b->centre) * b->per_index,
                                     (double)(passes * run.stride) * b->per_index, n, gain);
            for (size_t k = 0; k < n; k++)
                run.values[i + k * passes] *= gain[k];
        }
    }
}

static void scale_smoothly(const synthesis *s, ss_run run)
{
    const band *b = s->bands;
    for (size_t i = 0, n; i < run.count; i += n) {
        size_t j = run.first + i * run.stride;
        if (j < SMOOTH_FROM) {
            run.values[i] *= s->low[j];
            n = 1;
            continue;
        }
        while (b->end <= j)
            b++;
        n = ss_min(run.count - i, (b->end - j + run.stride - 1) / run.stride);
        scale_in_band(b, (ss_run){j, run.stride, n, run.values + i});
    }
}

static void record_amplitudes(synthesis *s, ss_run run)
{
    for (size_t i = 0; i < run.count; i++)
        run.values[i] = 1;
    scale_smoothly(s, run);
    for (size_t i = 0; i < run.count; i++)
        s->amplitude[run.first + i * run.stride] = creal(run.values[i]);
}

static void supply(void *context, ss_run run)
{
    synthesis *s = context;
    if (s->recording)
        record_amplitudes(s, run);

    ss_kernels()->normals(&s->at, run.first, run.stride, run.count, (double *)run.values);
    if (!s->tabulated)
        scale_smoothly(s, run);
    for (size_t i = 0; s->tabulated && i < run.count; i++)
        run.values[i] *= s->amplitude[run.first + i * run.stride];

    /* The two real frequencies have their whole variance in one normal. */
    size_t last = run.count - 1;
    if (run.first == 0)
        run.values[0] = M_SQRT2 * creal(run.values[0]);
    if (2 * (run.first + last * run.stride) == s->size)
        run.values[last] = M_SQRT2 * creal(run.values[last]);
}

ss_status ss_synthesise(const ss_request *request, double **series, ss_error *err)
{
    synthesis *s = *request->kept;
    s->at = request->random;
    SS_ALLOC(*series, s->size, err);
    s->recording = s->streams++ == 1 && !s->tabulated && s->size <= LONGEST_RECORDED;
    s->tabulated |= s->recording;
    ss_status status =
        ss_fft_backward(*series, s->size, request->length, request->threads, supply, s, err);
    s->tabulated &= status == SS_OK || !s->recording;
    return status;
}

ss_status ss_prepare_synthesis(const ss_eigenvalues *eigenvalues, const ss_request *request,
                               ss_error *err)
{
    bool has_table = eigenvalues->table || eigenvalues->size <= LONGEST_RECORDED;
    size_t entries = has_table ? eigenvalues->size / 2 + 1 : 0;
    synthesis *s = *request->kept = ss_alloc(1, sizeof *s + entries * sizeof *s->amplitude, err);
    if (!s)
        return SS_NO_MEMORY;
    s->size = eigenvalues->size;
    s->tabulated = eigenvalues->table != NULL;
    for (size_t j = 0; s->tabulated && j < entries; j++)
        s->amplitude[j] = amplitude(s, eigenvalues->table[j]);
    if (!s->tabulated)
        fit_bands(s, eigenvalues);
    return SS_OK;
}
